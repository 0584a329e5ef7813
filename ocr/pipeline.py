"""The stages of a reading, in order."""

import cv2
import numpy as np

from ocr.arrays import Grey
from ocr.options import Options
from ocr.page import Block, Box, Line, Page, Quad, Word
from ocr.preprocess.prepare import prepare

_DEFAULTS = Options()


def read_page(grey: Grey, options: Options = _DEFAULTS) -> Page:
    prepared = prepare(grey, options.turn)
    if options.engine == "letters":
        from ocr.letters.engine import read_blocks

        blocks = read_blocks(prepared, options)
    else:
        rows = np.convolve((prepared.ink > 0).mean(axis=1) > 0.01, np.ones(5), "same") > 0
        spans = np.flatnonzero(np.diff(rows, prepend=False, append=False)).reshape(-1, 2).tolist()
        boxes = [Box(0, max(0, a - 5), grey.shape[1], min(len(grey), b + 5)) for a, b in spans if b - a > 14]
        lines = tuple(line for box in boxes if (line := read_region(grey, box.corners, options)).text)
        blocks = (Block(lines=lines),) if lines else ()
    return Page(width=grey.shape[1], height=grey.shape[0], blocks=blocks, turn=prepared.turn, skew=prepared.skew)


def read_line(grey: Grey, options: Options = _DEFAULTS) -> Line:
    if options.engine == "letters":
        from ocr.letters.engine import read_line as read_letters

        return read_letters(grey, options)
    return read_region(grey, Box(0, 0, grey.shape[1], grey.shape[0]).corners, options)


def read_region(grey: Grey, quad: Quad, options: Options = _DEFAULTS) -> Line:
    from ocr.lines.reader import read_lines

    box = Box.around(quad)
    crop = cv2.getRectSubPix(grey, (box.width, box.height), np.mean(quad, axis=0).tolist())
    (reading,) = read_lines([crop], options)
    words = []
    for word in reading.words:
        place = Box(box.left + int(word.left), box.top, box.left + int(word.right), box.bottom)
        words.append(Word(text=word.text, box=place, quad=place.corners, confidence=word.confidence))
    return Line(
        text=reading.text,
        box=box,
        quad=quad,
        confidence=reading.confidence,
        words=tuple(words),
        writing=reading.writing,
    )
