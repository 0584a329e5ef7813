from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from ocr.intake import limits
from webapp.documents import exports
from webapp.documents.models import Document, Engine, Writing
from webapp.documents.progress import progress_of
from webapp.documents.services import visible_to
from webapp.recognizers.active import recognizer_names

_RECENT = 5
_PER_PAGE = 30


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    context = {
        "engines": Engine.choices,
        "writings": Writing.choices,
        "recognizers": recognizer_names(),
        "max_bytes": limits.MAX_FILE_BYTES,
    }
    return render(request, "documents/home.html", context | _cards(list(visible_to(request)[:_RECENT])))


@require_safe
def document_list(request: HttpRequest) -> HttpResponse:
    page = Paginator(visible_to(request), _PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "documents/list.html", {"page": page} | _cards(list(page)))


@require_safe
def document_detail(request: HttpRequest, pk: UUID) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect_to_login(request.get_full_path())
    document = get_object_or_404(visible_to(request), pk=pk)
    context = {"document": document, "formats": exports.OFFERED, "guest_days": settings.GUEST_DAYS}
    return render(request, "documents/detail.html", context)


def _cards(documents: list[Document]) -> dict[str, Any]:
    progress = progress_of(documents)
    return {"cards": [(document, progress[document.pk]) for document in documents], "guest_days": settings.GUEST_DAYS}
