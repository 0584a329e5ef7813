from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from webapp.accounts.access import admin_required
from webapp.core import disk
from webapp.jobs import services
from webapp.jobs.models import Job, Status
from webapp.operations import health as checks
from webapp.operations import queue

_PER_PAGE = 25


@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """`?only=database` suits a load balancer, which should not drop a web server for want of workers."""
    names = request.GET["only"].split(",") if request.GET.get("only") else list(checks.CHECKS)
    if not set(names) <= checks.CHECKS.keys():
        return JsonResponse({"code": "invalid", "detail": f"The checks are {', '.join(checks.CHECKS)}."}, status=400)
    results = checks.check(names)
    return JsonResponse(results, status=200 if all(results.values()) else 503)


@admin_required
@require_safe
def queue_page(request: HttpRequest) -> HttpResponse:
    page = Paginator(queue.failures(), _PER_PAGE).get_page(request.GET.get("page"))
    state = {"health": checks.check(checks.CHECKS), "free_bytes": disk.free_bytes()}
    context = queue.overview() | state | {"page": page, "failures": queue.described(page)}
    return render(request, "operations/queue.html", context)


@admin_required
@require_POST
def retry(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    queue.retry(queue.failures() if pk is None else queue.failures().filter(pk=pk))
    messages.success(request, _("Queued again."))
    return redirect("operations:queue")


@admin_required
@require_POST
def cancel_backlog(request: HttpRequest, owner: int) -> HttpResponse:
    services.cancel(Job.objects.filter(status=Status.QUEUED, owner=owner))
    messages.success(request, _("Cancelled."))
    return redirect("operations:queue")
