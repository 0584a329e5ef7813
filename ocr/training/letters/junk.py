"""What a recognizer must reject: scribbles, and two letters in one piece."""

from collections.abc import Sequence

import cv2
import numpy as np

from ocr.arrays import Floats, Mask
from ocr.letters.forms import Form
from ocr.letters.ink import binary, find_ink, trimmed
from ocr.letters.strokes import draw_strokes
from ocr.script import Position, position_from_joins

# Joined, these read as one letter: lam-alef, and teeth that make a seen.
_ONE_LETTER_WHEN_JOINED = {("ل", alef) for alef in "اأإآ"} | {(a, b) for a in "بتثنيئ" for b in "ىن"}


def scribble(rng: np.random.Generator) -> Mask:
    """Zigzags, loops or crossed lines."""
    kind = rng.integers(4)
    strokes: list[Floats]
    if kind == 0:
        strokes = [rng.random((rng.integers(7, 24), 2))]
    elif kind == 1:
        strokes = [rng.random((2, 2)) for _ in range(rng.integers(5, 11))]
    elif kind == 2:
        knots = rng.random((rng.integers(9, 26), 2))
        strokes = [cv2.resize(knots, (2, 200), interpolation=cv2.INTER_CUBIC)]
    else:
        phase = np.linspace(0, rng.uniform(4, 9) * 2 * np.pi, 240)
        swing = np.column_stack([np.cos(phase + rng.uniform(0, 3)), np.sin(phase)]) * rng.uniform(0.1, 0.6, 2)
        strokes = [swing * rng.uniform(0.6, 1, 9).repeat(27)[:240, None] + np.outer(phase / phase[-1], rng.random(2))]
    ink = find_ink(draw_strokes([stroke.tolist() for stroke in strokes], int(rng.integers(48, 96))))
    return scribble(rng) if ink is None else ink


def joined(first: Mask, second: Mask) -> Mask:
    """`second` to the left of `first`, with the ends of their strokes meeting."""
    leaves, enters = _edge_row(first[:, :2]), _edge_row(second[:, -2:])
    above = max(leaves, enters)
    height = above + max(len(first) - leaves, len(second) - enters)
    parts = (second, above - enters), (first, above - leaves)
    return np.hstack([np.pad(ink, ((top, height - top - len(ink)), (0, 0))) for ink, top in parts])


def junk_like(
    inks: Sequence[Mask], forms: Sequence[Form], writers: Sequence[str], count: int, rng: np.random.Generator
) -> list[tuple[Mask, Position]]:
    """A quarter scribbles, and the rest pairs of one writer's letters, each with the position that it would take."""
    by_writer: dict[str, list[int]] = {}
    for index, writer in enumerate(writers):
        by_writer.setdefault(writer, []).append(index)
    is_cursive = any(form.joins_next for form in forms) and any(form.joins_previous for form in forms)
    positions = sorted({form.position for form in forms})
    junk = [(scribble(rng), positions[index % len(positions)]) for index in range(count // 4)]
    for first in rng.integers(len(inks), size=count * 20).tolist():
        if len(junk) == count:
            break
        fellows = by_writer[writers[first]]
        second = fellows[rng.integers(len(fellows))]
        a, b = forms[first], forms[second]
        if (is_cursive and not (a.joins_next and b.joins_previous)) or (a.letter, b.letter) in _ONE_LETTER_WHEN_JOINED:
            continue
        pair = trimmed(joined(inks[first], inks[second]))
        if pair is not None:
            position = position_from_joins(previous=a.joins_previous, following=b.joins_next)
            junk.append((pair, position if position in positions else a.position))
    return junk


def _edge_row(columns: Mask) -> int:
    rows = np.flatnonzero(binary(np.ascontiguousarray(columns)).any(axis=1))
    return int(rows[-1]) if rows.size else len(columns) - 1
