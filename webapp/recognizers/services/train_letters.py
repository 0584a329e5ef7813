"""Trains a letter recognizer, and measures its learning curve."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import cast

from ocr.letters.errors import TrainingError
from ocr.script import Position
from ocr.training.letters import Progress, Sample, train_recognizer
from webapp.recognizers.services.run import Run
from webapp.samples.pictures import decode

_CURVE_SIZES = (27, 9, 3, 1)  # divisors of the largest set that the curve trains on
_MOST_FOR_CURVE = 6000
_MOST_WATCHED = 1000


def train_letters(run: Run) -> bytes:
    options = run.version.options
    samples = [Sample(decode(m.png), m.label, cast(Position, m.position), str(m.writer)) for m in run.members]
    retrains_network = options["features"] == "network" and options["epochs"] > 0
    start = 0.0 if retrains_network else 0.5 * min(1, _MOST_FOR_CURVE / max(len(samples), 1))
    if not retrains_network:
        _plot_by_samples(run, samples, start)
    plotted = -1.0

    def tell(progress: Progress) -> None:
        nonlocal plotted
        if progress.loss is not None and progress.done >= plotted + 0.01:
            run.plot(progress.done, percent=round(100 * progress.done), loss=progress.loss)
            plotted = progress.done
        run.tell(start + (1 - start) * progress.done)

    recognizer = train_recognizer(samples, options, seed=run.seed, progress=tell)
    if (accuracy := recognizer.info["validation_accuracy"]) is not None:
        run.version.validation_error = 100 * (1 - accuracy)
        if not retrains_network and len(samples) > 2 * _MOST_FOR_CURVE:
            run.plot(1, samples=len(samples), error=run.version.validation_error)
    return recognizer.to_bytes()


def _plot_by_samples(run: Run, samples: Sequence[Sample], share_of_run: float) -> None:
    """A method that takes no steps has a curve all the same: its errors as it is given more samples."""

    def tell(end: float, progress: Progress) -> None:
        run.tell(end * (1 + 2 * progress.done) / 3)  # the last size ended at a third of this

    kept, watched = ([samples[index] for index in side] for side in run.held_back(0.15))
    for divisor in _CURVE_SIZES if watched else ():
        some, done = kept[: min(len(kept), _MOST_FOR_CURVE) // divisor], share_of_run / divisor
        with suppress(TrainingError):  # too few to learn from
            recognizer = train_recognizer(some, run.version.options, seed=run.seed, progress=partial(tell, done))
            images, letters, positions, _ = zip(*watched[:_MOST_WATCHED], strict=True)
            answers = recognizer.recognize_many(images, positions, top=1)
            right = sum(c.letter == letter for a, letter in zip(answers, letters, strict=True) for c in a.candidates)
            run.plot(done, samples=len(some), error=100 * (1 - right / len(letters)))
