"""Downloads of a document's text."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from django.conf import settings
from django.http import Http404
from django.utils.translation import gettext_lazy as _

from ocr import export as formats
from ocr import page as tree
from webapp.core.errors import ConflictError
from webapp.documents.content import content_of
from webapp.documents.models import Document
from webapp.documents.progress import progress_of
from webapp.jobs.models import Status

OFFERED = {"txt": _("Plain text"), "json": _("Text with positions")}


@dataclass(frozen=True)
class Download:
    stream: IO[bytes]
    name: str
    media_type: str


@dataclass(frozen=True)
class StoredPages:
    """A document's pages, fetched a few at a time so that a long book takes no more memory than a short one."""

    document: Document

    def __len__(self) -> int:
        return self.document.page_count

    def __iter__(self) -> Iterator[tree.Page | None]:
        return map(content_of, self.document.pages.select_related("reading").iterator(chunk_size=10))


def export(document: Document, format_name: str) -> Download:
    if format_name not in OFFERED:
        raise Http404
    status = progress_of([document])[document.pk].status
    if status == Status.FAILED:
        raise ConflictError(str(_("No page of this document could be read.")))
    if status != Status.DONE:
        raise ConflictError(str(_("The document is still being read. Try again when it is done.")))
    contents = formats.ExportDocument(document.name, StoredPages(document))
    stream = tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR)  # noqa: SIM115 (the response closes it)
    formats.write(format_name, contents, stream)
    stream.seek(0)
    media_type = formats.format_for(format_name, document.page_count).media_type
    return Download(stream, formats.file_name(format_name, contents), media_type)
