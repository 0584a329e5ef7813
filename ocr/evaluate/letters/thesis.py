"""The thesis's experiments on `wavelet`, with its 28 letters, on hmbd's unseen writers."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ocr.evaluate.letters.measure import print_table, tried
from ocr.evaluate.letters.printed import BASIC_LETTERS
from ocr.evaluate.letters.scope import Scope
from ocr.training.letters import Sample, train_recognizer

_FILTERS = {"haar": 46.6, "db4": 56.8, "sym4": 59.8, "bior6.8": 61.9, "cdf9.7": 66.1}
_LEVELS = {1: 66.1, 2: 49.8, 3: 31.8}
_SAMPLES = {1: None, 6: None, 12: None, 24: 85.1, 47: 89.9, 250: None}


def experiments(scope: Scope) -> None:
    training, test = (
        [sample for sample in side if sample.letter in BASIC_LETTERS]
        for side in (scope.training("hmbd"), scope.test("hmbd"))
    )

    def accuracy(per_class: int = 24, *, isolated: bool = True, **options: object) -> float:
        own, others = ([s for s in side if s.position == "isolated" or not isolated] for side in (training, test))
        return tried(train_recognizer(_some_of_each(own, per_class), options), others).accuracy

    def rows() -> Iterator[list[object]]:
        for name, reported in _FILTERS.items():
            yield ["Filter", name, accuracy(wavelet=name, turned_copy=False), reported]
        for level, reported in _LEVELS.items():
            yield ["Level", level, accuracy(level=level, turned_copy=False), reported]
        yield ["90° copy", "without", accuracy(turned_copy=False), 66.1]
        yield ["90° copy", "with", accuracy(), 85.1]
        for count, figure in _SAMPLES.items():
            yield ["Samples per class", count, accuracy(count), figure]
        yield ["Prototypes per class, 250 samples", 16, accuracy(250, prototypes=16), None]
        yield ["Codebooks, all positions, 47 samples", 1, accuracy(47, isolated=False, codebooks=1), None]
        yield ["Codebooks, all positions, 47 samples", 4, accuracy(47, isolated=False), 90.3]

    title = "The thesis's experiments (isolated letters and 24 samples per class, unless it says otherwise)"
    print_table(title, ["Experiment", "Setting", "Accuracy", "Thesis"], rows())


def _some_of_each(samples: Sequence[Sample], count: int) -> list[Sample]:
    taken, chosen = Counter[object](), []
    for index in np.random.default_rng(0).permutation(len(samples)):
        taken[samples[index].form] += 1
        if taken[samples[index].form] <= count:
            chosen.append(samples[index])
    return chosen
