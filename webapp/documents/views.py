from contextlib import suppress
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from ocr.intake import limits
from webapp.documents.downloads.files import OFFERED
from webapp.documents.models import Document, Engine, Writing
from webapp.documents.progress import progress_of
from webapp.documents.review.serializers import PageLinesSerializer
from webapp.documents.serializers import DocumentDetailSerializer
from webapp.documents.services import document_for, visible_to
from webapp.recognizers.active import recognizer_names
from webapp.samples import consent

_RECENT = 5
_PER_PAGE = 30


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    context = _reading_choices() | {"max_bytes": limits.MAX_FILE_BYTES}
    return render(request, "documents/home.html", context | _cards(list(visible_to(request)[:_RECENT])))


@require_safe
def document_list(request: HttpRequest) -> HttpResponse:
    page = Paginator(visible_to(request), _PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "documents/list.html", {"page": page, "formats": OFFERED} | _cards(list(page)))


@require_safe
def document_detail(request: HttpRequest, pk: UUID) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect_to_login(request.get_full_path())
    document = document_for(request, pk)
    summary = DocumentDetailSerializer(document).data
    number = _page_to_open(request.GET.get("page", ""), summary["pages"])
    context = {
        "document": document,
        # Sent with the screen, so that the editor opens without another request.
        "start": {"document": summary, "page": PageLinesSerializer(document.pages.get(number=number)).data},
        "formats": OFFERED,
        "guest_days": settings.GUEST_DAYS,
        "licence": {"name": consent.LICENCE_NAME, "url": consent.LICENCE_URL},
        "has_agreed": consent.has_agreed(document.owner),
    }
    return render(request, "documents/detail.html", context | _reading_choices())


def _page_to_open(asked: str, pages: list[dict[str, Any]]) -> int:
    """Unless one is asked for, the one at which the review stopped."""
    with suppress(ValueError):
        return min(max(int(asked), 1), len(pages))
    is_begun = any(page["confirmed_count"] for page in pages)
    return next((page["number"] for page in pages if is_begun and page["confirmed_count"] < page["line_count"]), 1)


def _reading_choices() -> dict[str, Any]:
    return {"engines": Engine.choices, "writings": Writing.choices, "recognizers": recognizer_names()}


def _cards(documents: list[Document]) -> dict[str, Any]:
    progress = progress_of(documents)
    return {"cards": [(document, progress[document.pk]) for document in documents], "guest_days": settings.GUEST_DAYS}
