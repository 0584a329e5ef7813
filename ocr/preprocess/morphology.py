"""Morphology with rectangles whose sides are given as measured lengths."""

import cv2
import numpy as np

from ocr.arrays import Mask


def odd(length: float) -> int:
    """An even kernel has no centre, and would move the image."""
    return int(length) | 1


def grown(image: Mask, width: float, height: float) -> Mask:
    return cv2.dilate(image, _rectangle(width, height))


def shrunk(image: Mask, width: float, height: float) -> Mask:
    return cv2.erode(image, _rectangle(width, height))


def bridged(image: Mask, width: float, height: float) -> Mask:
    """Gaps smaller than the rectangle filled."""
    return shrunk(grown(image, width, height), width, height)


def holding(mask: Mask, width: float, height: float) -> Mask:
    """The parts of a mask into which the rectangle fits, without leaving the image."""
    centres = cv2.erode(mask, _rectangle(width, height), borderValue=(0,))
    return grown(centres, width, height) if cv2.hasNonZero(centres) else centres


def share(mask: Mask, width: float, height: float) -> Mask:
    """How much of the rectangle around each pixel a 0-or-255 mask covers, from 0 to 255."""
    return cv2.blur(mask, (odd(width), odd(height)), borderType=cv2.BORDER_CONSTANT)


def above(image: Mask, level: float) -> Mask:
    return cv2.threshold(image, level, 255, cv2.THRESH_BINARY)[1]


def _rectangle(width: float, height: float) -> Mask:
    return np.ones((odd(height), odd(width)), np.uint8)
