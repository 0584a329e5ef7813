"""Lays corrections over a reading, which may have cut the page into other lines than the one that was corrected.

A correction hides the machine's words that lie in its place, and stands where the first of them stood.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ocr.export.geometry import Ruler
from ocr.page import Box, Line, Page, Word, line_from_dict
from webapp.documents.models import Correction
from webapp.documents.review.order import insert_by_place
from webapp.documents.review.places import Place, as_quad, centre, key_of
from webapp.documents.review.rows import Row

_SLACK = 0.3  # line heights by which two readings may disagree about where a line ends


def overlay(reading: Page, corrections: Sequence[Correction]) -> list[Row]:
    read = [
        Row(key_of(line.quad), line, index, block.kind)
        for index, block in enumerate(reading.blocks)
        for line in block.lines
    ]
    if not corrections:
        return read
    by_key = {correction.key: correction for correction in corrections}
    waiting = {correction.key: correction for correction in corrections if correction.has_effect}
    claims = _Claims(list(waiting.values()), {row.key for row in read})
    rows = []
    for row in read:
        for owner, part in claims.parts_of(row):
            if owner is None:
                rows.append(replace(part, correction=by_key.get(part.key)))
            elif waiting.pop(owner.key, None) and not owner.deleted:
                rows.append(replace(part, key=owner.key, machine=_reading_for(owner, part.machine), correction=owner))
    for correction in waiting.values():
        if not correction.deleted:
            insert_by_place(rows, row_of(correction))
    return rows


def row_of(correction: Correction) -> Row:
    """With the reading that is stored in it."""
    return Row(correction.key, line_from_dict(correction.machine), correction=correction)


class _Claims:
    def __init__(self, corrections: Sequence[Correction], keys_read: set[str]) -> None:
        self._exact = {correction.key: correction for correction in corrections if correction.key in keys_read}
        drawn = [(each, Place(as_quad(each.quad)), 0.0) for each in corrections if each.quad and not each.deleted]
        moved = [each for each in corrections if each.origin and each.key not in keys_read]
        self._places = drawn + [(each, Place(as_quad(each.origin)), _SLACK) for each in moved]

    def parts_of(self, row: Row) -> Iterator[tuple[Correction | None, Row]]:
        """The line in runs of words, each with the correction that hides it, if any does."""
        if row.key in self._exact or not self._places or not row.machine.words:
            yield self._exact.get(row.key), row
            return
        turns = Ruler(row.quad).quarter_turns
        for owner, run in groupby(row.machine.words, lambda word: self._owner(word, turns)):
            if owner is None or owner.key not in self._exact:
                words = tuple(run)
                part = row.machine if words == row.machine.words else _part(row.machine, words)
                yield owner, replace(row, key=key_of(part.quad), machine=part)

    def _owner(self, word: Word, quarter_turns: int) -> Correction | None:
        point = centre(word.quad)
        for correction, place, slack in self._places:
            # Junk that was deleted from a page read the wrong way up must not hide the page read rightly.
            turned = (place.quarter_turns - quarter_turns) % (4 if correction.deleted else 2)
            if not turned and place.holds(point, slack):
                return correction
        return None


def _part(line: Line, words: tuple[Word, ...]) -> Line:
    ruler = Ruler(line.quad)
    ends = [end for word in words for end in ruler.span(word.quad)]
    quad = as_quad(ruler.cut(min(ends), max(ends)))
    return replace(line, text=" ".join(word.text for word in words), words=words, quad=quad, box=Box.around(quad))


def _reading_for(correction: Correction, current: Line) -> Line:
    """The newest reading of its place, unless that is of a part of it, or the person has worked on the older one."""
    stored = line_from_dict(correction.machine)
    if correction.quad or correction.letters:
        return stored
    now, then = Place(current.quad), Place(stored.quad)
    is_same_line = now.quarter_turns == then.quarter_turns and abs(now.length - then.length) < then.height
    return current if is_same_line else stored
