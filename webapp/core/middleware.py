from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.utils.translation import gettext as _

from ocr.intake import limits

Handler = Callable[[HttpRequest], HttpResponseBase]

_POLICY = (
    "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_FORM_OVERHEAD = 2**20


def content_security_policy(respond: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = respond(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


def refuse_huge_requests(respond: Handler) -> Handler:
    """Refuse by the declared length, before any of the body reaches the disk."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > limits.MAX_FILE_BYTES + _FORM_OVERHEAD:
            detail = _("The upload is larger than %(limit)s MB.") % {"limit": limits.MAX_FILE_BYTES // 2**20}
            return JsonResponse({"code": "too_large", "detail": detail}, status=413)
        return respond(request)

    return middleware
