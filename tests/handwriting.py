"""Letters in many hands, as strokes, pictures and filled-in tables."""

import random

import cv2
import numpy as np

from ocr.letters import draw_strokes
from tests.pen import BEH, DAL, JEEM, TEH_DOTS

MAGHREBI_QAF = [  # its one dot makes it look like ف
    [(84, 44), (74, 46), (68, 39), (73, 29), (83, 30), (87, 42), (85, 60), (72, 70), (45, 72), (30, 64), (28, 48)],
    [(77, 16)],
]
SHAPES = {"ب": BEH, "ت": [BEH[0], *TEH_DOTS], "ج": JEEM, "د": DAL, "ق": MAGHREBI_QAF}
CELL, MARGIN = 90, 70


def strokes(letter, seed):
    """No two seeds write it alike."""
    jitter = random.Random(f"{letter}{seed}").uniform
    return [[[x + jitter(-3, 3), y + jitter(-3, 3)] for x, y in stroke] for stroke in SHAPES[letter]]


def picture(letter, seed):
    return draw_strokes(strokes(letter, seed))


def ruled_table(rows, columns, rule=3):
    page = np.full((rows * CELL + 2 * MARGIN, columns * CELL + 2 * MARGIN), 255, np.uint8)
    for row, column in np.ndindex(rows, columns):
        corner = np.array([column, row]) * CELL + MARGIN
        cv2.rectangle(page, corner.tolist(), (corner + CELL).tolist(), 0, rule)
    return page


def write(page, row, column, pen_strokes):
    """Points are in hundredths of the cell, and may lie outside it."""
    for stroke in pen_strokes:
        points = ((np.array([*stroke, stroke[-1]]) / 100 + [column, row]) * CELL + MARGIN).astype(np.int32)
        cv2.polylines(page, [points], False, 30, 3 if len(stroke) > 1 else 6, cv2.LINE_AA)


def table_of(letters, columns):
    """A row for each letter."""
    page = ruled_table(len(letters), columns)
    for row, column in np.ndindex(len(letters), columns):
        write(page, row, column, strokes(letters[row], column))
    return page
