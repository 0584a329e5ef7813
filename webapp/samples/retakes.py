"""Telling a second photo of a sheet from a second copy of it, filled in afresh."""

from collections.abc import Sequence

import cv2
import numpy as np

from ocr.arrays import Grey
from webapp.samples.models import Sample, Writer

_ALIKE = 0.85  # the correlation of two photos of one stroke; a hand rarely repeats itself so closely
_SHIFT = 4  # pixels


def mark_retakes(writer: Writer, cells: Sequence[Sample]) -> None:
    """A cell that shows the same ink as an earlier photo takes that one's digest, and so counts as its duplicate."""
    keyed = [cell for cell in cells if cell.item_key]
    earlier: dict[str, list[Sample]] = {cell.item_key: [] for cell in keyed}
    for sample in writer.samples.filter(item_key__in=list(earlier)).only("item_key", "digest", "image"):
        earlier[sample.item_key].append(sample)
    for cell in keyed:
        same = (other.digest for other in earlier[cell.item_key] if _likeness(cell.grey, other.grey) > _ALIKE)
        cell.digest = next(same, cell.digest)
        earlier[cell.item_key].append(cell)


def _likeness(one: Grey, other: Grey) -> float:
    """Sheets are squared to one scale, so there is only a shift to find."""
    field = np.pad(255 - one, [(gap + _SHIFT,) * 2 for gap in np.abs(np.subtract(one.shape, other.shape))])
    field, template = (cv2.GaussianBlur(ink, (0, 0), 1.5) for ink in (field, 255 - other))
    return float(cv2.matchTemplate(field, template, cv2.TM_CCOEFF_NORMED).max())
