"""A searchable PDF: the scan, with invisible text over each word."""

import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, NamedTuple

import pikepdf

from ocr.export.document import Export
from ocr.export.pdf.font import InvisibleFont
from ocr.export.pdf.old_text import Silencer, says_the_same
from ocr.export.pdf.overlay import overlay
from ocr.export.pdf.scans import ScanWriter
from ocr.export.pdf.text_layer import text_layer
from ocr.intake import count_pages
from ocr.intake.sniff import kind_of


class _Layer(NamedTuple):
    content: bytes = b""  # deflated; empty for a page without text
    turn: int = 0
    is_redundant: bool = False  # the page's own text says the same


def write(export: Export, stream: IO[bytes]) -> None:
    count_pages(export.source)  # names the cause if the file has gone
    font, is_pdf = InvisibleFont(), kind_of(export.source) == "PDF"
    layers: Iterable[_Layer] = _layers(export, font, is_pdf)
    if is_pdf:
        layers = list(layers)
        if (pdf := _original_with_text(export.source, layers, font)) is not None:
            with pdf:
                _save(pdf, stream)
            return
    _write_from_images(export, layers, font, stream)


def _layers(export: Export, font: InvisibleFont, is_pdf: bool) -> Iterator[_Layer]:
    for number, page in export.pages():
        if page and page.lines:
            is_redundant = is_pdf and says_the_same(export.source, number - 1, page)
            yield _Layer(zlib.compress(text_layer(page, font)), page.turn, is_redundant)
        else:
            yield _Layer()


def _original_with_text(source: Path, layers: list[_Layer], font: InvisibleFont) -> pikepdf.Pdf | None:
    """None for a PDF that PDFium could draw but that is too malformed to edit."""
    with ExitStack() as cleanup, suppress(pikepdf.PdfError, pikepdf.PasswordError, RuntimeError, TypeError, ValueError):
        pdf = cleanup.enter_context(pikepdf.open(source))
        if len(pdf.pages) != count_pages(source):
            return None
        font_object, silencer = font.add_to(pdf), Silencer(pdf)
        for page, layer in zip(list(pdf.pages), layers, strict=False):
            if layer.content and not layer.is_redundant:
                silencer.silence(page)
                overlay(pdf, page, layer.content, font_object)
        cleanup.pop_all()
        return pdf
    return None


def _write_from_images(export: Export, layers: Iterable[_Layer], font: InvisibleFont, stream: IO[bytes]) -> None:
    """The images wait on disk: pikepdf keeps new streams in memory, but copies a file's one at a time."""
    with tempfile.TemporaryFile() as spool:
        scans, made = ScanWriter(spool), []
        for index, layer in enumerate(layers):
            scans.add(export.source, index)
            made.append(layer)
        scans.finish()
        spool.seek(0)
        with pikepdf.open(spool) as pdf:
            font_object = font.add_to(pdf)
            for page, layer in zip(pdf.pages, made, strict=True):
                if layer.content:
                    overlay(pdf, page, layer.content, font_object)
                    page.obj.Rotate = layer.turn  # a sideways scan is shown upright
            pdf.docinfo.Title, pdf.docinfo.Creator, pdf.Root.Lang = export.name, "Warraq", "ar"
            _save(pdf, stream)


def _save(pdf: pikepdf.Pdf, stream: IO[bytes]) -> None:
    pdf.save(stream, min_version="1.5", fix_metadata_version=False)  # type: ignore[arg-type]
