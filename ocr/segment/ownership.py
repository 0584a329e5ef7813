"""Which line each piece of ink belongs to."""

import numpy as np

from ocr.arrays import Floats, Integers, Mask
from ocr.preprocess.blobs import Blobs, extents
from ocr.segment.ridges import CELL_HEIGHT, CELL_WIDTH, Ridge

NOBODY = -1

# All in text sizes.
_CORE = 0.3  # ink this near a ridge is on the line
_FARTHEST = 1.5
_OVERHANG = 1.5  # a full stop or a zero may stand this far beyond a ridge's end
_HEADROOM = 0.78  # distances above a line count for less, since letters and marks reach further up than down


def assign_ink(blobs: Blobs, ridges: list[Ridge], walls: Mask, size: float) -> Integers:
    """For each ink pixel the index of its ridge, or NOBODY. Only ink that joins two lines is cut."""
    line, distance = _nearest_ridges(blobs, ridges, walls, size)
    in_core = distance < _CORE
    first, last = extents(line[in_core], blobs.blob[in_core], len(blobs))
    is_body = last >= 0
    owner = np.where(is_body, last, NOBODY)[blobs.blob]
    for blob in np.flatnonzero(is_body & (first != last)):
        pixels = np.flatnonzero(blobs.blob == blob)
        owner[pixels] = _shared_out(line[pixels], in_core[pixels])
    return _with_marks(blobs, owner, line, distance, size)


def _nearest_ridges(blobs: Blobs, ridges: list[Ridge], walls: Mask, size: float) -> tuple[Integers, Floats]:
    """For each ink pixel the nearest ridge straight above or below, and its distance."""
    height, width = walls.shape
    index = np.full((height + 2, width), NOBODY)
    overhang = round(_OVERHANG / CELL_WIDTH)
    for number, ridge in enumerate(ridges):
        for row, end, step in ((round(ridge.rows[0]), ridge.left, -1), (round(ridge.rows[-1]), ridge.right - 1, 1)):
            for column in range(end + step, min(width, max(-1, end + step * (overhang + 1))), step):
                index[row + 1, column] = number
                if walls[row, column]:
                    break
    for number, ridge in enumerate(ridges):
        index[np.rint(ridge.rows).astype(int) + 1, ridge.columns] = number
    rows = np.arange(height + 2, dtype=np.int16)[:, None]
    upper = np.maximum.accumulate(np.where(index >= 0, rows, 0), axis=0)
    lower = np.minimum.accumulate(np.where(index >= 0, rows, height + 1)[::-1], axis=0)[::-1]

    y = (blobs.y + 0.5) / (size * CELL_HEIGHT) + 1
    row, column = np.minimum(y.astype(int), height), np.minimum((blobs.x / (size * CELL_WIDTH)).astype(int), width - 1)
    upper, lower = upper[row, column], lower[row, column]
    down = np.where(upper > 0, np.abs(y - upper - 0.5), 1e4)
    up = np.where(lower <= height, np.abs(lower + 0.5 - y) * _HEADROOM, 1e4)
    return index[np.where(down < up, upper, lower), column], np.minimum(down, up) * CELL_HEIGHT


def _shared_out(line: Integers, in_core: Mask) -> Integers:
    """A blob on two lines is cut between them, unless only the tip of a stroke reaches the second."""
    votes = np.bincount(line[in_core])
    sharers = np.flatnonzero(votes > 0.22 * votes.max())
    return np.where(np.isin(line, sharers), line, votes.argmax())


def _with_marks(blobs: Blobs, owner: Integers, line: Integers, distance: Floats, size: float) -> Integers:
    """Gives each dot and mark to the nearest line, or to another whose letter is decidedly nearer."""
    loose = np.flatnonzero(owner == NOBODY)
    loose = loose[np.lexsort((distance[loose], blobs.blob[loose]))]
    marks, starts = np.unique(blobs.blob[loose], return_index=True)
    tips = loose[starts]
    choice = np.full(len(blobs), NOBODY)
    choice[marks] = np.where(distance[tips] < _FARTHEST, line[tips], NOBODY)

    owners = np.zeros(blobs.shape, np.int32)
    owners[blobs.y, blobs.x] = owner + 1
    doubtful = tips[(distance[tips] > 0.55) & (blobs.area[marks] > 0.008 * size**2)]
    reach = round(0.9 * size)
    for x, y, blob, own in zip(*(a[doubtful].tolist() for a in (blobs.x, blobs.y, blobs.blob, line)), strict=True):
        x, y = blobs.left[blob] + blobs.width[blob] // 2, blobs.top[blob] + blobs.height[blob] // 2
        left, top = max(0, x - reach), max(0, y - reach)
        around = owners[top : y + reach + 1, left : x + reach + 1]
        ys, xs = np.nonzero(around)
        if len(ys):
            gaps = np.hypot(1.5 * (xs + left - x), ys + top - y) - 0.3 * size * (around[ys, xs] == own + 1)
            nearest = gaps.argmin()
            choice[blob] = around[ys[nearest], xs[nearest]] - 1
    return np.where(owner == NOBODY, choice[blobs.blob], owner)
