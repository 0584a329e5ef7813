"""Each kind of features as a picture, dark on white."""

import math

import cv2
import numpy as np

from ocr.arrays import Floats, Grey, Mask
from ocr.letters.features.dct import ZIGZAG
from ocr.letters.features.wavelet import bands
from ocr.letters.options import RecognizerOptions

_SIDE = 192
_RULE = 190


def feature_picture(vector: Floats, normalized: Mask, options: RecognizerOptions) -> Grey:
    match options.features:
        case "wavelet":
            copies = [normalized, np.rot90(normalized)][: 1 + options.turned_copy]
            return np.hstack([_pyramid(bands(copy, options.wavelet, options.level)) for copy in copies])
        case "dct":
            return _shaded(np.log1p(np.abs(_blocks_in_place(vector))))
        case "centroids":
            return _marked(normalized, vector.reshape(-1, 2))
        case "fractal":
            return _shaded(vector.reshape(normalized.shape))
        case "ratios":
            return _bars(vector)
        case _:
            return _shaded(vector.reshape(-1, 16) - vector.min())


def _shaded(values: Floats, side: int = _SIDE) -> Grey:
    grey: Grey = (255 - 255 * values / max(float(values.max()), 1e-6)).astype(np.uint8)
    return cv2.resize(grey, (side, side), interpolation=cv2.INTER_NEAREST)


def _pyramid(coefficients: list[Floats]) -> Grey:
    """The usual layout: the approximation at the top left, inside ever finer details."""
    picture = _shaded(np.abs(coefficients[0]), _SIDE >> len(coefficients) // 3)
    for first in range(1, len(coefficients), 3):
        horizontal, vertical, diagonal = (_shaded(np.abs(b), len(picture)) for b in coefficients[first : first + 3])
        picture = np.block([[picture, horizontal], [vertical, diagonal]])
        picture[len(diagonal)] = picture[:, len(diagonal)] = _RULE
    return picture


def _blocks_in_place(vector: Floats) -> Floats:
    across = math.isqrt(len(vector) // 64)
    blocks = vector.reshape(-1, 64)[:, np.argsort(ZIGZAG)]
    return blocks.reshape(across, across, 8, 8).swapaxes(1, 2).reshape(8 * across, -1)


def _marked(normalized: Mask, centres: Floats) -> Grey:
    picture = 255 - cv2.resize(normalized, (_SIDE, _SIDE)) // 3
    step = _SIDE // math.isqrt(len(centres))
    picture[step::step] = picture[:, step::step] = _RULE
    for centre in np.rint(centres * _SIDE).astype(int).tolist():
        cv2.circle(picture, centre, 5, 0, cv2.FILLED, cv2.LINE_AA)
    return picture


def _bars(shares: Floats) -> Grey:
    picture = np.full((_SIDE, _SIDE), 255, np.uint8)
    step = _SIDE // len(shares)
    for index, share in enumerate(shares.tolist()):
        picture[-1 - round(share * (_SIDE - 1)) :, 6 + index * step : 3 + (index + 1) * step] = 60
    return picture
