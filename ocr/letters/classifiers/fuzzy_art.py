"""Supervised Fuzzy ART (ARTMAP), with fast learning. It works in bytes, so a small device gets the same sums."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ocr.arrays import Floats, Integers
from ocr.letters.classifiers.base import Classifier, class_means, class_starts
from ocr.letters.options import RecognizerOptions

CHOICE_BIAS = 1  # the choice parameter alpha, in 255ths


@dataclass(frozen=True, eq=False)
class FuzzyArt(Classifier):
    low: Floats
    span: Floats
    weights: Integers  # a column a category, sorted by class
    category_labels: Integers
    category_counts: Integers

    @classmethod
    def fit(
        cls, vectors: Floats, labels: Integers, options: RecognizerOptions, rng: np.random.Generator
    ) -> tuple[Self, Integers]:
        low, span = vectors.min(axis=0), np.ptp(vectors, axis=0).clip(min=1e-6)
        weights = np.zeros((2 * len(low), len(vectors)), np.uint8)
        sizes, owners, counts = (np.zeros(len(vectors), np.int32) for _ in range(3))
        used = 0
        for index in rng.permutation(len(vectors)).tolist():
            coded = _complement_coded(vectors[index], low, span)
            matches = _overlaps(coded, weights[:, :used])
            winner = _resonating(
                matches, sizes[:used], owners[:used] == labels[index], options.vigilance * 255 * len(low)
            )
            if winner is None:
                winner, used = used, used + 1
                weights[:, winner], owners[winner] = coded, labels[index]
            weights[:, winner] = np.minimum(weights[:, winner], coded)
            sizes[winner] = weights[:, winner].sum()
            counts[winner] += 1
        order = np.argsort(owners[:used], kind="stable")
        categories = np.ascontiguousarray(weights[:, order]), owners[order], counts[order]
        return cls(np.arange(labels.max() + 1), np.bincount(labels), low, span, *categories), labels

    def scores(self, vectors: Floats) -> Floats:
        """The choice function of each class's best category."""
        sizes, starts = CHOICE_BIAS + self.weights.sum(axis=0, dtype=np.int32), class_starts(self.category_labels)
        coded = _complement_coded(vectors, self.low, self.span)
        return np.stack([np.maximum.reduceat(_overlaps(row, self.weights) / sizes, starts) for row in coded])

    def entry_distances(self, vectors: Floats) -> Floats:
        return 1 - self.scores(vectors)

    def signatures(self) -> Floats:
        lower, complement = np.split(self.weights.T / 255, 2, axis=1)
        middles = self.low + self.span * (lower + 1 - complement) / 2
        return class_means(middles, self.category_labels, self.category_counts)


def _complement_coded(vectors: Floats, low: Floats, span: Floats) -> Integers:
    levels = ((vectors.astype(np.float64) - low) / span * 255).clip(0, 255).astype(np.uint8)
    return np.concatenate([levels, 255 - levels], axis=-1)


def _overlaps(coded: Integers, weights: Integers) -> Integers:
    narrowest = np.uint16 if len(coded) <= 256 else np.uint32
    overlaps: Integers = np.minimum(weights, coded[:, None].repeat(weights.shape[1], axis=1)).sum(
        axis=0, dtype=narrowest
    )
    return overlaps


def _resonating(matches: Integers, sizes: Integers, is_right_class: Integers, vigilance: float) -> int | None:
    """The category that takes the input. Each wrong winner raises the vigilance just past its own match."""
    choices = matches / (CHOICE_BIAS + sizes)
    candidates = np.flatnonzero(matches >= vigilance)
    while candidates.size:
        winner = int(candidates[choices[candidates].argmax()])
        if is_right_class[winner]:
            return winner
        candidates = candidates[matches[candidates] > matches[winner]]
    return None
