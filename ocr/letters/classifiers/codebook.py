"""Nearest prototype. With one prototype a class, it is the papers' nearest class mean."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ocr.arrays import Floats, Integers
from ocr.letters.classifiers.base import Classifier, class_means, class_starts
from ocr.letters.classifiers.clusters import compact, k_means, squared_distances
from ocr.letters.options import RecognizerOptions

_FALL_OFF = 6
_COUNT_POWER = 0.75
_NEAREST = 1e-3  # of a prototype's squared length; keeps an exact match's vote finite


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


class VotingCodebook(Codebook):
    """Each prototype votes for its class, by how near it is and how many samples it stands for.

    So a few odd samples cannot take over ground that many hold, while an exact match still outvotes everything.
    """

    def scores(self, vectors: Floats) -> Floats:
        distances = squared_distances(vectors, self.prototypes) + _NEAREST * float(
            np.square(self.prototypes[0]).sum() + 1e-3
        )
        nearest = distances.min(axis=1, keepdims=True)
        votes = np.power(nearest / distances, _FALL_OFF) * self.entry_counts.astype(np.float32) ** _COUNT_POWER
        totals = np.add.reduceat(votes, class_starts(self.entry_labels), axis=1)
        scores: Floats = np.log(totals + 1e-36) / _FALL_OFF - np.log(nearest)
        return scores


def codebook_for(options: RecognizerOptions) -> type[Codebook]:
    return VotingCodebook if options.voting else Codebook
