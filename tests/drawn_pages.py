"""Pages drawn for tests, which remember what was written where."""

import cv2
import fontpkg_amiri
import fontpkg_ibm_plex_sans_arabic
import numpy as np
from rapidfuzz import fuzz

from ocr.evaluate.metrics import letters_of
from ocr.evaluate.pages_found import are_found, ink_of_layout
from ocr.page import Box
from ocr.preprocess.prepare import prepare
from ocr.segment.layout import find_layout
from ocr.training.typeset import render_line

NASKH = fontpkg_amiri.ROOT / "files/Amiri-Regular.ttf"
SANS = fontpkg_ibm_plex_sans_arabic.ROOT / "files/IBMPlexSansArabic-Regular.ttf"
_WORDS = """كان الوراق يجلس في دكانه قرب الجامع الكبير وينسخ الكتب لطلاب العلم من الصباح إلى المساء ثم يقابل ما كتب على
الأصل ويصحح الخطأ قبل أن يسلم النسخة إلى صاحبها وقد عرفت المدينة أسواقا كثيرة للورق والحبر يقصدها التجار والعلماء
من بلاد بعيدة حتى صارت المكتبات جزءا من حياة الناس""".split()  # noqa: SIM905


class Sheet:
    def __init__(self, width=1200, height=1000):
        self.grey = np.full((height, width), 255, np.uint8)
        self.texts, self.boxes = [], []
        self._truth = np.zeros((height, width), np.uint8)
        self._random = np.random.default_rng(0)

    def write(self, text, right, y, size=32, font=SANS, shade=0, width=None, bend=None):
        """One line that ends at `right`, with the middle of its ink at `y`. `bend` gives each column's drop."""
        ink = 255 - render_line(text, font, size)
        left, top, across, down = cv2.boundingRect(ink)
        ink = cv2.resize(ink[top : top + down, left : left + across], (width or across, down))
        rows, columns = np.nonzero(ink)
        cover = ink[rows, columns] / 255
        xs = columns + right - ink.shape[1]
        ys = rows - round(np.average(rows, weights=cover)) + y + (np.rint(bend(xs)).astype(int) if bend else 0)
        self.grey[ys, xs] = self.grey[ys, xs] * (1 - cover) + shade * cover
        self.texts.append(text)
        self.boxes.append(Box(xs.min(), ys.min(), xs.max() + 1, ys.max() + 1))
        self._truth[ys, xs] = len(self.texts)
        return self

    def paragraph(self, right, y, width, lines, size=32, pitch=56, last=1.0, **style):
        """Justified lines of words drawn at random; the last fills the share `last` of the width."""
        for number in range(lines):
            length = round(width * (last if number == lines - 1 else 1))
            words = []
            while render_line(" ".join(words), style.get("font", SANS), size).shape[1] < length - size:
                words.append(self._random.choice(_WORDS))
            self.write(" ".join(words), right, y + number * pitch, size, width=length, **style)
        return self

    def rule(self, start, end, shade=0, thickness=2):
        cv2.line(self.grey, start, end, shade, thickness)
        return self

    def lines_not_found(self, agreement=0.97):
        """What was written but is not one line of the layout, and then "?" for each line too many."""
        page = prepare(self.grey, 0)
        lines, ink = ink_of_layout(page, find_layout(page))
        truth = np.where(self._truth > 0, self._truth, cv2.dilate(self._truth, np.ones((5, 5), np.uint8)))
        areas = [truth == number for number in range(1, len(self.texts) + 1)]
        found = are_found(areas, lines, ink, agreement)
        missed = [text for text, is_found in zip(self.texts, found, strict=True) if not is_found]
        return missed + ["?"] * (len(lines) - len(self.texts))


def as_written(page, expected):
    """The page's lines, each replaced by the expected text that it nearly is, so that a misread letter is forgiven."""

    def nearest(text):
        likeness, best = max((fuzz.ratio(letters_of(text), letters_of(other)), other) for other in expected)
        return best if likeness >= 80 else text

    return [nearest(line.text) for line in page.lines]


def photograph(width, height, seed=0):
    """Clouds of every size, as in a picture of nothing in particular."""
    random = np.random.default_rng(seed)
    layers = (
        cv2.resize(random.normal(size=(n, n)), (width, height), interpolation=cv2.INTER_CUBIC) / n**0.4
        for n in (4, 12, 36, 108)
    )
    return np.clip(120 + 75 * sum(layers), 0, 255).astype(np.uint8)
