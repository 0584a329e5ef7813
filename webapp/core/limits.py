"""Refuses a request by its head, before any of its body reaches memory or the disk."""

from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _

from ocr.intake import limits
from webapp.core import disk
from webapp.core.errors import DiskFullError
from webapp.core.middleware import Handler
from webapp.core.throttle import LocalRate, client_address
from webapp.core.views import is_api, refusal, refuse_for

PAGES = LocalRate(most=6000, seconds=60)
SILENCE_SECONDS = 60
STRANGERS_BYTES = 64 * 2**20  # enough for a photograph of a letter

_MEGABYTE = 2**20
_FORM_OVERHEAD = _MEGABYTE


def limit_requests(respond: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if connection := request.META.get("gunicorn.socket"):
            connection.settimeout(SILENCE_SECONDS)  # or each upload that stalls would keep a thread for good
        return _refuse_address(request) or _refuse_body(request) or _refuse_rate(request) or respond(request)

    return middleware


def _refuse_address(request: HttpRequest) -> HttpResponse | None:
    # PostgreSQL cannot so much as compare text that holds this character.
    if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
        return refusal(request, _("The address holds a null character."), 400, "bad_request")
    return None


def _refuse_body(request: HttpRequest) -> HttpResponse | None:
    declared = request.headers.get("Content-Length", "")
    if not declared.isdecimal():
        # Django would take a chunked body for an empty one.
        if "Transfer-Encoding" in request.headers:
            return refusal(request, _("The request must state its length in Content-Length."), 411, "length_required")
        return None
    length = int(declared)
    is_upload = request.content_type == "multipart/form-data"
    most = _most_uploaded(request) if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if length > most + is_upload * _FORM_OVERHEAD:
        reason = _("The upload is larger than %(limit)s MB.") % {"limit": most // _MEGABYTE}
        return refusal(request, reason, 413, "too_large")
    if is_upload and not disk.has_room_for(length):
        _discard_body(request)
        return refuse_for(request, DiskFullError())
    return None


def _most_uploaded(request: HttpRequest) -> int:
    """The API checks a token before it reads the body, so a false one gains nothing here."""
    has_token = is_api(request) and request.headers.get("Authorization", "").lower().startswith("token ")
    return limits.MAX_FILE_BYTES if has_token or request.user.is_authenticated else STRANGERS_BYTES


def _refuse_rate(request: HttpRequest) -> HttpResponse | None:
    """For pages. The API has its own count, since only it knows whose a token is."""
    if is_api(request) or request.path == "/healthz" or PAGES.allow(request.user.pk or client_address(request)):
        return None
    response = refusal(request, _("Too many requests. Wait a minute and try again."), 429, "throttled")
    response["Retry-After"] = PAGES.seconds
    return response


def _discard_body(request: HttpRequest) -> None:
    """A client that is still sending would see a broken connection instead of the answer."""
    with suppress(OSError):
        while request.read(_MEGABYTE):
            pass
