"""A searchable PDF: the scan, with invisible text over each word."""

import tempfile
import zlib
from pathlib import Path
from typing import IO

import pikepdf

from ocr.export.document import Export
from ocr.export.pdf.font import InvisibleFont
from ocr.export.pdf.old_text import Silencer, says_the_same
from ocr.export.pdf.overlay import overlay
from ocr.export.pdf.scans import ScanWriter
from ocr.export.pdf.text_layer import text_layer
from ocr.intake import count_pages
from ocr.intake.sniff import kind_of


def write(export: Export, stream: IO[bytes]) -> None:
    original = _original(export.source)
    if original is None:
        _write_from_images(export, stream)
        return
    font = InvisibleFont()
    with original as pdf:
        font_object, silencer = pdf.make_indirect(pikepdf.Dictionary()), Silencer(pdf)
        for (number, page), pdf_page in zip(export.pages(), list(pdf.pages), strict=False):
            if page and page.lines and not says_the_same(export.source, number - 1, page):
                silencer.silence(pdf_page)
                overlay(pdf, pdf_page, zlib.compress(text_layer(page, font)), font_object)
        font.describe(pdf, font_object)
        _save(pdf, stream)


def _original(source: Path) -> pikepdf.Pdf | None:
    """The upload, if it is a PDF in which qpdf finds the pages that were read."""
    count = count_pages(source)
    if kind_of(source) != "PDF":
        return None
    try:
        pdf = pikepdf.open(source)
    except pikepdf.PdfError:
        return None
    if len(pdf.pages) == count:
        return pdf
    pdf.close()
    return None


def _write_from_images(export: Export, stream: IO[bytes]) -> None:
    """The images wait on disk: pikepdf keeps new streams in memory, but copies a file's one at a time."""
    font, layers, turns = InvisibleFont(), [], []
    with tempfile.TemporaryFile() as spool:
        scans = ScanWriter(spool)
        for number, page in export.pages():
            scans.add(export.source, number - 1)
            turns.append(page.turn if page else 0)
            layers.append(zlib.compress(text_layer(page, font)) if page and page.lines else None)
        scans.finish()
        spool.seek(0)
        with pikepdf.open(spool) as pdf:
            font_object = pdf.make_indirect(pikepdf.Dictionary())
            for pdf_page, layer, turn in zip(pdf.pages, layers, turns, strict=True):
                if layer:
                    overlay(pdf, pdf_page, layer, font_object)
                    pdf_page.obj.Rotate = turn  # a sideways scan is shown upright
            font.describe(pdf, font_object)
            pdf.docinfo.Title, pdf.docinfo.Creator = export.name, "Warraq"
            pdf.Root.Lang = "ar"
            _save(pdf, stream)


def _save(pdf: pikepdf.Pdf, stream: IO[bytes]) -> None:
    pdf.save(stream, min_version="1.5", fix_metadata_version=False)  # type: ignore[arg-type]
