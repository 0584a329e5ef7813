"""hOCR 1.2, as XHTML. Words are in logical order, and `dir` says how they run."""

from typing import IO

from lxml import etree

from ocr.export.document import Export
from ocr.export.geometry import Ruler
from ocr.export.markup import Element, box_inside, element, release
from ocr.export.names import image_name
from ocr.page import Block, Box, Line, Page
from ocr.script import is_right_to_left

_CAPABILITIES = "ocr_page ocr_carea ocr_par ocr_line ocrx_word ocrp_dir ocrp_lang ocrp_wconf"


def write(export: Export, stream: IO[bytes]) -> None:
    total = len(export.document.pages)
    with etree.xmlfile(stream, encoding="utf-8") as file:
        file.write_declaration()
        file.write_doctype("<!DOCTYPE html>")
        with file.element("html", xmlns="http://www.w3.org/1999/xhtml", lang="ar", dir="rtl"):
            file.write("\n", _head(export.name, total), pretty_print=True)
            with file.element("body"):
                for number, page in export.pages():
                    file.write("\n", _page(page, number, image_name(export.name, number, total)), pretty_print=True)


def _head(title: str, pages: int) -> Element:
    head = element("head")
    element("meta", head, charset="utf-8")
    element("title", head, title)
    facts = {"system": f"Warraq {release()}", "capabilities": _CAPABILITIES, "number-of-pages": pages}
    for name, content in facts.items():
        element("meta", head, name=f"ocr-{name}", content=content)
    return head


def _page(page: Page | None, number: int, image: str) -> Element:
    # hOCR has no escapes, and its readers split a title at every semicolon.
    facts = 'image "{}"'.format(image.replace('"', "'").replace(";", ","))
    facts += f"; bbox 0 0 {page.width if page else 0} {page.height if page else 0}; ppageno {number - 1}"
    node = _node("div", None, "ocr_page", f"page_{number}", facts)
    if page and page.blocks:
        for index, block in enumerate(page.blocks, 1):
            _add_block(node, page, block, f"{number}_{index}")
    else:
        node.text = ""  # an HTML parser takes <div/> for a start tag
    return node


def _add_block(parent: Element, page: Page, block: Block, key: str) -> None:
    area = _node("div", parent, "ocr_carea", f"block_{key}", _bbox(page, block.box))
    paragraph = _node("p", area, "ocr_par", f"par_{key}", _bbox(page, block.box))
    paragraph.set("dir", _direction(block.text))
    for index, line in enumerate(block.lines, 1):
        node = _node("span", paragraph, "ocr_line", f"line_{key}_{index}", _line_facts(page, line))
        node.set("dir", _direction(line.text))
        for place, word in enumerate(line.words, 1):
            facts = f"{_bbox(page, word.box)}; x_wconf {round(100 * word.confidence)}"
            _node("span", node, "ocrx_word", f"word_{key}_{index}_{place}", facts).text = word.text


def _line_facts(page: Page, line: Line) -> str:
    ruler = Ruler(line.quad)
    if ruler.quarter_turns:
        return f"{_bbox(page, line.box)}; textangle {-90 * ruler.quarter_turns % 360}"
    along_x, along_y = ruler.direction
    return f"{_bbox(page, line.box)}; baseline {along_y / along_x:.3f} {round(ruler.baseline[0][1] - line.box.bottom)}"


def _node(tag: str, parent: Element | None, kind: str, key: str, facts: str) -> Element:
    return element(tag, parent, **{"class": kind, "id": key, "title": facts})


def _bbox(page: Page, box: Box) -> str:
    return "bbox {} {} {} {}".format(*box_inside(page, box))


def _direction(text: str) -> str:
    return "rtl" if is_right_to_left(text) else "ltr"
