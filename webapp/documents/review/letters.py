"""Single letters that a person has confirmed or corrected. Each is known by its box on the scan."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from re import finditer
from typing import Any

from ocr.page import Glyph, Word
from ocr.script import normalize

Letter = dict[str, Any]  # box, text and position


def merged(earlier: Sequence[Letter], later: Sequence[Letter]) -> list[Letter]:
    return list({tuple(letter["box"]): dict(letter) for letter in (*earlier, *later)}.values())


def with_letters(words: tuple[Word, ...], letters: Sequence[Letter]) -> tuple[Word, ...]:
    checked = {tuple(letter["box"]): letter for letter in letters}

    def glyph_of(glyph: Glyph) -> Glyph:
        letter = checked.get(glyph.box)
        return replace(glyph, text=letter["text"], position=letter["position"], confidence=1.0) if letter else glyph

    def word_of(word: Word) -> Word:
        glyphs = tuple(map(glyph_of, word.glyphs))
        if glyphs == word.glyphs:
            return word
        text = normalize("".join(glyph.text for glyph in glyphs))
        return replace(word, glyphs=glyphs, text=text, confidence=min(glyph.confidence for glyph in glyphs))

    return tuple(map(word_of, words))


def respelled(text: str, before: Sequence[Word], after: Sequence[Word]) -> str:
    """The text with its words' new spelling. A word that the person has typed over is left as they typed it."""
    tokens = list(finditer(r"\S+", text))
    matcher = SequenceMatcher(None, [word.text for word in before], [token[0] for token in tokens], autojunk=False)
    pairs = [(after[a + n], tokens[b + n]) for a, b, size in matcher.get_matching_blocks() for n in range(size)]
    for word, token in reversed(pairs):
        text = text[: token.start()] + word.text + text[token.end() :]
    return text
