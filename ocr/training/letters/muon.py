"""Muon: momentum whose update is made nearly orthogonal, so that every direction of a layer learns at one pace."""

from collections.abc import Sequence

import torch
from torch import Tensor

_MOMENTUM = 0.9
_DECAY = 0.1
_NEWTON_SCHULZ = (3.4445, -4.775, 2.0315)  # Keller Jordan's coefficients
_ITERATIONS = 3


class Muon:
    """PyTorch's own takes only matrices, and these weights are convolutions."""

    def __init__(self, weights: Sequence[Tensor], precision: torch.dtype) -> None:
        self._weights = weights
        self._velocities = [torch.zeros_like(weight) for weight in weights]
        self._precision = precision

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for weight, velocity in zip(self._weights, self._velocities, strict=True):
            assert weight.grad is not None
            velocity.mul_(_MOMENTUM).add_(weight.grad)
            ahead = weight.grad.add_(velocity, alpha=_MOMENTUM).to(self._precision).movedim(1, -1)
            update = _orthogonal(ahead.flatten(1))
            # Sized like Adam's steps, so that the two share a rate.
            size = 0.25 * max(update.shape) ** 0.5
            weight.mul_(1 - rate * _DECAY).add_(update.view(ahead.shape).movedim(-1, 1), alpha=-rate * size)
            weight.grad = None


def _orthogonal(matrix: Tensor) -> Tensor:
    a, b, c = _NEWTON_SCHULZ
    matrix = matrix / (torch.linalg.vector_norm(matrix) + 1e-7)
    for _ in range(_ITERATIONS):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix
