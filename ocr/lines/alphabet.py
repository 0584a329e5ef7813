"""What a line network writes: for each character a symbol, and an accent that finishes it.

An accent is the letter's vowel marks, a closing tatweel (هـ), or the Eastern form of a digit. Keeping it apart lets a
transcription that omits marks or types ٣ as 3 teach the symbols alone, and keeps marks out of the language model.
"""

import re
import string
import unicodedata
from functools import cache

from ocr.script import EASTERN_DIGITS, SALUTATION, TATWEEL, VOWEL_MARKS, WESTERN_DIGITS, normalize, to_visual

BLANK = 0
ARABIC_LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىيپچڤگ"
LATIN_LETTERS = string.ascii_letters + "éè"
PUNCTUATION = ".,:;!?،؛؟()[]{}«»\"'-/%*+=&@#_$•×<>°"
LEFT_BRACKETS, RIGHT_BRACKETS = "([{«", ")]}»"
SYMBOLS = "\0 " + ARABIC_LETTERS + SALUTATION + WESTERN_DIGITS + LATIN_LETTERS + PUNCTUATION
SPACE = SYMBOLS.index(" ")
DIGITS = frozenset(map(SYMBOLS.index, WESTERN_DIGITS))

_SHADDA = "\u0651"
_EASTERN = "eastern"
_DOUBLED = (unicodedata.normalize("NFC", _SHADDA + mark) for mark in "\u064b\u064c\u064d\u064e\u064f\u0650\u0670")
ACCENTS = ("", _EASTERN, TATWEEL, *VOWEL_MARKS, *_DOUBLED)
PLAIN, EASTERN = 0, 1

_TO_EASTERN = dict(zip(WESTERN_DIGITS + "%", EASTERN_DIGITS + "٪", strict=True))
_TO_WESTERN = {eastern: western for western, eastern in _TO_EASTERN.items()}
_LOOKALIKES = str.maketrans(
    dict(zip("۰۱۲۳۴۵۶۷۸۹–—−“”„‘’﴾﴿ٱکی٫٬٭", EASTERN_DIGITS + '---"""\'\')(اكي,,*', strict=True)) | {"…": "..."}
)
_STRETCH = re.compile(f"(?<=[{ARABIC_LETTERS}{VOWEL_MARKS}]){TATWEEL}+(?=[{ARABIC_LETTERS}{VOWEL_MARKS}])")
_TATWEEL_AS_DASH = re.compile(f"(?<![{ARABIC_LETTERS}{VOWEL_MARKS}{TATWEEL}]){TATWEEL}+")
_CHARACTER = re.compile(f"(.)([{VOWEL_MARKS}{TATWEEL}]*)")
_SYMBOL_INDEX = {symbol: index for index, symbol in enumerate(SYMBOLS) if index != BLANK}
_ACCENT_INDEX = {accent: index for index, accent in enumerate(ACCENTS)}


def simplified(text: str) -> str:
    """The text as a network would write it: single spaces, no stretching, one spelling for lookalikes."""
    visible = "".join(character for character in normalize(text) if unicodedata.category(character) != "Cf")
    return " ".join(_TATWEEL_AS_DASH.sub("-", _STRETCH.sub("", visible.translate(_LOOKALIKES))).split())


def is_writable(text: str) -> bool:
    return all(_TO_WESTERN.get(base, base) in _SYMBOL_INDEX for base, _ in _CHARACTER.findall(text))


def encode(text: str) -> tuple[list[int], list[int]]:
    """The symbols and accents of a line from left to right. Characters outside the alphabet are left out."""
    symbols, accents = [], []
    for base, marks in _CHARACTER.findall(to_visual(simplified(text))):
        if (symbol := _SYMBOL_INDEX.get(_TO_WESTERN.get(base, base))) is not None:
            symbols.append(symbol)
            accents.append(EASTERN if base in _TO_WESTERN else _ACCENT_INDEX.get(marks, PLAIN))
    return symbols, accents


@cache
def spell(symbol: int, accent: int) -> str:
    """One character with its accent; an accent that the symbol cannot take is dropped."""
    base = SYMBOLS[symbol]
    if accent == EASTERN:
        return _TO_EASTERN.get(base, base)
    return base + ACCENTS[accent] if base in ARABIC_LETTERS else base
