"""A read line in its place, and the ways in which several of them fall into rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ocr.page import Box, Line


@dataclass(frozen=True, kw_only=True, eq=False)
class Piece:
    """A line, or one cell or half of a line. Its place is in the coordinates of the layout."""

    line: Line
    left: float
    right: float
    left_y: float  # the height of its middle at each end
    right_y: float
    size: float

    @property
    def y(self) -> float:
        return (self.left_y + self.right_y) / 2

    @property
    def width(self) -> float:
        return self.right - self.left


Pieces = Sequence[Piece]


def span(pieces: Pieces) -> tuple[float, float]:
    return min(piece.left for piece in pieces), max(piece.right for piece in pieces)


def usual_size(pieces: Pieces) -> float:
    """The mean by length, since a short line's own size says little."""
    return sum(piece.size * piece.width for piece in pieces) / sum(piece.width for piece in pieces)


def columns_of(pieces: Pieces) -> list[list[Piece]]:
    """From right to left, parted wherever a vertical line passes between all pieces."""
    columns: list[list[Piece]] = []
    edge = np.inf
    for piece in sorted(pieces, key=lambda piece: -piece.right):
        # Columns of a warped page overlap a little.
        slack = min(0.6 * piece.size, piece.width / 4)
        if piece.right - slack < edge:
            columns.append([])
        columns[-1].append(piece)
        edge = min(edge, piece.left + slack)
    return columns


def rows_of(pieces: Pieces) -> list[list[Piece]]:
    """From top to bottom, each from right to left."""
    rows: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda piece: piece.y):
        row = next((row for row in rows[:-3:-1] if _continues(row, piece)), None)
        if row is None:
            rows.append([piece])
        else:
            row.append(piece)
    return [sorted(row, key=lambda piece: -piece.right) for row in rows]


def rules_across(pieces: Pieces, rules: Sequence[Box]) -> list[float]:
    """The heights of the horizontal rules that span the pieces and have some of them on each side."""
    left, right = span(pieces)
    top, bottom = min(piece.y for piece in pieces), max(piece.y for piece in pieces)
    spanning = (rule for rule in rules if min(rule.right, right) - max(rule.left, left) > 0.9 * (right - left))
    return sorted(y for rule in spanning if top < (y := (rule.top + rule.bottom) / 2) < bottom)


def _continues(row: Pieces, piece: Piece) -> bool:
    nearest = min(row, key=lambda other: max(other.left - piece.right, piece.left - other.right))
    first, second = sorted((nearest, piece), key=lambda piece: piece.left)
    size = max(first.size, second.size)
    is_beside = first.right - second.left < min(1.5 * size, first.width / 2, second.width / 2)
    return is_beside and abs(first.right_y - second.left_y) < 0.7 * size
