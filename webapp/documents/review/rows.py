"""A line as the editor shows it: the machine's reading, and what a person has made of it."""

from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from ocr.export import with_text
from ocr.page import BlockKind, Line, Page, Quad, Word
from webapp.documents.models import Correction
from webapp.documents.review.letters import with_letters

_ALWAYS_DOUBTED, _NEVER_DOUBTED = 0.5, 0.9
_DOUBTED_SHARE = 0.15


@dataclass(frozen=True)
class Row:
    key: str
    machine: Line
    block: int = 0
    kind: BlockKind = "paragraph"
    correction: Correction | None = None
    doubt_below: float = _ALWAYS_DOUBTED

    @property
    def text(self) -> str:
        return self.correction.text if self.correction and self.correction.text is not None else self.machine.text

    @property
    def quad(self) -> Quad:
        return self.machine.quad

    @property
    def version(self) -> int:
        return self.correction.version if self.correction else 0

    @property
    def confirmed(self) -> bool:
        return bool(self.correction and self.correction.confirmed)

    @property
    def words(self) -> tuple[Word, ...]:
        """The machine's, with the letters that were checked."""
        return with_letters(self.machine.words, self.correction.letters) if self.correction else self.machine.words

    @property
    def corrected(self) -> Line:
        if self.correction is None or self.correction.text is None:
            return self.machine
        return with_text(replace(self.machine, words=self.words), self.text)

    @property
    def doubt_count(self) -> int:
        """Doubtful words that still stand as the machine read them."""
        if self.confirmed:
            return 0
        words = self.words
        matcher = SequenceMatcher(None, [word.text for word in words], self.text.split(), autojunk=False)
        return sum(sum(map(self.doubts, words[at : at + size])) for at, _, size in matcher.get_matching_blocks())

    def doubts(self, word: Word) -> bool:
        return word.confidence < self.doubt_below


def doubt_threshold(reading: Page) -> float:
    """Marks a page's least confident words. A fixed threshold would mark most of a hard page, which tells nothing."""
    confidences = sorted(word.confidence for line in reading.lines for word in line.words) or [0.0]
    return min(max(confidences[int(_DOUBTED_SHARE * len(confidences))], _ALWAYS_DOUBTED), _NEVER_DOUBTED)
