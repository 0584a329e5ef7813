"""The thesis's decomposition vector: every band of the 2-D wavelet transform."""

import numpy as np
import pywt

from ocr.arrays import Floats, Mask


def wavelet_vectors(pictures: Mask, wavelet: str, level: int, *, turned_copy: bool) -> Floats:
    copies = [pictures, np.rot90(pictures, axes=(1, 2))] if turned_copy else [pictures]
    return np.hstack([band.reshape(len(pictures), -1) for copy in copies for band in bands(copy, wavelet, level)])


def bands(pictures: Mask, wavelet: str, level: int) -> list[Floats]:
    """The approximation, then the horizontal, vertical and diagonal details of each level, coarsest first."""
    approximation = pictures.astype(np.float32) / 255
    details: list[Floats] = []
    for _ in range(level):
        # One level is linear along each axis, and two matrix products are far quicker than filtering each picture.
        low, high = pywt.dwt(np.eye(approximation.shape[-1], dtype=np.float32), wavelet.replace("cdf9.7", "bior4.4"))
        smooth, sharp = approximation @ low, approximation @ high
        approximation, details = low.T @ smooth, [high.T @ smooth, low.T @ sharp, high.T @ sharp, *details]
    return [approximation, *details]
