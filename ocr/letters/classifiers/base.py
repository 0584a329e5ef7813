"""What every classifier offers. Its classes are numbered from 0, and its fields are the arrays that are stored."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from ocr.arrays import Floats, Integers
from ocr.letters.options import RecognizerOptions


@dataclass(frozen=True, eq=False)
class Classifier(ABC):
    # An entry is what can be shown of the classifier: a prototype, an RBF centre, or a class's ART categories.
    entry_labels: Integers
    entry_counts: Integers

    @classmethod
    @abstractmethod
    def fit(
        cls, vectors: Floats, labels: Integers, options: RecognizerOptions, rng: np.random.Generator
    ) -> tuple[Self, Integers]:
        """The classifier, and the entry that each vector belongs to."""

    @abstractmethod
    def scores(self, vectors: Floats) -> Floats:
        """A row a vector and a column a class; higher is likelier."""

    @abstractmethod
    def entry_distances(self, vectors: Floats) -> Floats: ...

    @abstractmethod
    def signatures(self) -> Floats:
        """Each class's mean vector, as far as the classifier remembers it."""


def class_starts(sorted_labels: Integers) -> Integers:
    return np.flatnonzero(np.diff(sorted_labels, prepend=-1))


def class_means(vectors: Floats, sorted_labels: Integers, counts: Integers) -> Floats:
    starts = class_starts(sorted_labels)
    means: Floats = np.add.reduceat(vectors * counts[:, None], starts) / np.add.reduceat(counts, starts)[:, None]
    return means
