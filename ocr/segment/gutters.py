"""The white strips between columns, which no line may cross."""

import cv2
import numpy as np

from ocr.arrays import Mask
from ocr.preprocess.geometry import enlarged, halved, size_of
from ocr.preprocess.morphology import above, bridged, grown, holding, share

GUTTER = 128

# Width and height in text sizes: the narrower a strip, the taller it must be to differ from spaces between words.
_SHAPES = ((1.75, 8), (1.25, 14), (0.75, 24))


def find_walls(letters: Mask, vertical_rules: Mask, size: float) -> Mask:
    """GUTTER on gutters, and 255 on vertical rules."""
    ink, unit = above(halved(halved(letters)), 20), size / 4
    rules = above(halved(halved(vertical_rules)), 0)
    paper = cv2.bitwise_not(ink)
    text = bridged(ink, unit, 1)
    rules = bridged(grown(rules, 3, 1), 1, 5 * unit) & (paper | rules)
    walls = np.zeros_like(rules)
    for width, height in _SHAPES:
        strip = holding(paper, width * unit, height * unit)
        reach = int(2 * unit)
        # Blank paper above or below a space between two words makes a tall strip too, so lines must flank it.
        flanks = [
            cv2.dilate(text, cv2.getStructuringElement(cv2.MORPH_RECT, (2 * reach, 1)), anchor=(anchor, 0))
            for anchor in (0, 2 * reach - 1)
        ]
        flanked = above(share(flanks[0] & flanks[1] & strip, 1, height * unit), 0.27 * 255)
        walls |= grown(flanked, 1, height * unit) & strip
    return enlarged(rules | (walls & GUTTER), 4, size_of(letters), cv2.INTER_NEAREST)
