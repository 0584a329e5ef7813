"""Light text on a dark page, or in a dark box, made dark on light."""

import cv2
import numpy as np

from ocr.arrays import Grey, Mask
from ocr.preprocess.geometry import enlarged, reduced, size_of
from ocr.preprocess.lighting import level_at
from ocr.preprocess.morphology import above, bridged, grown, holding, shrunk

_CONTRAST = 30  # grey levels by which a stroke stands out from its ground
_GROUND_WINDOW = 9  # pixels of the thumbnail, about a line of text


def dark_on_light(grey: Grey) -> Grey:
    """The page, inverted if its strokes are lighter than their ground. A dark table around it has no say."""
    small, _ = reduced(grey, 700)
    ground = cv2.medianBlur(small, 31 if min(small.shape) > 200 else min(small.shape) | 3)
    lighter, darker = cv2.norm(cv2.subtract(small, ground)), cv2.norm(cv2.subtract(ground, small))
    return cv2.bitwise_not(grey) if lighter > 1.15 * darker else grey


def invert_panels(grey: Grey) -> Grey:
    """The page with each dark or coloured box that holds light text redrawn as dark text on paper."""
    small, factor = reduced(grey, 1400)
    thumbnail, step = reduced(small, 700)
    paper = level_at(thumbnail, 0.9)
    result = grey
    # A dark box may stand on a tinted one, so it is looked for first.
    for darkness in (0.5, 0.82):
        dark = cv2.bitwise_not(above(thumbnail, darkness * paper))
        if not cv2.hasNonZero(holding(dark, 3 * _GROUND_WINDOW, 3)):
            continue
        solid = above(cv2.blur(dark, (_GROUND_WINDOW, 5)), 150)
        areas = holding(bridged(solid, _GROUND_WINDOW, 5), 2 * _GROUND_WINDOW, 7)
        for outline in cv2.findContours(areas, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            x, y, width, height = cv2.boundingRect(outline)
            box = max(0, x - 3), max(0, y - 3), x + width + 3, y + height + 3
            near = np.zeros_like(thumbnail[_window(box, 1)])
            cv2.fillConvexPoly(near, cv2.convexHull(outline) - box[:2], (255,))
            view = small[_window(box, step)]
            panel = _panel(view, enlarged(grown(near, 5, 5), step, size_of(view), cv2.INTER_NEAREST), darkness * paper)
            if panel is not None:
                result = grey.copy() if result is grey else result
                _redraw(result[_window(box, step * factor)], panel, factor, view[panel > 0], paper)
                thumbnail = thumbnail.copy()
                thumbnail[_window(box, 1)][grown(near, 5, 5) > 0] = paper
    return result


def _window(box: tuple[int, int, int, int], factor: int) -> tuple[slice, slice]:
    left, top, right, bottom = (side * factor for side in box)
    return slice(top, bottom), slice(left, right)


def _panel(view: Grey, near: Mask, level: float) -> Mask | None:
    """The exact shape of a dark area, if it is a plain, convex ground with light strokes on it."""
    dark = cv2.bitwise_not(above(view, level)) & near
    outlines = cv2.findContours(dark, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    outline = max(outlines, key=cv2.contourArea, default=None)
    if outline is None or cv2.contourArea(outline) < 0.85 * cv2.contourArea(cv2.convexHull(outline)):
        return None
    panel = cv2.drawContours(np.zeros_like(view), [outline], 0, (255,), cv2.FILLED)
    inside = shrunk(panel, 3, 3)
    if not cv2.hasNonZero(inside):
        return None
    levels = view[inside > 0].astype(np.int16)
    ground = float(np.median(levels))
    light = above(view, ground + _CONTRAST) & inside
    lighter, darker = np.mean(levels > ground + _CONTRAST), np.mean(levels < ground - _CONTRAST)
    thick = cv2.countNonZero(holding(light, *[max(5, min(view.shape) / 5)] * 2)) > 0.3 * cv2.countNonZero(light)
    is_text = 0.003 < lighter < 0.45 and darker < 0.25 * lighter and not thick
    return panel if is_text and cv2.connectedComponents(light)[0] > 3 else None


def _redraw(view: Grey, panel: Mask, factor: int, levels: Grey, paper: int) -> None:
    ground, text = np.percentile(levels, (50, 99.8))
    gain = paper / max(text - ground, _CONTRAST)
    inverted = cv2.addWeighted(view, -gain, view, 0, paper + gain * ground)
    inside, edge = (enlarged(f(panel, 3, 3), factor, size_of(view), cv2.INTER_NEAREST) > 0 for f in (shrunk, grown))
    view[edge] = paper
    view[inside] = np.minimum(inverted[inside], paper)
