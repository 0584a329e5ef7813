"""Lays a text layer over a PDF page, whatever its boxes and rotation."""

import copy

import pikepdf
from pikepdf import Dictionary, Name

from ocr.export.pdf.text_layer import FONT_NAME

# For each /Rotate, the matrix from the unit square as it is shown to the unit square of the unturned page.
_UNTURN = {0: "1 0 0 1 0 0", 90: "0 1 -1 0 1 0", 180: "-1 0 0 -1 1 1", 270: "0 -1 1 0 0 1"}


def overlay(pdf: pikepdf.Pdf, page: pikepdf.Page, layer: bytes, font: pikepdf.Object) -> None:
    """`layer` is deflated content that takes the visible page for the unit square."""
    resources = own_resources(page.obj)
    resources.Font[FONT_NAME] = font
    left, bottom, right, top = _visible_box(page)
    unturn = _UNTURN.get(int(page.obj.get("/Rotate", 0)) % 360, _UNTURN[0])
    placing = f"\nQ q {right - left:f} 0 0 {top - bottom:f} {left:f} {bottom:f} cm {unturn} cm\n"
    page.contents_add(pdf.make_stream(b"q\n"), prepend=True)
    page.contents_add(pdf.make_stream(placing.encode()))
    page.contents_add(pdf.make_stream(layer, Filter=Name.FlateDecode))
    page.contents_add(pdf.make_stream(b"\nQ"))


def own_resources(holder: pikepdf.Object) -> pikepdf.Object:
    """Copies of the holder's resources and fonts, which other pages may share."""
    resources = copy_of(holder.get("/Resources"))
    resources.Font = copy_of(resources.get("/Font"))
    holder.Resources = resources
    return holder["/Resources"]


def copy_of(dictionary: pikepdf.Object | None) -> Dictionary:
    return copy.copy(dictionary) if isinstance(dictionary, Dictionary) else Dictionary()


def _visible_box(page: pikepdf.Page) -> tuple[float, float, float, float]:
    """The crop box within the media box, as viewers take it."""
    media = _corners(page.mediabox) or (0, 0, 612, 792)
    crop = _corners(page.cropbox) or media
    return max(media[0], crop[0]), max(media[1], crop[1]), min(media[2], crop[2]), min(media[3], crop[3])


def _corners(box: pikepdf.Object) -> tuple[float, float, float, float] | None:
    try:
        x0, y0, x1, y1 = (float(value) for value in box.as_list())
    except (AttributeError, TypeError, ValueError, RuntimeError):
        return None
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)) if x0 != x1 and y0 != y1 else None
