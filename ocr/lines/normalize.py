"""A line image of any size, slope or contrast becomes a straight strip of fixed height."""

from dataclasses import dataclass
from functools import lru_cache

import cv2
import numpy as np

from ocr.arrays import Floats, Grey, Mask

HEIGHT = 40
CLOSER_LOOK = 1.3  # the zoom for a cramped line
_CRAMPED_COLUMNS = 8
CENTRE_ROW = 21.5  # more ink rises above the centre of a line than hangs below it
_SPREADS_IN_HEIGHT = 9.5
_STRETCHES = (0.95, 1.2, 1.7)  # least, usual and most widening, which gives each letter two or three frames
_USUAL_STROKES = 0.054  # crossed in each column at the usual widening
_LEAST_CONTRAST = 24
_MOST_ENLARGEMENT = 5.0
_MOST_WIDTH = 12_000


@dataclass(frozen=True)
class Strip:
    ink: Mask  # HEIGHT rows; 0 is paper and 255 is full ink
    left: float  # the column of the source where the strip starts
    scale: float  # strip columns for each column of the source

    def source_column(self, column: float) -> float:
        return self.left + column / self.scale

    def is_cramped(self, characters: int) -> bool:
        """Vowel marks spread the ink, which makes the letters come out too small."""
        return bool(self.ink.shape[1] < _CRAMPED_COLUMNS * characters)


def normalize_line(grey: Grey, *, zoom: float = 1.0, stretch: float = 1.0) -> Strip | None:
    """None where there is no ink. `zoom` and `stretch` depart from the usual size and width."""
    ink = _ink(grey)
    if ink is None:
        return None
    solid = cv2.threshold(ink, 110, 255, cv2.THRESH_TOZERO)[1]
    left, top, width, height = cv2.boundingRect(solid)
    if min(width, height) < 2:
        return None
    centres, spread = _centre_line(solid[top : top + height, left : left + width])
    scale = min(zoom * HEIGHT / (_SPREADS_IN_HEIGHT * spread), _MOST_ENLARGEMENT)
    columns = min(max(round(width * scale * _STRETCHES[2]), 2), _MOST_WIDTH)
    rows = max(round(ink.shape[0] * scale), 1)
    scaled = _resized(ink[:, left : left + width], columns, rows)
    along = np.linspace(0, len(centres), columns) - 0.5
    centre = (np.interp(along, np.arange(len(centres)), centres) + top + 0.5) * rows / ink.shape[0] - 0.5
    ys = (np.arange(HEIGHT) - CENTRE_ROW).astype(np.float32)[:, None] + centre.astype(np.float32)
    xs = np.arange(columns, dtype=np.float32)[None].repeat(HEIGHT, axis=0)
    widest = cv2.remap(scaled, xs, ys, cv2.INTER_LINEAR)
    columns = max(round(columns * stretch * _widening(widest, zoom) / _STRETCHES[2]), 2)
    return Strip(cv2.resize(widest, (columns, HEIGHT), interpolation=cv2.INTER_AREA), left, columns / width)


def _widening(widest: Mask, zoom: float) -> float:
    """A crowded script crosses the middle of the line more often, and is widened more."""
    least, usual, most = _STRETCHES
    middle = widest[14:26] > 110
    crossings = np.count_nonzero(middle[:, 1:] > middle[:, :-1]) / len(middle)
    # Starting from a word's worth of usual text keeps a very short line from swinging.
    density = (crossings + 100 * _USUAL_STROKES) / (middle.shape[1] * usual / most / zoom + 100)
    return float(min(max(usual * (density / _USUAL_STROKES) ** 0.7, least), most))


def _ink(grey: Grey) -> Mask | None:
    """Stretches the levels so that paper is 0 and the core of a stroke is 255."""
    if grey.size == 0:
        return None
    sample = np.ascontiguousarray(grey[::2, ::2]) if grey.size > 40_000 else grey
    below = np.cumsum(cv2.calcHist([sample], [0], None, [256], [0, 256]), dtype=np.int64)
    dark = below[int(cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)[0])]
    if dark in (0, below[-1]):
        return None
    core, paper = np.searchsorted(below, [0.25 * dark, dark + 0.4 * (below[-1] - dark)])
    if paper - core < _LEAST_CONTRAST:
        return None
    levels = np.clip((paper - np.arange(256)) * 255 / (paper - core), 0, 255)
    return cv2.LUT(grey, levels.astype(np.uint8))


def _centre_line(ink: Mask) -> tuple[Floats, float]:
    """The row of the line's centre at even steps along it, and the ink's mean distance from that curve."""
    height, width = ink.shape
    step = max(height // 6, 1)
    sums = cv2.integral(ink, sdepth=cv2.CV_32S if ink.size < 1 << 23 else cv2.CV_64F)[
        :, [*range(0, width, step), width]
    ]
    mass = np.diff(np.diff(sums, axis=0), axis=1).astype(np.float32)
    rows = np.arange(height, dtype=np.float32)[:, None]
    centres = _fitted(mass, rows, degree=int(width > 3 * height))
    spread = _spread(mass, rows, centres)
    # Pieces of the neighbouring lines lie far from the centre, and must not pull it or shrink the text.
    mass *= np.abs(rows - centres) <= 4.5 * spread
    length = width / spread
    centres = _fitted(mass, rows, degree=0 if length < 35 else 1 if length < 80 else 2 if length < 150 else 3)
    return centres, max(_spread(mass, rows, centres), 0.5)


def _fitted(mass: Floats, rows: Floats, degree: int) -> Floats:
    basis = _powers(mass.shape[1], degree)
    normal = basis.T @ (basis * mass.sum(axis=0)[:, None])
    coefficients = np.linalg.solve(normal + 1e-3 * np.eye(degree + 1), rows[:, 0] @ mass @ basis)
    return np.asarray(basis @ coefficients, np.float32)


@lru_cache(maxsize=512)
def _powers(count: int, degree: int) -> Floats:
    return np.vander(np.linspace(-1, 1, count), degree + 1)


def _spread(mass: Floats, rows: Floats, centres: Floats) -> float:
    return max(float((mass * np.abs(rows - centres)).sum() / max(mass.sum(), 1)), 0.5)


def _resized(ink: Mask, columns: int, rows: int) -> Mask:
    """Halving then interpolating is several times faster than area averaging at an odd ratio, and as smooth."""
    while ink.shape[0] >= 1.7 * rows and ink.shape[1] >= 1.5 * columns and min(ink.shape) >= 2:
        even = cv2.copyMakeBorder(ink, 0, ink.shape[0] % 2, 0, ink.shape[1] % 2, cv2.BORDER_CONSTANT)
        ink = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return cv2.resize(ink, (columns, rows), interpolation=cv2.INTER_LINEAR)
