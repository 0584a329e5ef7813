"""The signature of a letter: the centre of gravity of each of its 1, 4 or 9 cells."""

import math

import numpy as np

from ocr.arrays import Floats, Mask


def centroid_vectors(pictures: Mask, cells: int) -> Floats:
    """x and y of each cell in turn, as shares of the picture's side. An empty cell gives its own middle."""
    side, across = pictures.shape[1], math.isqrt(cells)
    places = (np.arange(side) + 0.5) / side
    in_cell = (places * across).astype(int)[:, None] == np.arange(across)
    weights = np.hstack([in_cell, in_cell * places[:, None]]).astype(np.float32)
    moments = weights.T @ (pictures.astype(np.float32) @ weights)
    mass = moments[:, :across, :across, None]
    sums = np.stack([moments[:, :across, across:], moments[:, across:, :across]], axis=-1)
    middles = np.dstack(np.meshgrid(*[(np.arange(across) + 0.5) / across] * 2))
    return np.where(mass > 0, sums / np.maximum(mass, 1), middles).reshape(len(pictures), -1).astype(np.float32)
