"""A radial basis function network: k-means gives the centres and widths, and least squares the output weights."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ocr.arrays import Floats, Integers
from ocr.letters.classifiers.base import Classifier
from ocr.letters.classifiers.clusters import compact, k_means, squared_distances
from ocr.letters.options import RecognizerOptions

_RIDGE = 1e-6


@dataclass(frozen=True, eq=False)
class RbfNetwork(Classifier):
    centres: Floats
    variances: Floats
    output_weights: Floats  # a row a centre, then the bias
    memberships: Integers  # how many samples of each class each centre holds

    @classmethod
    def fit(
        cls, vectors: Floats, labels: Integers, options: RecognizerOptions, rng: np.random.Generator
    ) -> tuple[Self, Integers]:
        centres, members = k_means(vectors, options.centres, rng)
        centres, counts = compact(centres), np.bincount(members)
        distances = squared_distances(vectors, centres)
        # One more member at the usual distance gives a width to a centre that holds a single sample.
        scatter = np.bincount(members, distances[np.arange(len(members)), members])
        variances = ((scatter + max(float(distances.mean()), 1e-9)) / (counts + 1)).astype(np.float32)
        hidden = _hidden_layer(distances, variances).astype(np.float64)
        targets = np.eye(labels.max() + 1)[labels]
        gram = hidden.T @ hidden + _RIDGE * len(hidden) * np.eye(hidden.shape[1])
        weights = np.linalg.solve(gram, hidden.T @ targets).astype(np.float32)
        memberships = np.zeros((len(centres), targets.shape[1]), np.int32)
        np.add.at(memberships, (members, labels), 1)
        return cls(memberships.argmax(axis=1), counts, centres, variances, weights, memberships), members

    def scores(self, vectors: Floats) -> Floats:
        outputs: Floats = _hidden_layer(squared_distances(vectors, self.centres), self.variances) @ self.output_weights
        return outputs

    def entry_distances(self, vectors: Floats) -> Floats:
        distances: Floats = np.sqrt(squared_distances(vectors, self.centres))
        return distances

    def signatures(self) -> Floats:
        means: Floats = (self.memberships / self.memberships.sum(axis=0)).T @ self.centres
        return means


def _hidden_layer(distances: Floats, variances: Floats) -> Floats:
    return np.hstack([np.exp(-distances / (2 * variances)), np.ones((len(distances), 1), np.float32)])
