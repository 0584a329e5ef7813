"""Spaces so wide, as between a table's cells, that the network cannot see from one side to the other."""

from itertools import pairwise

import numpy as np

from ocr.arrays import Mask
from ocr.lines.alphabet import SPACE
from ocr.lines.best_path import Character
from ocr.lines.network import COLUMNS_PER_FRAME, MARGIN

_WIDE = 28  # columns of the strip


def with_spaces_at_gaps(characters: list[Character], ink: Mask) -> list[Character]:
    spaced = characters[:1]
    for left, right in pairwise(characters):
        has_room = (right.frame + 1 - left.frame) * COLUMNS_PER_FRAME >= _WIDE
        is_joined = SPACE not in (left.symbol, right.symbol)
        if has_room and is_joined and _widest_gap(ink, left.frame, right.frame + 1) >= _WIDE:
            spaced.append(Character(SPACE, (left.frame + right.frame + 1) // 2))
        spaced.append(right)
    return spaced


def _widest_gap(ink: Mask, first_frame: int, last_frame: int) -> int:
    start, end = (max((frame + 1) * COLUMNS_PER_FRAME - MARGIN, 0) for frame in (first_frame, last_frame))
    is_inked = (ink[:, start:end] > 110).any(axis=0)
    return int(np.diff(np.flatnonzero(np.r_[True, is_inked, True])).max()) - 1
