"""The order in which a line's characters go into a PDF.

Readers take a PDF's text for visual order and each guesses the way back. What suits poppler, PDFium and pdf.js
together is unshaped letters, plainly reversed, with a right-to-left mark wherever they would guess differently.
"""

import re
import unicodedata

from ocr.script import TATWEEL, is_right_to_left, reorder

_MARK = "\u200f"


def visual_words(text: str) -> list[str]:
    """The line's words from left to right."""
    text = " ".join(text.split())
    order = _reverse_clusters(text, [index for index, _ in reorder(text)])
    # Brackets are not mirrored: only PDFium would mirror them back.
    visual = "".join(text[index] for index in order)
    return (_with_marks(visual) if is_right_to_left(text) else visual).split(" ")


def _reverse_clusters(text: str, order: list[int]) -> list[int]:
    """`reorder` keeps vowel marks and tatweel after their letter, where readers want them reversed with it."""
    clusters: list[list[int]] = []
    for index in order:
        follows = clusters and clusters[-1][0] == index - 1 and text[index - 1] != " "
        if follows and (text[index] == TATWEEL or (unicodedata.combining(text[index]) and text[index] > "\u0600")):
            clusters[-1].insert(0, index)
        else:
            clusters.append([index])
    return [index for cluster in clusters for index in cluster]


def _with_marks(visual: str) -> str:
    kinds = "".join(_kind(character) for character in visual)
    starts = {run.start() for run in re.finditer(r"N*L(?:[^R]*[LN])?|N(?:,?N)*|[,+]|(?<![RM])M", kinds)}
    return "".join(_MARK * (index in starts) + character for index, character in enumerate(visual))


def _kind(character: str) -> str:
    """Right-to-left, left-to-right, number, separator, sign, mark or neutral."""
    kinds = {"AL": "R", "R": "R", "L": "L", "EN": "N", "AN": "N", "CS": ",", "ES": "+", "ET": "+", "NSM": "M"}
    return kinds.get(unicodedata.bidirectional(character), " ")
