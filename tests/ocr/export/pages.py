"""Hand-made results to export."""

import io
import math

from ocr import export
from ocr.page import Block, Box, Line, Page

PROSE = ["لا إله إلا الله", "قال، في سنة ١٩٠٨ وسنة 1325 هـ.", "كتاب (الأغاني) لأبي الفرج", "بِسْمِ اللَّهِ الرَّحْمَنِ شكراً"]
MARKUP = '=SUM(1) <b>&amp; "نص" ]]> \\(x'


def line_of(text, row=0, degrees=0):
    """A line of a 1000 × 640 page, turned clockwise about the page's middle."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    corners = Box(220, 60 + 80 * row, 780, 120 + 80 * row).corners
    quad = tuple((500 + (x - 500) * cos - (y - 320) * sin, 320 + (x - 500) * sin + (y - 320) * cos) for x, y in corners)
    return export.with_text(Line(text="", box=Box.around(quad), quad=quad, confidence=0.5), text)


def page_of(texts=PROSE, degrees=0, kind="paragraph"):
    lines = tuple(line_of(text, row, degrees) for row, text in enumerate(texts))
    return Page(width=1000, height=640, blocks=(Block(lines=lines, kind=kind),))


def exported(format, pages, source=None, name="كتاب.png", **options):
    stream = io.BytesIO()
    export.write(format, export.ExportDocument(name, pages, source), stream, **options)
    return stream.getvalue()
