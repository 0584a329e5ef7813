"""Examples packed end to end into rows of one fixed size, so that no time is spent on padding."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

import numpy as np

from ocr.arrays import Mask
from ocr.lines.network import COLUMNS_PER_FRAME
from ocr.lines.normalize import HEIGHT
from ocr.training.lines import wear
from ocr.training.lines.examples import Example, Source

ROWS, ROW_WIDTH = 4, 2048
LONGEST_LINE = ROW_WIDTH - 48
_WAITING = 24


@dataclass(frozen=True)
class Batch:
    ink: Mask  # ROWS × HEIGHT × ROW_WIDTH
    examples: list[Example]
    spans: list[tuple[int, int]]  # each example's first frame and frame count, over the rows laid end to end
    between_lines: Mask  # for each of those frames, whether it is in the gap between two examples


def batches(source: Source, random: Random, *, warp: float) -> Iterator[Batch]:
    """`warp` is the most that pixels are moved, which makes a reused example differ each time."""
    waiting: list[Example] = []
    while True:
        ink, examples, spans = np.zeros((ROWS, HEIGHT, ROW_WIDTH), np.uint8), [], []
        between_lines = np.zeros((ROWS, ROW_WIDTH), bool)
        for row in range(ROWS):
            while len(waiting) < _WAITING:
                if (example := source(random)).ink.shape[1] <= LONGEST_LINE:
                    waiting.append(example)
            column = last_end = 0
            for example in list(waiting):
                before, width = random.randint(6, 24), example.ink.shape[1]
                frames = (before + width + random.randint(8, 24)) // COLUMNS_PER_FRAME
                if column + frames * COLUMNS_PER_FRAME <= ROW_WIDTH:
                    ink[row, :, column + before : column + before + width] = example.ink
                    between_lines[row, last_end : column + before] = column > 0
                    last_end = column + before + width
                    examples.append(example)
                    spans.append(((row * ROW_WIDTH + column) // COLUMNS_PER_FRAME, frames))
                    column += frames * COLUMNS_PER_FRAME
                    waiting = [other for other in waiting if other is not example]
            strength = warp * random.random()
            ink[row] = wear.warped(ink[row], random, (random.uniform(10, 24), strength), (90, 1.5 * strength))
        yield Batch(ink, examples, spans, between_lines.reshape(-1, COLUMNS_PER_FRAME).max(axis=1))
