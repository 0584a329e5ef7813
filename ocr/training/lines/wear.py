"""What ink, paper, scanners and line finders do to a line. All images here are ink: 0 is paper."""

from functools import cache
from random import Random

import cv2
import numpy as np

from ocr.arrays import Floats, Grey, Mask


@cache
def _noise_bank() -> Floats:
    return np.random.default_rng(0).standard_normal((512, 4096), np.float32)


def noise(shape: tuple[int, ...], grain: float, random: Random) -> Floats:
    """A random field of about unit strength whose features are `grain` pixels across."""
    bank = _noise_bank()
    rows, columns = (min(int(side / grain) + 2, most) for side, most in zip(shape, bank.shape, strict=True))
    top, left = random.randint(0, bank.shape[0] - rows), random.randint(0, bank.shape[1] - columns)
    smoothing = cv2.INTER_CUBIC if grain > 6 else cv2.INTER_LINEAR
    return cv2.resize(bank[top : top + rows, left : left + columns], shape[::-1], interpolation=smoothing)


def warped(ink: Mask, random: Random, *waves: tuple[float, float]) -> Mask:
    """Moves pixels along smooth random fields, each given as (grain, strength) in pixels."""
    grid: Floats = np.indices(ink.shape, np.float32)
    ys, xs = grid[0], grid[1]
    for grain, strength in waves:
        xs += strength * noise(ink.shape, grain, random)
        ys += strength * noise(ink.shape, grain, random)
    return cv2.remap(ink, xs, ys, cv2.INTER_LINEAR)


def slanted(ink: Mask, shear: float, slope: float) -> Mask:
    height, width = ink.shape
    across, down = abs(shear) * height, abs(slope) * width
    matrix = np.array([[1, shear, across * (shear < 0)], [slope, 1, down * (slope < 0)]], np.float32)
    return cv2.warpAffine(ink, matrix, (int(width + across) + 1, int(height + down) + 1))


def with_neighbours(ink: Mask, size: float, random: Random) -> Mask:
    """The tails of the line above and the tips of the line below, as a rectangular cut leaves them."""
    _, top, _, height = cv2.boundingRect(ink)
    if height < 0.4 * size:
        return ink
    body, result = ink[top : top + height, ::-1], ink.copy()
    for above in (True, False):
        if random.random() < 0.65:
            depth = int(height * random.uniform(0.08, 0.24))
            piece = np.roll(body[height - depth :] if above else body[:depth], random.randrange(ink.shape[1]), axis=1)
            gap = int(size * random.uniform(-0.1, 0.2))
            start = int(np.clip(top - gap - depth if above else top + height + gap, 0, len(ink) - depth))
            np.maximum(result[start : start + depth], piece, out=result[start : start + depth])
    return result


def with_rule(ink: Mask, size: float, random: Random, *, offset: float) -> Mask:
    """A solid or dotted rule, `offset` text sizes under the densest row."""
    row = int(ink.sum(axis=1).argmax() + offset * size)
    rule, width = np.zeros_like(ink), ink.shape[1]
    start, end = (0, width) if random.random() < 0.6 else sorted(random.randrange(width) for _ in range(2))
    thickness = max(round(size * random.uniform(0.015, 0.05)), 1)
    cv2.line(rule, (start, row), (end, row + random.randint(-2, 2)), random.randint(70, 255), thickness)
    if random.random() < 0.2:
        rule[:, np.arange(width) // random.randint(2, 5) % 2 == 0] = 0
    return np.maximum(ink, rule)


def inked(ink: Mask, size: float, random: Random, *, roughness: float) -> Mask:
    """Ink that spreads or starves unevenly, with ragged edges."""
    blurred = cv2.GaussianBlur(ink, (0, 0), max(size * random.uniform(0.008, 0.024), 0.4)).astype(np.float32)
    # Measured against the strokes' own strength, so that a hairline font does not vanish.
    strength = cv2.mean(blurred, (ink > 127).astype(np.uint8))[0] or 255
    unevenness = 0.16 * noise(ink.shape, size / 16, random) + 0.12 * noise(ink.shape, size / 2, random)
    level = blurred * (1 + roughness * unevenness) - strength * random.uniform(0.32, 0.8)
    return np.asarray(np.clip(level * random.choice((2, 4, 30)) + 128, 0, 255) * (blurred > 8), np.uint8)


def scanned(ink: Mask, size: float, random: Random) -> Grey:
    """The line as a file holds it: at some resolution, and either binarized or on noisy, uneven paper."""
    if random.random() < 0.15:
        ink = ink.copy()
        for _ in range(random.randint(1, 2 + int(ink.shape[1] / size))):
            centre = random.randrange(ink.shape[1]), random.randrange(ink.shape[0])
            cv2.circle(ink, centre, int(size * random.uniform(0, 0.04)), random.randint(120, 255), -1)
    scale = min(random.uniform(13, 28) / size, 1) if random.random() < 0.25 else 1
    if scale < 1 and min(ink.shape) > 8:
        ink = cv2.resize(ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    kind = random.random()
    if kind < 0.3 and scale * size > 22:
        return cv2.threshold(ink, random.randint(70, 130), 255, cv2.THRESH_BINARY_INV)[1]
    if kind < 0.65:
        return 255 - ink
    depth = random.uniform(0.35, 0.85)
    grey = random.uniform(215, 250) - depth * ink * (1 + random.uniform(0, 0.15) * noise(ink.shape, size, random))
    if random.random() < 0.3:
        grey -= depth * random.uniform(0.05, 0.3) * cv2.blur(np.roll(ink[:, ::-1], random.randint(-9, 9), 0), (3, 3))
    grey += depth * random.uniform(0, 14) * noise(ink.shape, random.uniform(1, 2.5), random)
    page = np.clip(grey, 0, 255).astype(np.uint8)
    if random.random() < 0.4:
        packed = cv2.imencode(".jpg", page, (cv2.IMWRITE_JPEG_QUALITY, random.randint(20, 80)))[1]
        return np.asarray(cv2.imdecode(packed, cv2.IMREAD_GRAYSCALE))
    return page
