"""The transcribed lines of a PAGE or ALTO file, of any version."""

import re
from dataclasses import dataclass

from lxml import etree
from lxml.etree import _Element

from ocr.page import Point
from ocr.training.imports.errors import BrokenXml, UnsafeXml

_NUMBER = re.compile(r"-?\d{1,7}(?:\.\d+)?")


@dataclass(frozen=True)
class LayoutLine:
    key: str
    text: str
    outline: list[Point]
    baseline: list[Point]


@dataclass(frozen=True)
class LayoutPage:
    image: str
    index: int  # of the page in that image's file
    size: Point | None  # in the units of the outlines
    lines: list[LayoutLine]


def read_layout(data: bytes, name: str) -> list[LayoutPage]:
    """No pages for other XML, such as the METS file that often comes along."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(data.lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        raise BrokenXml(file=name, line=error.lineno or 1) from error
    kind = root.tag.rpartition("}")[2]
    if kind not in ("PcGts", "alto"):
        return []
    if root.getroottree().docinfo.doctype:
        raise UnsafeXml(file=name)
    pages = list(root.iter("{*}Page"))
    if kind == "PcGts":
        return [_page_page(page) for page in pages]
    image = root.findtext(".//{*}sourceImageInformation/{*}fileName", "")
    return [_alto_page(page, image, index) for index, page in enumerate(pages)]


def _page_page(page: _Element) -> LayoutPage:
    lines = [
        LayoutLine(
            line.get("id", str(number)),
            _page_text(line) or " ".join(map(_page_text, line.iterfind("{*}Word"))),
            _page_points(line.find("{*}Coords")),
            _page_points(line.find("{*}Baseline")),
        )
        for number, line in enumerate(page.iter("{*}TextLine"), 1)
    ]
    return LayoutPage(page.get("imageFilename", ""), 0, _pair(page, "imageWidth", "imageHeight"), lines)


def _page_text(node: _Element) -> str:
    """Of several readings, the one with the lowest index is the accepted one."""
    readings = sorted(node.iterfind("{*}TextEquiv"), key=lambda reading: reading.get("index", "").zfill(9))
    return str(readings[0].findtext("{*}Unicode", "")) if readings else ""


def _page_points(node: _Element | None) -> list[Point]:
    if node is None:
        return []
    older = (_pair(point, "x", "y") for point in node.iterfind("{*}Point"))
    return _points(node.get("points", "")) or [point for point in older if point]


def _alto_page(page: _Element, image: str, index: int) -> LayoutPage:
    lines = [
        LayoutLine(
            line.get("ID", str(number)), _alto_text(line), _alto_outline(line), _points(line.get("BASELINE", ""))
        )
        for number, line in enumerate(page.iter("{*}TextLine"), 1)
    ]
    return LayoutPage(image, index, _pair(page, "WIDTH", "HEIGHT"), lines)


def _alto_text(line: _Element) -> str:
    words = " ".join(string.get("CONTENT", "") for string in line.iterfind("{*}String"))
    return words + "".join(hyphen.get("CONTENT", "") for hyphen in line.iterfind("{*}HYP"))


def _alto_outline(line: _Element) -> list[Point]:
    polygon = line.find("{*}Shape/{*}Polygon")
    if polygon is not None and (points := _points(polygon.get("POINTS", ""))):
        return points
    corner, size = _pair(line, "HPOS", "VPOS"), _pair(line, "WIDTH", "HEIGHT")
    if not corner or not size:
        return []
    (left, top), (width, height) = corner, size
    return [(left, top), (left + width, top), (left + width, top + height), (left, top + height)]


def _points(text: str) -> list[Point]:
    numbers = [float(number) for number in _NUMBER.findall(text)]
    return list(zip(numbers[::2], numbers[1::2], strict=False))


def _pair(node: _Element, first: str, second: str) -> Point | None:
    x, y = (_NUMBER.match(node.get(name, "").strip()) for name in (first, second))
    return (float(x[0]), float(y[0])) if x and y else None
