"""What a recognizer answers."""

from dataclasses import dataclass

from ocr.arrays import Grey
from ocr.script import Position


@dataclass(frozen=True, slots=True)
class Candidate:
    letter: str
    position: Position
    confidence: float  # the chance that it is right, given that the image is one letter


@dataclass(frozen=True, slots=True)
class Recognition:
    candidates: tuple[Candidate, ...]  # likeliest first, each letter once; empty only for a blank
    rejected: bool  # a blank, a scribble or more than one letter
    plausibility: float = 1.0  # the chance that the image is one letter, were letters and junk equally common


@dataclass(frozen=True, eq=False)
class Entry:
    """A prototype, an RBF centre, or a class's ART categories."""

    letter: str
    position: Position
    picture: Grey  # the mean of its samples
    samples: int
    distance: float = 0.0  # from the letter being explained


@dataclass(frozen=True, eq=False)
class Explanation:
    normalized: Grey
    features: Grey
    nearest: tuple[Entry, ...]
