"""Cuts a line out of its page by the outline that a layout file gives."""

import cv2
import numpy as np

from ocr.arrays import Floats, Grey
from ocr.page import Point
from ocr.training.imports.layout import LayoutLine
from ocr.training.imports.rows import Refused


def cut_line(page: Grey, stated_size: Point | None, line: LayoutLine) -> Grey:
    """Outlines are scaled to the image, which also serves ALTO's units other than pixels."""
    size = np.array(page.shape[::-1], float)
    scale = size / stated_size if stated_size and min(stated_size) >= 1 else np.ones(2)
    if not 0.95 < scale[0] / scale[1] < 1.05:
        raise Refused("other_image", f"{page.shape[1]} × {page.shape[0]}")
    outline = np.clip(np.reshape(line.outline, (-1, 2)) * scale, 0, size)
    if len(outline) < 3 or np.ptp(outline, axis=0).min() < 2:
        raise Refused("bad_outline")
    if _is_slanted_box(outline, line.baseline):
        return _levelled(page, outline)
    (left, top), (right, bottom) = np.floor(outline.min(axis=0)).astype(int), np.ceil(outline.max(axis=0)).astype(int)
    crop = page[top:bottom, left:right]
    inside = np.zeros(crop.shape, np.uint8)
    cv2.fillPoly(inside, [np.rint(outline - (left, top)).astype(np.int32)], 1)
    # Neighbouring lines reach into the box, so all outside the outline becomes paper.
    return np.where(inside, crop, np.uint8(np.median(crop)))


def _is_slanted_box(outline: Floats, baseline: list[Point]) -> bool:
    """Four corners, clockwise from the text's top left, which a baseline that runs the same way confirms."""
    if len(outline) != 4 or len(baseline) < 2:
        return False
    along, down = outline[1] - outline[0], outline[3] - outline[0]
    run = np.subtract(baseline[-1], baseline[0])
    clockwise = along[0] * down[1] > along[1] * down[0]
    upright = along[0] > 0 and along[1] == 0
    sits_low = np.dot(np.subtract(baseline[0], outline[0]), down) > np.dot(down, down) / 2
    agrees = np.dot(along, run) > 0.95 * np.linalg.norm(along) * np.linalg.norm(run)
    return bool(clockwise and agrees and sits_low and not upright)


def _levelled(page: Grey, corners: Floats) -> Grey:
    width, height = (max(1, round(float(np.linalg.norm(corners[end] - corners[0])))) for end in (1, 3))
    matrix = np.column_stack([(corners[1] - corners[0]) / width, (corners[3] - corners[0]) / height, corners[0]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpAffine(page, matrix, (width, height), flags=flags, borderMode=cv2.BORDER_REPLICATE)
