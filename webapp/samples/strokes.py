"""Pen strokes as they are stored, and their pictures."""

import cv2
import numpy as np

from ocr.arrays import Grey
from ocr.letters import draw_strokes
from webapp.samples.errors import RefusedError
from webapp.samples.models import Kind

Strokes = list[list[list[float]]]

FORMAT = 1
MOST_STROKES = 300
MOST_POINTS = 20_000
_LINE_HEIGHT = 96
_LONGEST_LINE = 2400
_MARGIN = 8
_SUBPIXEL_BITS = 4


def checked_strokes(strokes: object) -> Strokes:
    """A point is x, y and, if the pad gave it, the time in milliseconds."""
    if not (
        isinstance(strokes, list)
        and len(strokes) <= MOST_STROKES
        and all(isinstance(stroke, list) for stroke in strokes)
        and sum(map(len, strokes)) <= MOST_POINTS
        and all(_is_point(point) for stroke in strokes for point in stroke)
    ):
        raise RefusedError("bad_strokes", strokes=MOST_STROKES, points=MOST_POINTS)
    return [[[round(number, 4) for number in point[:3]] for point in stroke] for stroke in strokes if stroke]


def picture_of(kind: str, strokes: Strokes) -> Grey:
    if kind == Kind.LETTER or not strokes:
        return draw_strokes(strokes)
    paths = [np.array([point[:2] for point in stroke], np.float64) for stroke in strokes]
    corner, extent = np.vstack(paths).min(axis=0), np.ptp(np.vstack(paths), axis=0)
    scale = 1 / max(extent[0] / _LONGEST_LINE, extent[1] / _LINE_HEIGHT, 1e-9)
    width, height = np.ceil(extent * scale + 2 * _MARGIN).astype(int)
    image = np.full((height, width), 255, np.uint8)
    for path in paths:
        placed = (np.vstack([path, path[-1:]]) - corner) * scale + _MARGIN
        pen = 5 if np.ptp(placed, axis=0).max() < 3 else 3
        points = np.rint(placed * 2**_SUBPIXEL_BITS).astype(np.int32)
        cv2.polylines(image, [points], False, 0, pen, cv2.LINE_AA, _SUBPIXEL_BITS)
    return image


def _is_point(point: object) -> bool:
    return isinstance(point, list) and len(point) >= 2 and all(type(n) in (int, float) and abs(n) < 1e13 for n in point)
