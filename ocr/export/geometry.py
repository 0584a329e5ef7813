"""Measures along a line of text, however it is turned on the page."""

import math
from typing import NamedTuple

from ocr.page import Point, Quad


class Ruler(NamedTuple):
    """Distances run from the line's left end to its right, as a reader holds it."""

    quad: Quad

    @property
    def length(self) -> float:
        return math.dist(self.quad[3], self.quad[2])

    @property
    def height(self) -> float:
        return math.dist(self.quad[3], self.quad[0])

    @property
    def direction(self) -> Point:
        (left_x, left_y), (right_x, right_y), length = self.quad[3], self.quad[2], self.length
        return ((right_x - left_x) / length, (right_y - left_y) / length) if length else (1.0, 0.0)

    @property
    def quarter_turns(self) -> int:
        """How far the text is turned clockwise on the page, to the nearest right angle."""
        along_x, along_y = self.direction
        return round(math.atan2(along_y, along_x) / (math.pi / 2)) % 4

    @property
    def baseline(self) -> tuple[Point, Point]:
        """Its left and right ends, estimated: about a third of a line of Arabic hangs below it."""
        top_left, top_right, bottom_right, bottom_left = self.quad
        return _between(bottom_left, top_left, 0.33), _between(bottom_right, top_right, 0.33)

    def span(self, quad: Quad) -> tuple[float, float]:
        (origin_x, origin_y), (along_x, along_y) = self.quad[3], self.direction
        left, right = _between(quad[0], quad[3], 0.5), _between(quad[1], quad[2], 0.5)
        start, end = sorted((x - origin_x) * along_x + (y - origin_y) * along_y for x, y in (left, right))
        return start, end

    def cut(self, start: float, end: float) -> Quad:
        top_left, top_right, bottom_right, bottom_left = self.quad
        first, last = start / (self.length or 1), end / (self.length or 1)
        return (
            _between(top_left, top_right, first),
            _between(top_left, top_right, last),
            _between(bottom_left, bottom_right, last),
            _between(bottom_left, bottom_right, first),
        )


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
