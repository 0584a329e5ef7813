"""The fractal dimension around each pixel, by the variation method."""

import cv2
import numpy as np

from ocr.arrays import Floats, Mask

_RADII = (1, 2, 3, 4)
_NEIGHBOURHOOD = (7, 7)
_CENTRED = np.log(_RADII) - np.log(_RADII).mean()
_SLOPE_WEIGHTS = (_CENTRED / (_CENTRED @ _CENTRED)).tolist()
_LOGARITHM = np.log1p(np.arange(256, dtype=np.float32))
_SQUARE = np.ones((3, 3), np.uint8)


def fractal_vector(picture: Mask) -> Floats:
    """The dimension less 2, so 0 on bare paper and 1 where the surface is roughest.

    The variation at radius r is the highest level within r less the lowest, averaged over the neighbourhood.
    The dimension is 3 less the slope of its logarithm against that of r.
    """
    highest = lowest = picture
    slope: Floats = np.zeros(picture.shape, np.float32)
    for weight in _SLOPE_WEIGHTS:
        highest, lowest = cv2.dilate(highest, _SQUARE), cv2.erode(lowest, _SQUARE)
        variation = cv2.blur(highest - lowest, _NEIGHBOURHOOD)
        slope = cv2.scaleAdd(cv2.LUT(variation, _LOGARITHM), weight, slope)
    roughness: Floats = (1 - slope).clip(0, 1) * (variation > 0)
    return roughness.ravel()
