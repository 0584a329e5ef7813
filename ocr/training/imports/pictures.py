"""What a sample's image must be."""

import numpy as np

from ocr.arrays import Grey
from ocr.training.imports.rows import Refused

_LEAST_SIDE = 4
_MOST_PIXELS = 16_000_000
_LEAST_CONTRAST = 16


def checked_image(grey: Grey) -> Grey:
    """Dark on light, as many data sets are the other way round."""
    if min(grey.shape) < _LEAST_SIDE or grey.size > _MOST_PIXELS:
        raise Refused("wrong_size", f"{grey.shape[1]} × {grey.shape[0]}")
    darkest, lightest = int(grey.min()), int(grey.max())
    if lightest - darkest < _LEAST_CONTRAST:
        raise Refused("blank_image")
    # A tight crop of a thick letter is mostly ink, and a scan may have a dark frame; light on dark is both.
    middle = darkest + (lightest - darkest) / 3
    border = np.concatenate([grey[0], grey[-1], grey[:, 0], grey[:, -1]])
    return 255 - grey if (border < middle).mean() > 0.75 and (grey < middle).mean() > 0.5 else grey
