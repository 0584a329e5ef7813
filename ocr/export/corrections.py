"""Fits a person's text onto the word boxes of a line."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import pairwise

from ocr.export.geometry import Ruler
from ocr.page import Box, Line, Quad, Word
from ocr.script import normalize, reorder, without_marks

_Span = tuple[float, float]


def with_text(line: Line, corrected: str) -> Line:
    """The line as a person has corrected or confirmed it, so with full confidence.

    Words that stay, or are replaced one for one, keep their boxes. The others share the room that is left.
    """
    return fit_words(replace(line, text=normalize(corrected).strip(), confidence=1.0))


def fit_words(line: Line) -> Line:
    """The line with words that spell its text, each as confident as the line."""
    texts, ruler = line.text.split(), Ruler(line.quad)
    kept = _kept_words(line.words, texts)
    quads = {index: word.quad for index, word in kept.items()}
    for run, room in _open_runs(_left_to_right(texts), quads, ruler):
        quads.update(zip(run, _share(ruler, room, [texts[index] for index in run]), strict=True))

    def word_at(index: int, text: str) -> Word:
        old, quad = kept.get(index), quads[index]
        old = old if old and old.quad == quad else None
        if old and old.text == text:
            return replace(old, confidence=line.confidence, alternatives=())
        return Word(text=text, box=old.box if old else Box.around(quad), quad=quad, confidence=line.confidence)

    return replace(line, words=tuple(word_at(index, text) for index, text in enumerate(texts)))


def _kept_words(words: Sequence[Word], texts: list[str]) -> dict[int, Word]:
    """The old word whose place each new word takes, where there is one."""
    old, new = [without_marks(word.text) for word in words], [without_marks(text) for text in texts]
    kept: dict[int, Word] = {}
    for _, old_start, old_end, start, end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if old_end - old_start == end - start:
            kept.update(zip(range(start, end), words[old_start:old_end], strict=True))
    return kept


def _left_to_right(texts: list[str]) -> list[int]:
    owners = [owner for index, text in enumerate(texts) for owner in (*[index] * len(text), None)]
    placed = (owners[position] for position, _ in reorder(" ".join(texts)))
    return list(dict.fromkeys(owner for owner in placed if owner is not None))


def _open_runs(order: list[int], quads: dict[int, Quad], ruler: Ruler) -> list[tuple[list[int], _Span]]:
    """Each run of words without a box, and the room between its neighbours.

    A run with too little room, as when a word is typed where the page has none, takes in its neighbours.
    """
    placed = {index: ruler.span(quad) for index, quad in quads.items()}
    least = min(ruler.height, ruler.length / (len(order) or 1)) / 2
    while True:
        anchors = [-1, *(at for at, index in enumerate(order) if index in placed), len(order)]
        runs, crowded = [], []
        for before, after in pairwise(anchors):
            if run := order[before + 1 : after]:
                start = placed[order[before]][1] if before >= 0 else 0.0
                end = placed[order[after]][0] if after < len(order) else ruler.length
                runs.append((run, (start, end)))
                if end - start < least * len(run):
                    crowded += [order[at] for at in (before, after) if 0 <= at < len(order)][-1:]
        if not crowded:
            return runs
        placed = {index: span for index, span in placed.items() if index not in crowded}


def _share(ruler: Ruler, room: _Span, texts: list[str]) -> list[Quad]:
    """By length, with half a letter's width left on each side of a word that has a neighbour."""
    start, end = room
    lengths = [len(without_marks(text)) or 1 for text in texts]
    lead, trail = 0.5 * (start > 0), 0.5 * (end < ruler.length)
    unit = (end - start) / (sum(lengths) + 0.5 * (len(texts) - 1) + lead + trail)
    quads, at = [], start + lead * unit
    for length in lengths:
        quads.append(ruler.cut(at, at + length * unit))
        at += (length + 0.5) * unit
    return quads
