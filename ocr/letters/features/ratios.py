"""The 14 counts and ratios of the signal-processor paper.

Each ratio a/b is kept as a/(a+b): it orders letters the same way, lies in [0, 1], and survives an empty quadrant.
Transitions are counted per row or column, so that they do not grow with the font size.
"""

import numpy as np

from ocr.arrays import Floats, Mask

_QUADRANT_PAIRS = ((0, 1), (2, 3), (0, 2), (1, 3), (0, 3), (1, 2))


def ratio_vector(picture: Mask) -> Floats:
    ink = picture > 127
    height, width = ink.shape
    quadrants = [half[:, side] for half in (ink[: height // 2], ink[height // 2 :]) for side in _halves(width)]
    black = [int(np.count_nonzero(quadrant)) for quadrant in quadrants]
    ratios = [
        (height, width),
        (sum(black), ink.size - sum(black)),
        (np.count_nonzero(ink[:, 1:] != ink[:, :-1]), 2 * height),
        (np.count_nonzero(ink[1:] != ink[:-1]), 2 * width),
        *((count, quadrant.size - count) for count, quadrant in zip(black, quadrants, strict=True)),
        *((black[a], black[b]) for a, b in _QUADRANT_PAIRS),
    ]
    return np.array([a / (a + b) if a + b else 0.5 for a, b in ratios], np.float32)


def _halves(length: int) -> tuple[slice, slice]:
    return slice(length // 2), slice(length // 2, None)
