"""An alphabet is data: for each position, the letters that take it."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ocr.letters.errors import BadLabelError
from ocr.script import POSITIONS, TATWEEL, Position, normalize

_LONGEST_LETTER = 16


class Form(NamedTuple):
    """One class: a letter in one position."""

    letter: str
    position: Position

    @property
    def joins_previous(self) -> bool:
        return self.position in ("medial", "final")

    @property
    def joins_next(self) -> bool:
        return self.position in ("initial", "medial")

    @property
    def shown(self) -> str:
        """The letter with its joining strokes, as a prompt shows it."""
        return TATWEEL * self.joins_previous + self.letter + TATWEEL * self.joins_next


def checked_position(position: object) -> Position:
    for known in POSITIONS:
        if position == known:
            return known
    raise BadLabelError(f"{position!r} is not a position. Use one of: {', '.join(POSITIONS)}.", label=position)


def checked_form(letter: object, position: object) -> Form:
    text = normalize(letter).strip() if isinstance(letter, str) else ""
    if not 0 < len(text) <= _LONGEST_LETTER or not text.isprintable():
        raise BadLabelError(f"{letter!r} is not a letter: 1 to {_LONGEST_LETTER} printable characters.", label=letter)
    return Form(text, checked_position(position))


def alphabet(letters: Mapping[str, str]) -> tuple[Form, ...]:
    """The forms of, say, `{"isolated": "A B C"}`."""
    return tuple(checked_form(letter, position) for position, row in letters.items() for letter in row.split())


ARABIC = alphabet(json.loads(Path(__file__).with_name("arabic.json").read_text("utf-8")))
