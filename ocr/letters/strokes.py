"""Pen strokes to a letter image."""

from collections.abc import Sequence

import cv2
import numpy as np

from ocr.arrays import Floats, Grey
from ocr.letters.errors import BadImageError

Stroke = Sequence[Sequence[float]]
_SUBPIXEL_BITS = 4


def draw_strokes(strokes: Sequence[Stroke], size: int = 96) -> Grey:
    """The strokes, scaled to fill a square and drawn dark on white with one pen.

    A stroke is a list of (x, y) points in any unit, with y downwards; further numbers in a point are ignored.
    A stroke of one point is a dot.
    """
    paths = [_points(stroke) for stroke in _nonempty(strokes)]
    image = np.full((size, size), 255, np.uint8)
    if not paths:
        return image
    low, high = np.vstack(paths).min(axis=0), np.vstack(paths).max(axis=0)
    extent = float((high - low).max())
    scale = 0.84 * size / extent if extent > 1e-9 else 0.0
    pen = max(1, round(size / 24))
    for path in paths:
        placed = (path - (low + high) / 2) * scale + size / 2
        is_dot = np.ptp(placed, axis=0).max() < pen
        points = np.rint(np.vstack([placed, placed[-1:]]) * 2**_SUBPIXEL_BITS).astype(np.int32)
        cv2.polylines(image, [points], False, 0, pen * 3 // 2 if is_dot else pen, cv2.LINE_AA, _SUBPIXEL_BITS)
    return image


def _nonempty(strokes: Sequence[Stroke]) -> list[Stroke]:
    try:
        return [stroke for stroke in strokes if len(stroke)]
    except TypeError:
        raise BadImageError("A drawing must be a list of strokes, and each stroke a list of points.") from None


def _points(stroke: Stroke) -> Floats:
    try:
        points = np.array([(point[0], point[1]) for point in stroke], np.float64)
    except (TypeError, ValueError, LookupError, OverflowError):
        raise BadImageError("Each point of a stroke must be two numbers, x and y.") from None
    if points.ndim != 2 or not (np.abs(points) < 1e12).all():
        raise BadImageError("Each point of a stroke must be two finite numbers, x and y.")
    return points
