"""Accuracy against samples, as coordinates for a template to draw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from webapp.samples.models import Measurement

_LEFT, _RIGHT, _TOP, _BOTTOM = 48, 610, 14, 190
_TICKS = 4


@dataclass(frozen=True)
class Chart:
    points: list[tuple[int, int, Measurement]]
    grown: str  # a polyline's points
    alone: str  # the same for the version without any samples
    x_ticks: list[tuple[int, int]]  # place and value
    y_ticks: list[tuple[int, int]]


def chart_of(measurements: Sequence[Measurement]) -> Chart:
    """Of one or more measurements, newest first. Of those with equally many samples, the newest is drawn."""
    shown = sorted({each.samples: each for each in reversed(measurements)}.values(), key=lambda each: each.samples)
    percents = [percent for each in shown for percent in (each.percent, each.percent_before)]
    y_step = max(1, math.ceil((math.ceil(max(percents)) - math.floor(min(percents))) / _TICKS))
    lowest = min(math.floor(min(percents)), 100 - _TICKS * y_step)
    magnitude: int = 10 ** max(0, len(str(shown[-1].samples // _TICKS)) - 1)
    x_step = max(1, math.ceil(shown[-1].samples / _TICKS / magnitude)) * magnitude

    def x(samples: int) -> int:
        return round(_LEFT + (_RIGHT - _LEFT) * samples / (_TICKS * x_step))

    def y(percent: float) -> int:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (percent - lowest) / (_TICKS * y_step))

    start = f"{_LEFT},{y(shown[0].percent_before)}"
    return Chart(
        points=[(x(each.samples), y(each.percent), each) for each in shown],
        grown=" ".join([start, *(f"{x(each.samples)},{y(each.percent)}" for each in shown)]),
        alone=" ".join([start, *(f"{x(each.samples)},{y(each.percent_before)}" for each in shown)]),
        x_ticks=[(x(tick * x_step), tick * x_step) for tick in range(_TICKS + 1)],
        y_ticks=[(y(lowest + tick * y_step), lowest + tick * y_step) for tick in range(_TICKS + 1)],
    )
