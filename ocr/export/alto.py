"""ALTO 4.3, in pixels, with all pages in one file and words in logical order."""

from typing import IO, get_args

from lxml import etree

from ocr.export.document import Export
from ocr.export.geometry import Ruler
from ocr.export.markup import Element, box_inside, element, inside, release, share
from ocr.page import BlockKind, Box, Line, Page
from ocr.script import is_right_to_left

_ROOT = {
    "xmlns": "http://www.loc.gov/standards/alto/ns-v4#",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": "http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-3.xsd",
    "SCHEMAVERSION": "4.3",
}


def write(export: Export, stream: IO[bytes]) -> None:
    with etree.xmlfile(stream, encoding="utf-8") as file:
        file.write_declaration()
        with file.element("alto", _ROOT):
            file.write("\n", _description(export.name), _tags(), pretty_print=True)
            with file.element("Layout"):
                for number, page in export.pages():
                    file.write("\n", _page(page, number), pretty_print=True)


def _description(name: str) -> Element:
    description = element("Description")
    element("MeasurementUnit", description, "pixel")
    element("fileName", element("sourceImageInformation", description), name)
    software = element("processingSoftware", element("Processing", description, ID="reading"))
    element("softwareName", software, "Warraq")
    element("softwareVersion", software, release())
    return description


def _tags() -> Element:
    tags = element("Tags")
    for kind in get_args(BlockKind):
        element("LayoutTag", tags, ID=kind, LABEL=kind)
    return tags


def _page(page: Page | None, number: int) -> Element:
    key = f"p{number}"
    if page is None:
        return element("Page", ID=key, PHYSICAL_IMG_NR=number, QUALITY="Damaged", QUALITY_DETAIL="Not read")
    node = element(
        "Page", ID=key, PHYSICAL_IMG_NR=number, WIDTH=page.width, HEIGHT=page.height, PC=share(page.confidence)
    )
    space = element("PrintSpace", node, **_place(page, Box(0, 0, page.width, page.height)))
    for index, block in enumerate(page.blocks, 1):
        block_node = element(
            "TextBlock",
            space,
            ID=f"{key}_b{index}",
            TAGREFS=block.kind,
            BASEDIRECTION=_direction(block.text),
            **_place(page, block.box),
        )
        for place, line in enumerate(block.lines, 1):
            _add_line(block_node, page, line, f"{key}_b{index}_l{place}")
    return node


def _add_line(parent: Element, page: Page, line: Line, key: str) -> None:
    baseline = " ".join(f"{x} {y}" for x, y in inside(page, Ruler(line.quad).baseline))
    node = element(
        "TextLine", parent, ID=key, BASELINE=baseline, BASEDIRECTION=_direction(line.text), **_place(page, line.box)
    )
    element("Polygon", element("Shape", node), POINTS=" ".join(f"{x} {y}" for x, y in inside(page, line.quad)))
    for index, word in enumerate(line.words, 1):
        if index > 1:
            element("SP", node)
        string = element(
            "String", node, ID=f"{key}_w{index}", CONTENT=word.text, WC=share(word.confidence), **_place(page, word.box)
        )
        for alternative in word.alternatives:
            element("ALTERNATIVE", string, alternative)


def _place(page: Page, box: Box) -> dict[str, int]:
    box = box_inside(page, box)
    return {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.width, "HEIGHT": box.height}


def _direction(text: str) -> str:
    return "rtl" if is_right_to_left(text) else "ltr"
