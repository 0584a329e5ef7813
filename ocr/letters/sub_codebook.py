"""The classifier of one position, with the names of its classes and a picture of each entry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ocr.arrays import Floats, Mask
from ocr.letters.classifiers.base import Classifier
from ocr.letters.forms import Form
from ocr.letters.normalize import fitted
from ocr.letters.options import RecognizerOptions
from ocr.letters.results import Entry

THUMBNAIL = 32
EVERY_POSITION = "all"  # the key of the only codebook, where the options ask for one


@dataclass(frozen=True, eq=False)
class SubCodebook:
    forms: tuple[Form, ...]
    classifier: Classifier
    pictures: Mask

    def entry(self, index: int, distance: float = 0.0) -> Entry:
        form = self.forms[self.classifier.entry_labels[index]]
        return Entry(
            form.letter, form.position, 255 - self.pictures[index], int(self.classifier.entry_counts[index]), distance
        )


Books = Mapping[str, SubCodebook]


def book_name(form: Form, options: RecognizerOptions) -> str:
    return form.position if options.codebooks == 4 else EVERY_POSITION


def books_for(books: Books, position: str | None) -> list[SubCodebook]:
    """The position's own sub-codebook, or all of them if it is unknown or has none."""
    return [books[position]] if position and position in books else list(books.values())


def scored(books: Books, vectors: Floats, position: str | None) -> tuple[list[Form], Floats]:
    chosen = books_for(books, position)
    return [form for book in chosen for form in book.forms], np.hstack([b.classifier.scores(vectors) for b in chosen])


def thumbnails(inks: Sequence[Mask]) -> Mask:
    return np.stack([fitted(ink, THUMBNAIL) for ink in inks])
