"""Nearest prototype. With one prototype a class, it is the papers' nearest class mean."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ocr.arrays import Floats, Integers
from ocr.letters.classifiers.base import Classifier, class_means, class_starts
from ocr.letters.classifiers.clusters import compact, k_means, squared_distances
from ocr.letters.options import RecognizerOptions


@dataclass(frozen=True, eq=False)
class Codebook(Classifier):
    prototypes: Floats  # sorted by class

    @classmethod
    def fit(
        cls, vectors: Floats, labels: Integers, options: RecognizerOptions, rng: np.random.Generator
    ) -> tuple[Self, Integers]:
        prototypes: list[Floats] = []
        entry_labels: list[int] = []
        entries = np.empty(len(vectors), int)
        for label in range(labels.max() + 1):
            centres, members = k_means(vectors[labels == label], options.prototypes, rng)
            entries[labels == label] = len(entry_labels) + members
            prototypes.append(centres)
            entry_labels += [label] * len(centres)
        return cls(np.array(entry_labels), np.bincount(entries), compact(np.vstack(prototypes))), entries

    def scores(self, vectors: Floats) -> Floats:
        return -np.minimum.reduceat(
            squared_distances(vectors, self.prototypes), class_starts(self.entry_labels), axis=1
        )

    def entry_distances(self, vectors: Floats) -> Floats:
        distances: Floats = np.sqrt(squared_distances(vectors, self.prototypes))
        return distances

    def signatures(self) -> Floats:
        return class_means(self.prototypes, self.entry_labels, self.entry_counts)
