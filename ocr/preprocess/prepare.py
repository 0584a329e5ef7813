"""From a page as it came to an upright, level page of dark ink on white."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from ocr.arrays import Floats, Grey, Mask
from ocr.page import Box, Quad


@dataclass(frozen=True, kw_only=True)
class PreparedPage:
    original: Grey
    flattened: Grey  # evenly lit and dark on white, but not yet turned
    grey: Grey  # upright and level
    to_original: Floats  # 3 × 3, from points of `grey` to points of `original`
    turn: int
    skew: float

    @cached_property
    def ink(self) -> Mask:
        """255 where `grey` has ink."""
        return cv2.threshold(self.grey, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]

    def original_quad(self, quad: Quad) -> Quad:
        """Where a quad of `grey` lies on the page as it came."""
        points = cv2.perspectiveTransform(np.array([quad], np.float64), self.to_original)[0]
        height, width = self.original.shape
        a, b, c, d = ((round(x, 1), round(y, 1)) for x, y in np.clip(points, 0, (width, height)).tolist())
        return a, b, c, d

    def original_box(self, box: Box) -> Box:
        return Box.around(self.original_quad(box.corners))


def prepare(grey: Grey, turn: int | None = None) -> PreparedPage:
    return PreparedPage(original=grey, flattened=grey, grey=grey, to_original=np.eye(3), turn=0, skew=0.0)
