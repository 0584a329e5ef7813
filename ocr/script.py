"""The Arabic script: marks, joining, positions, and logical and visual order."""

import re
import unicodedata
from itertools import pairwise
from typing import Literal

Position = Literal["isolated", "initial", "medial", "final"]
POSITIONS: tuple[Position, ...] = ("isolated", "initial", "medial", "final")

TATWEEL = "\u0640"
SALUTATION = "\ufdfa"
VOWEL_MARKS = "\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670"
WESTERN_DIGITS = "0123456789"
EASTERN_DIGITS = "٠١٢٣٤٥٦٧٨٩"

_JOINS_BOTH_WAYS = frozenset("بتثجحخسشصضطظعغفقكلمنهيىئپچڤگکی" + TATWEEL)
_JOINS_BACKWARDS = _JOINS_BOTH_WAYS | frozenset("اأإآٱدذرزژوؤة")
_NO_MARKS = str.maketrans("", "", VOWEL_MARKS)
_PRESENTATION_FORM = re.compile("[\ufb50-\ufd3d\ufd50-\ufdf9\ufdfb-\ufdff\ufe70-\ufefc]")

_MIRRORED = str.maketrans("()[]{}<>«»", ")(][}{><»«")
_LATIN = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"
_ARABIC = "\u0621-\u064a\u066e-\u06d3\ufdfa"
_DIGIT = "0-9٠-٩۰-۹"
_NUMBER = f"[{_DIGIT}]+(?:[.,:/،٫٬][{_DIGIT}]+)*"
_NEUTRAL = f"[^{_LATIN}{_ARABIC}{_DIGIT}؟؛()\\[\\]]"
_IN_BRACKETS = f"(?:[{_LATIN}0-9]|{_NEUTRAL})*[{_LATIN}0-9]{_NEUTRAL}*"
_LATIN_RUN = f"[0-9]*[{_LATIN}](?:{_NEUTRAL}*(?:[{_LATIN}]|[0-9]%?|\\({_IN_BRACKETS}\\)|\\[{_IN_BRACKETS}\\]))*"
_RIGHT_TO_LEFT_PIECE = re.compile(f"({_LATIN_RUN}|{_NUMBER})|.[{VOWEL_MARKS}{TATWEEL}]*", re.DOTALL)
_ARABIC_RUN = re.compile(f"[{_ARABIC}](?:[^{_LATIN}]*[{_ARABIC}{_DIGIT}])?[{VOWEL_MARKS}{TATWEEL}]*")
_ONLY_ARABIC_LETTERS = re.compile("[\u0621-\u063a\u0641-\u064a ]*")
_LATIN_LETTER = re.compile(f"[{_LATIN}]")
_ARABIC_LETTER = re.compile(f"[{_ARABIC}]")


def normalize(text: str) -> str:
    """NFC, with presentation forms other than ﷺ spelled as ordinary letters."""
    spelled = _PRESENTATION_FORM.sub(lambda form: unicodedata.normalize("NFKC", form[0]), text)
    return unicodedata.normalize("NFC", spelled)


def without_marks(text: str) -> str:
    return text.translate(_NO_MARKS)


def joins_next(letter: str) -> bool:
    return letter[-1:] in _JOINS_BOTH_WAYS


def joins_previous(letter: str) -> bool:
    return letter[:1] in _JOINS_BACKWARDS


def position_from_joins(*, previous: bool, following: bool) -> Position:
    if previous:
        return "medial" if following else "final"
    return "initial" if following else "isolated"


def positions(text: str) -> list[Position]:
    """The position that each character of an unvowelled text takes."""
    joined = [False, *(joins_next(a) and joins_previous(b) for a, b in pairwise(text)), False]
    return [position_from_joins(previous=joined[i], following=joined[i + 1]) for i in range(len(text))]


def is_right_to_left(text: str) -> bool:
    """Judged by counting letters, so that a line and its visual order agree on it."""
    return 3 * len(_ARABIC_LETTER.findall(text)) >= len(_LATIN_LETTER.findall(text))


def reorder(text: str) -> list[tuple[int, str]]:
    """Each character in the other order (visual for logical, and the reverse), with its index in `text`.

    Unicode defines no way back from visual order, so both ways share one rule: numbers and Latin runs keep
    their order, marks and tatweel stay after their letter, and all else is reversed and mirrored.
    """
    if is_right_to_left(text):
        return _reversed(text, 0, len(text))
    characters = list(enumerate(text))
    for run in _ARABIC_RUN.finditer(text):
        characters[run.start() : run.end()] = _reversed(text, *run.span())
    return characters


def to_visual(logical: str) -> str:
    """The characters of one line as they stand on the page from left to right."""
    if _ONLY_ARABIC_LETTERS.fullmatch(logical):
        return logical[::-1]
    return "".join(character for _, character in reorder(logical))


def to_logical(visual: str) -> str:
    return to_visual(visual)


def _reversed(text: str, start: int, end: int) -> list[tuple[int, str]]:
    pieces = list(_RIGHT_TO_LEFT_PIECE.finditer(text, start, end))
    return [
        character
        for piece in reversed(pieces)
        for character in enumerate(piece[1] or piece[0].translate(_MIRRORED), piece.start())
    ]
