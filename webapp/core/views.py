from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator

from ocr.errors import WarraqError
from webapp.core.errors import describe_error
from webapp.core.reference import operations_by_tag


@require_safe
def api_reference(request: HttpRequest) -> HttpResponse:
    schema = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    context = {"groups": operations_by_tag(schema), "base": request.build_absolute_uri("/api/v1/")}
    return render(request, "core/api.html", context)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_api(request):
        return JsonResponse({"code": "not_found", "detail": _("There is nothing at this address")}, status=404)
    return render(request, "404.html", status=404)


def server_error(request: HttpRequest) -> HttpResponse:
    if is_api(request):
        return JsonResponse({"code": "server_error", "detail": _("Something went wrong on the server")}, status=500)
    return defaults.server_error(request)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, _("This form has expired. Go back, reload the page and try again."), 403)


def too_many_requests(request: HttpRequest) -> HttpResponse:
    return refusal(request, _("Too many attempts. Wait a few minutes and try again."), 429)


def refusal(request: HttpRequest, reason: str, status: int, code: str = "refused") -> HttpResponse:
    """A page for a person, or JSON for a script."""
    if is_api(request) or not request.accepts("text/html"):
        return JsonResponse({"code": code, "detail": reason}, status=status)
    return render(request, "403.html", {"exception": reason}, status=status)


def refuse_for(request: HttpRequest, error: WarraqError) -> HttpResponse:
    return refusal(request, describe_error(error), getattr(error, "http_status", 400), error.code)


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/v1/")
