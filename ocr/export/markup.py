"""What the XML formats share. Text goes in only through lxml, which escapes it."""

from collections.abc import Iterable
from importlib.metadata import PackageNotFoundError, version
from typing import TypeAlias

from lxml import etree

from ocr.page import Box, Page, Point

Element: TypeAlias = etree._Element


def element(tag: str, parent: Element | None = None, text: str | None = None, /, **attributes: object) -> Element:
    """Attributes that are None are left out."""
    values = {name: str(value) for name, value in attributes.items() if value is not None}
    made = etree.Element(tag, values) if parent is None else etree.SubElement(parent, tag, values)
    made.text = text
    return made


def inside(page: Page, points: Iterable[Point]) -> list[tuple[int, int]]:
    """Whole pixels on the page: the corners of a slanted line can stick out of it."""
    return [(min(max(round(x), 0), page.width), min(max(round(y), 0), page.height)) for x, y in points]


def box_inside(page: Page, box: Box) -> Box:
    return Box.around(inside(page, box.corners))


def share(confidence: float) -> str:
    return f"{min(max(confidence, 0), 1):.3f}"


def release() -> str:
    try:
        return version("warraq")
    except PackageNotFoundError:
        return "unknown"
