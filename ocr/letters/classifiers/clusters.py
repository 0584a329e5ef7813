"""Distances and k-means, as matrix products."""

import numpy as np

from ocr.arrays import Floats, Integers

_ROUNDS = 8
_LONG_VECTOR = 64


def squared_distances(vectors: Floats, centres: Floats) -> Floats:
    distances: Floats = -2 * (vectors @ centres.T)
    distances += np.einsum("ij,ij->i", vectors, vectors)[:, None]
    distances += np.einsum("ij,ij->i", centres, centres)
    return distances.clip(min=0)


def group_means(values: Floats, groups: Integers, count: int) -> Floats:
    means = np.zeros((count, *values.shape[1:]), np.float32)
    for group in np.unique(groups).tolist():
        means[group] = values[groups == group].mean(axis=0)
    return means


def k_means(vectors: Floats, count: int, rng: np.random.Generator) -> tuple[Floats, Integers]:
    """At most `count` centres, none of them empty, and the centre of each vector."""
    if len(vectors) <= count:
        return vectors.copy(), np.arange(len(vectors))
    centres = vectors[rng.choice(len(vectors), count, replace=False)]
    members = np.full(len(vectors), -1)
    for _ in range(_ROUNDS):
        used, nearest = np.unique(squared_distances(vectors, centres).argmin(axis=1), return_inverse=True)
        if np.array_equal(nearest, members):
            break
        centres, members = group_means(vectors, nearest, len(used)), nearest
    return centres, members


def compact(vectors: Floats) -> Floats:
    """Long vectors rounded to about eight bits, so that their files are small."""
    if vectors.shape[1] < _LONG_VECTOR or not vectors.any():
        return vectors
    step = 2.0 ** float(np.ceil(np.log2(np.abs(vectors).max() / 255)))
    steps: Integers = np.rint(vectors / step).astype(np.int16)
    return steps.astype(np.float32) * np.float32(step)
