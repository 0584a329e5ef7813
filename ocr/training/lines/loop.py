"""The resumable training loop."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random

import torch
from torch import Tensor, nn

from ocr.training.lines.batches import batches
from ocr.training.lines.examples import Source
from ocr.training.lines.loss import line_loss
from ocr.training.lines.network import LineNetwork


@dataclass(frozen=True, kw_only=True)
class Schedule:
    steps: int
    rate: float = 3e-3
    cooling: float = 0.6  # the share of the steps over which the rate falls to nothing
    warp: float = 0.6
    seed: int = 0
    report_every: int = 500

    def rate_at(self, step: int) -> float:
        warming = min(100, self.steps / 10)
        return self.rate * min((step + 1) / warming, 1, (self.steps - step) / (self.cooling * self.steps))


# Takes the step, the recent mean loss and the averaged network. It may raise to stop the run, which can be resumed.
Report = Callable[[int, float, LineNetwork], None]


def train(network: LineNetwork, source: Source, schedule: Schedule, checkpoint: Path, report: Report) -> LineNetwork:
    """Continues from `checkpoint` where it exists, and returns a running average of the weights."""
    network.to(memory_format=torch.channels_last).train()
    average: LineNetwork = copy.deepcopy(network).eval()
    optimizer = _Optimizer(network)
    parts = {"network": network, "average": average, "muon": optimizer.muon, "adam": optimizer.adam}
    first = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint, weights_only=True)
        first = saved["step"]
        for name, part in parts.items():
            part.load_state_dict(saved[name])

    losses = []
    stream = batches(source, Random(f"{schedule.seed}/{first}"), warp=schedule.warp)
    for step in range(first + 1, schedule.steps + 1):
        batch = next(stream)
        ink = (torch.from_numpy(batch.ink)[:, None] / 255).contiguous(memory_format=torch.channels_last)
        with torch.autocast("cpu", torch.bfloat16, enabled=_has_fast_bfloat16()):
            logits = network(ink)
        loss = line_loss(logits, batch)
        optimizer.step(loss, schedule.rate_at(step - 1))
        _blend(average, network, weight=max(10 / (step + 9), 0.004))
        losses.append(loss.item())
        if step % schedule.report_every == 0 or step == schedule.steps:
            state = {name: part.state_dict() for name, part in parts.items()}
            torch.save(state | {"step": step}, checkpoint.with_suffix(".partial"))
            checkpoint.with_suffix(".partial").replace(checkpoint)
            report(step, sum(losses) / len(losses), average)
            losses.clear()
    return average


class _Optimizer:
    """Muon for the hidden convolutions, which needs far fewer steps than AdamW alone; AdamW for the rest."""

    def __init__(self, network: LineNetwork) -> None:
        self._network = network
        self._kernels = [weight for weight in network.parameters() if weight.ndim == 4][1:-1]
        self._matrices = [nn.Parameter(_as_matrix(kernel.data)) for kernel in self._kernels]
        rest = [weight for weight in network.parameters() if all(weight is not kernel for kernel in self._kernels)]
        self.muon = torch.optim.Muon(self._matrices, weight_decay=0.05, adjust_lr_fn="match_rms_adamw", ns_steps=4)
        self.adam = torch.optim.AdamW(rest, weight_decay=0.0, betas=(0.9, 0.98), fused=True)

    def step(self, loss: Tensor, rate: float) -> None:
        self._network.zero_grad()
        torch.autograd.backward(loss)
        nn.utils.clip_grad_norm_(self._network.parameters(), 2.0, foreach=True)
        for kernel, matrix in zip(self._kernels, self._matrices, strict=True):
            assert kernel.grad is not None
            matrix.grad = kernel.grad.permute(0, 2, 3, 1).reshape(matrix.shape)
        for optimizer in (self.muon, self.adam):
            optimizer.param_groups[0]["lr"] = rate
            optimizer.step()


def _as_matrix(kernel: Tensor) -> Tensor:
    """A view of a channels-last kernel, so that a step on the matrix moves the kernel."""
    return kernel.permute(0, 2, 3, 1).view(len(kernel), -1)


def _blend(average: LineNetwork, network: LineNetwork, weight: float) -> None:
    for old, new in zip(average.state_dict().values(), network.state_dict().values(), strict=True):
        if old.is_floating_point():
            old.lerp_(new, weight)


def _has_fast_bfloat16() -> bool:
    return bool(torch.cpu._is_avx512_bf16_supported())
