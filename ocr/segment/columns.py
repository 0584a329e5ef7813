"""Whether text that stands side by side is read down, as columns, or across, as verses and tables are."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import median

from ocr.page import Box
from ocr.script import TATWEEL, without_marks
from ocr.segment.pieces import Pieces, rows_of, span

_LAST_LETTER = re.compile(r"([ء-ي])[^ء-ي]*$")
_WORDS_IN_HALF_A_VERSE = 7


def are_separate(right: Pieces, left: Pieces, vertical_rules: Sequence[Box]) -> bool:
    """Whether two neighbouring columns are each read to their end."""
    fewer, more = sorted((rows_of(right), rows_of(left)), key=len)
    rows = rows_of([*right, *left])
    paired = len(fewer) + len(more) - len(rows)
    beside = sum(more[0][0].y - row[0].size < row[0].y < more[-1][0].y + row[0].size for row in fewer)
    if beside >= 2 and paired < 0.6 * beside:
        return True
    if not (beside and _is_prose(right) and _is_prose(left)):
        return False
    return not is_verse(rows) and (len(fewer) >= 4 or has_rule_between(right, left, vertical_rules))


def is_verse(rows: Sequence[Pieces]) -> bool:
    """Rows of two halves of one width, which rhyme, or else are short and have no paragraph's indent or end."""
    verses = [row for row in rows if len(row) == 2]
    verses = [(a, b) for a, b in verses if min(a.width, b.width) > 0.7 * max(a.width, b.width)]
    if len(verses) < max(1, 0.6 * len(rows)):
        return False
    words = median(len(half.line.words) for verse in verses for half in verse)
    if not 2.5 <= words <= 1.5 * _WORDS_IN_HALF_A_VERSE:
        return False
    endings = [(_last_letter(first.line.text), _last_letter(second.line.text)) for first, second in verses]
    one_rhyme = Counter(second for _, second in endings).most_common(1)[0][1]
    couplets = sum(first == second for first, second in endings)
    if max(one_rhyme, couplets) >= max(3, 0.6 * len(verses)):
        return True
    return words <= _WORDS_IN_HALF_A_VERSE and len(rows) - 2 <= len(verses) <= 8


def has_rule_between(right: Pieces, left: Pieces, vertical_rules: Sequence[Box]) -> bool:
    slack = right[0].size
    start, end = span(left)[1] - slack, span(right)[0] + slack
    middle = median(piece.y for piece in right)
    return any(rule.right > start and rule.left < end and rule.top < middle < rule.bottom for rule in vertical_rules)


def _is_prose(column: Pieces) -> bool:
    """Most of its text is in lines of several words that fill its width."""
    left, right = span(column)
    rows = rows_of(column)
    words = [sum(len(piece.line.words) for piece in row) for row in rows]
    full = sum(
        count for row, count in zip(rows, words, strict=True) if count >= 4 and _width(row) > 0.65 * (right - left)
    )
    return len(rows) >= 2 and full > 0.5 * sum(words)


def _width(row: Pieces) -> float:
    return sum(piece.width for piece in row)


def _last_letter(text: str) -> str:
    found = _LAST_LETTER.search(without_marks(text).replace(TATWEEL, ""))
    return found[1] if found else ""
