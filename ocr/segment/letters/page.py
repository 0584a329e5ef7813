"""From a prepared page to the strips of its lines."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ocr.arrays import Grey, Mask
from ocr.preprocess import geometry
from ocr.preprocess.morphology import grown
from ocr.preprocess.prepare import PreparedPage
from ocr.preprocess.smoothing import otsu, smooth
from ocr.segment.layout import Layout
from ocr.segment.letters.hough import hough_lines
from ocr.segment.letters.regions import find_regions
from ocr.segment.letters.strip import Strip, make_strip
from ocr.segment.letters.subwords import Pixels
from ocr.segment.letters.views import window

_MARGIN = 4


def find_strips(page: PreparedPage, layout: Layout, *, by_word: bool = False) -> Iterator[Strip]:
    """Their source is the page as it came."""
    for region in find_regions(layout, page.size):
        left, top, right, bottom = region.box
        grey = page.grey[top:bottom, left:right] | ~region.area
        ink, darkness = smooth(otsu(grey)), ~grey
        for x, y in hough_lines(ink, region.text_size):
            line = Pixels(x, y)
            strip = make_strip(_alone(line, darkness, ink), usual_height=0.9 * page.text_size, by_word=by_word)
            if strip is not None:
                corner = geometry.shift(left + line.box.left - _MARGIN, top + line.box.top - _MARGIN)
                yield replace(strip, to_source=page.to_original @ corner @ strip.to_source)


def _alone(line: Pixels, darkness: Mask, ink: Mask) -> Grey:
    """The line's ink with its soft edge, on white."""
    own = line.mask(_MARGIN)
    area = line.box.left - _MARGIN, line.box.top - _MARGIN, own.shape[1], own.shape[0]
    return np.asarray(~(window(darkness, *area) & grown(own, 5, 5) & (own | ~window(ink, *area))))
