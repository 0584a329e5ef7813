"""Where lines lie on a scan, relative to one another."""

import hashlib
from collections.abc import Sequence

from ocr.export.geometry import Ruler
from ocr.page import Point, Quad

_MIDDLE_BAND = 0.4  # line heights; the centres of neighbouring lines can reach into a tall line's edges


def as_quad(corners: Sequence[Sequence[float]]) -> Quad:
    first, second, third, fourth = ((round(float(x), 1), round(float(y), 1)) for x, y in corners)
    return first, second, third, fourth


def key_of(quad: Quad) -> str:
    """A machine's line is named by its place, so it keeps its name through readings that find it there again."""
    return hashlib.sha256(repr(as_quad(quad)).encode()).hexdigest()[:12]


def centre(quad: Quad) -> Point:
    return sum(x for x, _ in quad) / 4, sum(y for _, y in quad) / 4


class Place:
    """A line's own frame, in which its text runs level."""

    def __init__(self, quad: Quad) -> None:
        ruler = Ruler(quad)
        self.length, self.height, self.quarter_turns = ruler.length, ruler.height, ruler.quarter_turns
        self._centre, self._direction = centre(quad), ruler.direction

    def holds(self, point: Point, slack: float = 0) -> bool:
        """`slack` lengthens each end, in line heights."""
        right, down = self._offset(point)
        return abs(right) <= self.length / 2 + slack * self.height and abs(down) <= _MIDDLE_BAND * self.height

    def distance(self, point: Point) -> float:
        """A step sideways counts for more, since it may cross into another column."""
        right, down = self._offset(point)
        return 4 * max(0.0, abs(right) - self.length / 2) + abs(down)

    def is_read_before(self, point: Point) -> bool:
        right, down = self._offset(point)
        return down > 0 if abs(down) > self.height / 2 else right < 0

    def _offset(self, point: Point) -> Point:
        (along_x, along_y), x, y = self._direction, point[0] - self._centre[0], point[1] - self._centre[1]
        return x * along_x + y * along_y, y * along_x - x * along_y
