"""Samples arranged for the network's training."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ocr.arrays import Floats, Integers, Mask
from ocr.letters.ink import find_ink
from ocr.script import POSITIONS
from ocr.training.letters.junk import junk_like
from ocr.training.letters.samples import Sample

BATCH = 128
_JUNK_SHARE = 0.06


@dataclass(frozen=True)
class Lessons:
    inks: Sequence[Mask]
    classes: Integers
    positions: Integers  # of each ink
    class_positions: Integers  # of each class; -1 for junk, which competes in every position
    strengths: Floats  # how far each ink may be distorted
    wear: float  # the share of distorted inks that may also be degraded


def lessons_from(groups: Sequence[tuple[Sequence[Sample], float]], seed: int, wear: float = 1.0) -> Lessons:
    """Each group is samples and how far they may be distorted. Junk made from them is the last class."""
    inked = [
        (s, ink, strength) for samples, strength in groups for s in samples if (ink := find_ink(s.image)) is not None
    ]
    inks, forms = [ink for _, ink, _ in inked], [sample.form for sample, _, _ in inked]
    writers = [sample.writer for sample, _, _ in inked]
    junk = junk_like(inks, forms, writers, int(_JUNK_SHARE * len(inks)), np.random.default_rng(seed))
    labels = {form: label for label, form in enumerate(sorted(set(forms)))}
    return Lessons(
        inks=inks + [ink for ink, _ in junk],
        classes=np.array([labels[form] for form in forms] + [len(labels)] * len(junk)),
        positions=np.array([POSITIONS.index(position) for _, position in [*forms, *junk]]),
        class_positions=np.array([POSITIONS.index(form.position) for form in labels] + [-1]),
        strengths=np.array([strength for _, _, strength in inked] + [0.7] * len(junk)),
        wear=wear,
    )
