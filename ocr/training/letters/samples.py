"""Labelled letter images, and splits that keep each writer on one side."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ocr.arrays import Grey
from ocr.letters.forms import Form
from ocr.script import Position


class Sample(NamedTuple):
    image: Grey
    letter: str
    position: Position = "isolated"
    writer: str = ""  # or the font; empty if unknown

    @property
    def form(self) -> Form:
        return Form(self.letter, self.position)


def read_set(path: Path, split: str, column: str = "split") -> list[Sample]:
    """One split of an npz file with `images`, `letter`, `position`, `writer` and `column`."""
    with np.load(path) as data:
        chosen = data[column] == split
        labels = (data[name][chosen].tolist() for name in ("letter", "position", "writer"))
        return list(map(Sample, data["images"][chosen], *labels))


def split_by_writer(samples: Sequence[Sample], share: float, seed: int = 0) -> tuple[list[Sample], list[Sample]]:
    """The samples kept, and those of a share of the named writers."""
    writers = sorted({sample.writer for sample in samples} - {""})
    apart = set(np.random.default_rng(seed).permutation(writers)[: round(share * len(writers))].tolist())
    return [s for s in samples if s.writer not in apart], [s for s in samples if s.writer in apart]


def subset(samples: Sequence[Sample], count: int, seed: int = 0) -> list[Sample]:
    return [samples[index] for index in np.sort(np.random.default_rng(seed).permutation(len(samples))[:count])]
