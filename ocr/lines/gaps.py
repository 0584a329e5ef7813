"""Spaces that the ink shows better than the network does."""

from itertools import pairwise

import numpy as np

from ocr.arrays import Mask
from ocr.lines.alphabet import LEFT_BRACKETS, RIGHT_BRACKETS, SPACE, SYMBOLS
from ocr.lines.best_path import Character
from ocr.lines.network import COLUMNS_PER_FRAME, MARGIN

# In columns of the strip.
_AT_A_BRACKET = 8  # transcriptions often close up the space outside a bracket, and the network has learned that
_ANYWHERE = 28  # as between a table's cells, where the network cannot see from one side to the other


def with_spaces_at_gaps(characters: list[Character], ink: Mask) -> list[Character]:
    spaced = characters[:1]
    for left, right in pairwise(characters):
        before, after = SYMBOLS[left.symbol], SYMBOLS[right.symbol]
        is_outside = (before in RIGHT_BRACKETS and after.isalpha()) or (before.isalpha() and after in LEFT_BRACKETS)
        least = _AT_A_BRACKET if is_outside else _ANYWHERE
        has_room = (right.frame + 1 - left.frame) * COLUMNS_PER_FRAME >= least and " " not in (before, after)
        if has_room and _widest_gap(ink, left.frame, right.frame + 1) >= least:
            spaced.append(Character(SPACE, (left.frame + right.frame + 1) // 2))
        spaced.append(right)
    return spaced


def _widest_gap(ink: Mask, first_frame: int, last_frame: int) -> int:
    start, end = (max((frame + 1) * COLUMNS_PER_FRAME - MARGIN, 0) for frame in (first_frame, last_frame))
    is_inked = (ink[:, start:end] > 110).any(axis=0)
    return int(np.diff(np.flatnonzero(np.r_[True, is_inked, True])).max()) - 1
