"""An admin's pages: who may come in, and the people who have."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from webapp.accounts import services
from webapp.accounts.access import admin_required, user_of
from webapp.accounts.forms import SiteSettingsForm
from webapp.accounts.models import User
from webapp.core.models import SiteSettings

_CHANGES = {
    "promote": {"is_staff": True, "is_superuser": True},
    "demote": {"is_staff": False, "is_superuser": False},
    "suspend": {"is_active": False},
    "restore": {"is_active": True},
}


@admin_required
def site(request: HttpRequest) -> HttpResponse:
    form = SiteSettingsForm(request.POST if request.method == "POST" else None, instance=SiteSettings.load())
    if not form.is_valid():
        return render(request, "accounts/site.html", {"form": form})
    form.save()
    messages.success(request, _("Saved."))
    return redirect("accounts:site")


@admin_required
def people(request: HttpRequest) -> HttpResponse:
    members = User.objects.filter(is_guest=False).order_by("-date_joined")
    return render(request, "accounts/people.html", {"page": Paginator(members, 50).get_page(request.GET.get("page"))})


@admin_required
@require_POST
def change_person(request: HttpRequest, pk: int) -> HttpResponse:
    # Admins cannot change themselves, so a site always keeps one.
    person = get_object_or_404(User.objects.exclude(pk=user_of(request).pk), pk=pk, is_guest=False)
    action = request.POST.get("action", "")
    if action == "reset":
        link = request.build_absolute_uri(services.password_reset_path(person))
        return render(request, "accounts/reset_link.html", {"person": person, "link": link})
    if action in _CHANGES:
        User.objects.filter(pk=pk).update(**_CHANGES[action])
        messages.success(request, _("Saved."))
    return redirect("accounts:people")
