"""From any picture of a letter to its ink: 0 is paper, 255 is the pen's darkest, and the box is tight."""

import cv2
import numpy as np

from ocr.arrays import Grey, Mask
from ocr.letters.errors import BadImageError

INK_LEVEL = 96  # below half, so that a faint dot still counts
_LONGEST_SIDE = 384
_LARGEST_GLYPH_CROP = 96  # anything larger may be a photo, with shadows and dust
_FAINTEST_INK = 24


def find_ink(grey: Grey) -> Mask | None:
    """None if the picture is blank."""
    if not isinstance(grey, np.ndarray) or grey.ndim != 2 or grey.dtype != np.uint8:
        raise BadImageError("A letter image must be a two-dimensional array of 8-bit grey levels.")
    if not grey.size:
        return None
    darkest, lightest, _, _ = cv2.minMaxLoc(grey)
    if lightest - darkest < _FAINTEST_INK:
        # The tight crop of a sans-serif alef or of a dot holds no paper at all.
        return np.full_like(grey, 255) if lightest < 100 and min(grey.shape) <= _LARGEST_GLYPH_CROP // 2 else None
    if _is_light_on_dark(grey, (darkest + lightest) / 2):
        grey = 255 - grey
    is_large = max(grey.shape) > _LARGEST_GLYPH_CROP
    ink = _stretched(_evenly_lit(_shrunk(grey)) if is_large else grey)
    if ink is None:
        return None
    return trimmed(_without_dust(ink) if is_large else ink)


def trimmed(ink: Mask) -> Mask | None:
    left, top, width, height = cv2.boundingRect(binary(ink))
    return ink[top : top + height, left : left + width] if width else None


def binary(ink: Mask) -> Mask:
    return cv2.threshold(ink, INK_LEVEL - 1, 255, cv2.THRESH_BINARY)[1]


def _is_light_on_dark(grey: Grey, middle: float) -> bool:
    if grey[0, 0] > middle or max(grey[0].max(), grey[-1].max(), grey[:, 0].max(), grey[:, -1].max()) > middle:
        return False
    light = (grey > middle).astype(np.uint8)
    _, _, width, height = cv2.boundingRect(light)
    is_counter_of_a_square_letter = light.sum() > 0.7 * width * height and max(width, height) < 3 * min(width, height)
    return bool(light.mean() < 0.4) and not is_counter_of_a_square_letter


def _shrunk(grey: Grey) -> Grey:
    scale = _LONGEST_SIDE / max(grey.shape)
    if scale >= 1:
        return grey
    size = [max(1, round(side * scale)) for side in grey.shape[::-1]]
    return cv2.resize(grey, size, interpolation=cv2.INTER_AREA)


def _evenly_lit(grey: Grey) -> Grey:
    if np.count_nonzero(grey >= 250) > grey.size / 4 and np.mean((grey > 64) & (grey < 230)) < 0.1:
        return grey
    reach = max(grey.shape) // 3 | 1
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8))
    return cv2.divide(grey, np.maximum(paper, int(paper.max()) // 3 + 1), scale=255)


def _stretched(grey: Grey) -> Mask | None:
    _, dark = cv2.threshold(grey, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    pen, _ = cv2.meanStdDev(grey, mask=dark)
    paper, grain = cv2.meanStdDev(grey, mask=cv2.bitwise_not(dark))
    contrast = paper.item() - pen.item()
    # Otsu splits bare noise too, into halves that lie under three of their own deviations apart.
    if contrast < max(_FAINTEST_INK, 3.2 * grain.item()) and contrast < 100:
        return None
    return cv2.addWeighted(grey, -255 / contrast, grey, 0, 255 * paper.item() / contrast)


def _without_dust(ink: Mask) -> Mask:
    """Drops what is far smaller than a dot of this pen."""
    strokes = binary(ink)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(strokes)
    if count <= 2:
        return ink
    areas = stats[:, cv2.CC_STAT_AREA]
    body = (labels == 1 + areas[1:].argmax()).astype(np.uint8)
    outline = cv2.morphologyEx(body, cv2.MORPH_GRADIENT, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
    pen_width = 4 * np.count_nonzero(body) / max(1, int(np.count_nonzero(outline)))
    is_dust = areas < min(pen_width**2 / 6, areas[1:].max() / 100)
    return np.where(is_dust[labels.astype(int)], np.uint8(0), ink)
