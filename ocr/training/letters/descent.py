"""Gradient descent on the network: a cosine classifier over the forms, within each position and across all."""

import math
from collections.abc import Callable, Mapping

import numpy as np
import torch
from torch import Tensor, nn

from ocr.arrays import Floats, Integers
from ocr.letters.features.network import EMBEDDING
from ocr.letters.normalize import NETWORK_SIZE, fitted
from ocr.training.letters.distort import degraded, distorted
from ocr.training.letters.lessons import BATCH, Lessons
from ocr.training.letters.muon import Muon
from ocr.training.letters.network import Network

_SHARPNESS = 16.0


def descend(
    lessons: Lessons,
    steps: int,
    seed: int,
    on_step: Callable[[int, float], None],
    start: Mapping[str, Floats] | None = None,
    rate: float = 4e-3,
) -> dict[str, Floats]:
    """The weights after `steps` batches. `on_step` gets each step's number and loss, and may raise to stop."""
    torch.manual_seed(seed)
    rng = np.random.default_rng(seed)
    network = Network().to(memory_format=torch.channels_last)
    centres = nn.Parameter(_first_centres(network, lessons, start, rng))
    has_bfloat16 = torch.cpu._is_avx512_bf16_supported()
    muon = Muon([w for w in network.parameters() if w.dim() > 1], torch.bfloat16 if has_bfloat16 else torch.float32)
    adam = torch.optim.Adam([centres, *(weight for weight in network.parameters() if weight.dim() == 1)], fused=True)
    order = np.concatenate(
        [rng.permutation(len(lessons.inks)) for _ in range(math.ceil(steps * BATCH / len(lessons.inks)))]
    )
    network.train()
    for step in range(steps):
        adam.param_groups[0]["lr"] = pace = rate * _schedule(step / steps)
        chosen = order[step * BATCH : (step + 1) * BATCH]
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16):
            embeddings = network(_pictures(lessons, chosen, rng, 1 - 0.5 * (step / steps) ** 3))
        loss = _loss(_SHARPNESS * embeddings @ nn.functional.normalize(centres).T, lessons, chosen)
        adam.zero_grad()
        loss.backward()
        adam.step()
        muon.step(pace)
        on_step(step + 1, loss.item())
    weights: dict[str, Floats] = network.weights()
    return weights


def _schedule(done: float) -> float:
    return min(0.05 + done / 0.03, 1.0, (1 - done) / 0.7)


def _loss(logits: Tensor, lessons: Lessons, chosen: Integers) -> Tensor:
    classes = torch.from_numpy(lessons.classes[chosen])
    rivals = (lessons.class_positions == lessons.positions[chosen, None]) | (lessons.class_positions < 0)
    within_position = nn.functional.cross_entropy(logits.masked_fill(torch.from_numpy(~rivals), -1e4), classes)
    return 0.6 * within_position + 0.4 * nn.functional.cross_entropy(logits, classes, label_smoothing=0.05)


def _pictures(lessons: Lessons, chosen: Integers, rng: np.random.Generator, harshness: float = 1.0) -> Tensor:
    pictures = []
    for index in chosen.tolist():
        ink, strength = lessons.inks[index], lessons.strengths[index] * harshness * rng.uniform(-0.2, 1.3)
        if strength > 0:
            ink = distorted(ink, rng, strength)
            ink = degraded(ink, rng) if rng.random() < harshness * lessons.wear else ink
        pictures.append(fitted(ink, NETWORK_SIZE))
    return (torch.from_numpy(np.stack(pictures))[:, None] / 255).contiguous(memory_format=torch.channels_last)


@torch.no_grad()
def _first_centres(
    network: Network, lessons: Lessons, start: Mapping[str, Floats] | None, rng: np.random.Generator
) -> Tensor:
    """Random for a new network; for a trained one, where it already puts each class."""
    centres = torch.randn(len(lessons.class_positions), EMBEDDING) * 0.1
    if start is None:
        return centres
    network.start_from(start, _pictures(lessons, rng.integers(len(lessons.inks), size=512), rng))
    for label in np.unique(lessons.classes).tolist():
        members = rng.choice(np.flatnonzero(lessons.classes == label), 16)
        centres[label] = 2 * network(_pictures(lessons, members, rng)).mean(dim=0)
    return centres
