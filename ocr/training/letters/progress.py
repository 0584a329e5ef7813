"""How a training run tells of its progress, and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ocr.letters.errors import TrainingCancelledError

Stage = Literal["network", "features", "calibration", "classifier", "done"]


@dataclass(frozen=True)
class Progress:
    stage: Stage
    done: float  # of the whole run, from 0 to 1
    loss: float | None = None  # while the network trains


@dataclass(frozen=True)
class Reporter:
    progress: Callable[[Progress], None] | None
    cancelled: Callable[[], bool] | None

    def tell(self, news: Progress) -> None:
        if self.cancelled and self.cancelled():
            raise TrainingCancelledError("The training was cancelled.")
        if self.progress:
            self.progress(news)

    def stage(self, stage: Stage, start: float, end: float) -> Callable[[float], None]:
        """A callback for a stage that takes the run from `start` to `end`."""
        return lambda share: self.tell(Progress(stage, start + share * (end - start)))
