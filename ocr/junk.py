"""Keeps what the network made of stains, ornaments and photographs out of the text."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ocr.arrays import Mask
from ocr.lines.reading import LineReading
from ocr.preprocess.morphology import grown
from ocr.segment.layout import Layout

# The confidence that a reading of so many characters needs: any speck may look like a letter, but not like a sentence.
_LENGTHS = (1, 4, 10, 20)
_NEEDED = (0.8, 0.7, 0.5, 0.3)
_NEEDED_IF_ODD = (0.97, 0.95, 0.9, 0.8)
_PHRASE = 12  # characters
_CLEAR_PAGE, _HARD_PAGE = 0.95, 0.85  # the confidence of a page's phrases
_MOTTLED = 0.25  # the share of a line's ground that is neither paper nor ink
_PALE = 0.42  # beside the page's ink
_LOWEST_LINE = 8  # pixels


def without_junk(readings: Sequence[LineReading], layout: Layout) -> list[LineReading]:
    """The readings of the layout's lines, with no words in those that are not believed."""
    if not readings:
        return []
    lengths = np.array([sum(map(str.isalnum, reading.text)) for reading in readings])
    confidences = np.array([reading.confidence for reading in readings])
    is_odd = np.array(_look_odd(layout))
    needed = np.where(is_odd, np.interp(lengths, _LENGTHS, _NEEDED_IF_ODD), np.interp(lengths, _LENGTHS, _NEEDED))
    is_long = (lengths >= _PHRASE) & (confidences >= needed)
    if is_long.sum() >= max(1, 0.2 * len(readings)):
        # A hard hand or a stained page lowers the confidence of all its lines.
        usual = np.median(confidences[is_long])
        needed *= min(1, usual / _CLEAR_PAGE)
        if usual < _HARD_PAGE or np.mean([reading.writing == "hand" for reading in readings]) > 0.5:
            needed[~is_odd & _by_the_same_pen(layout, is_long)] *= 0.5
    elif len(readings) <= 2 and not is_odd.any():
        needed *= 0.6
    is_kept = (lengths > 0) & (confidences >= needed)
    # Among many misses and no phrase, the few hits are chance.
    if is_kept.mean() < 0.4 and not (is_kept & (is_long | (lengths >= 6) & (confidences > 0.85))).any():
        is_kept[:] = False
    return [reading if kept else replace(reading, words=()) for reading, kept in zip(readings, is_kept, strict=True)]


def _by_the_same_pen(layout: Layout, is_text: Mask) -> Mask:
    """A name, a date or a page number may be hard to read, but its strokes are those of the text."""
    traits = np.array([(line.stroke, line.size) for line in layout.lines])
    stroke, size = (traits / np.median(traits[is_text], axis=0)).T
    return np.asarray((stroke > 0.75) & (stroke < 1.35) & (size > 0.6) & (size < 2))


def _look_odd(layout: Layout) -> list[bool]:
    """Whether each line is mottled like a photograph, pale like bleed-through, a scrap at the edge, or tiny."""
    darkness = np.array([255 - int(np.sort(layout.grey[line.y, line.x])[len(line.x) // 10]) for line in layout.lines])
    usual = np.average(darkness, weights=[len(line.x) for line in layout.lines])
    height, width = layout.grey.shape
    is_odd = []
    for line, dark in zip(layout.lines, darkness, strict=True):
        left, top, right, bottom = line.box
        area = slice(max(0, top - 8), bottom + 8), slice(max(0, left - 8), right + 8)
        ground = layout.grey[area][grown((layout.owners[area] != 0).view(np.uint8), 5, 5) == 0]
        is_mottled = np.count_nonzero(ground < 255 - 0.1 * dark) >= _MOTTLED * len(ground)
        is_at_edge = min(left, top, width - right, height - bottom) < layout.text_size
        is_stray = is_at_edge and len(layout.lines) > 12 and len(line.blobs) < 12
        is_odd.append(
            bool(is_mottled or is_stray or dark < _PALE * usual or line.box.height < _LOWEST_LINE * layout.scale)
        )
    return is_odd
