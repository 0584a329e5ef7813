"""The result of a reading: Page > Block > Line > Word > Glyph.

Coordinates are pixels of the page image as it was given, however the engine turned it to read it.
Text is NFC and in logical order, and so are the children of each node. Confidence runs from 0 to 1.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, NamedTuple

from ocr.script import Position

FORMAT = 1

Point = tuple[float, float]
# Top left, top right, bottom right and bottom left of the text as a reader holds it, so it also gives the slope.
Quad = tuple[Point, Point, Point, Point]
BlockKind = Literal["paragraph", "heading", "footnote", "table", "verse", "margin"]


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(math.floor(min(xs)), math.floor(min(ys)), math.ceil(max(xs)), math.ceil(max(ys)))

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def corners(self) -> Quad:
        return (self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)


@dataclass(frozen=True, kw_only=True)
class Glyph:
    text: str
    box: Box
    confidence: float
    position: Position
    alternatives: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Word:
    text: str
    box: Box
    quad: Quad
    confidence: float
    alternatives: tuple[str, ...] = ()  # other readings, likeliest first
    glyphs: tuple[Glyph, ...] = ()  # from the letters engine only


@dataclass(frozen=True, kw_only=True)
class Line:
    text: str
    box: Box
    quad: Quad
    confidence: float
    words: tuple[Word, ...] = ()
    writing: Literal["print", "hand"] = "print"


@dataclass(frozen=True, kw_only=True)
class Block:
    """A paragraph, or another run of lines that belong together."""

    lines: tuple[Line, ...]
    kind: BlockKind = "paragraph"

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def box(self) -> Box:
        return Box.around(corner for line in self.lines for corner in line.box.corners)

    @property
    def confidence(self) -> float:
        return _mean_confidence(self.lines)


@dataclass(frozen=True, kw_only=True)
class Page:
    width: int
    height: int
    blocks: tuple[Block, ...] = ()
    turn: int = 0  # clockwise degrees, a multiple of 90, that set the page upright
    skew: float = 0.0  # further clockwise degrees that level its lines
    models: tuple[str, ...] = ()  # the versions that read it

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(line for block in self.blocks for line in block.lines)

    @property
    def text(self) -> str:
        return "\n\n".join(block.text for block in self.blocks)

    @property
    def confidence(self) -> float:
        return _mean_confidence(self.lines)

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, **asdict(self)}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Page":
        blocks = (Block(lines=tuple(map(line_from_dict, b["lines"])), kind=b["kind"]) for b in data["blocks"])
        return cls(
            width=data["width"],
            height=data["height"],
            blocks=tuple(blocks),
            turn=data["turn"],
            skew=data["skew"],
            models=tuple(data["models"]),
        )


def line_from_dict(data: dict[str, Any]) -> Line:
    return Line(**_typed(data, words=tuple(map(word_from_dict, data["words"]))))


def word_from_dict(data: dict[str, Any]) -> Word:
    return Word(**_typed(data, glyphs=tuple(Glyph(**_typed(glyph)) for glyph in data["glyphs"])))


def _typed(data: dict[str, Any], **children: object) -> dict[str, Any]:
    """JSON turns every tuple into a list; this turns them back."""
    fields = data | children | {"box": Box(*data["box"])}
    if "quad" in data:
        fields["quad"] = tuple(map(tuple, data["quad"]))
    if "alternatives" in data:
        fields["alternatives"] = tuple(data["alternatives"])
    return fields


def _mean_confidence(lines: Sequence[Line]) -> float:
    length = sum(len(line.text) for line in lines)
    return sum(line.confidence * len(line.text) for line in lines) / length if length else 0.0
