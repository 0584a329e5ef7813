"""A `fuzzy-art` recognizer as one C99 file for a small device."""

import textwrap
from collections.abc import Iterable
from pathlib import Path
from string import Template

from ocr.letters.classifiers.fuzzy_art import CHOICE_BIAS, FuzzyArt
from ocr.letters.errors import NotSupportedError
from ocr.letters.recognizer import Recognizer
from ocr.letters.sub_codebook import SubCodebook
from ocr.script import POSITIONS

_EXPORTABLE = {
    "features": "ratios",
    "classifier": "fuzzy-art",
    "normalization": "binary",
    "size": 0,
    "principal_axis": False,
}


def export_c(recognizer: Recognizer) -> str:
    """The source. It includes no header, allocates nothing and calls no library."""
    options = recognizer.options.to_json()
    for name, needed in _EXPORTABLE.items():
        if options[name] != needed:
            message = f"Only the fuzzy-art preset's method exports to C: {name} must be {needed}, not {options[name]}."
            raise NotSupportedError(message, option=name)
    books, letters = recognizer._model.books, list(dict.fromkeys(form.letter for form in recognizer.forms))
    template = Template(Path(__file__).with_name("fuzzy_art.c.in").read_text("utf-8"))
    return template.substitute(
        choice_bias=CHOICE_BIAS,
        letter_count=len(letters),
        letters=_listed('"' + "".join(f"\\{byte:03o}" for byte in letter.encode()) + '"' for letter in letters),
        categories="\n".join(_categories(name, book, letters) for name, book in books.items()),
        book_count=len(books),
        books=",\n".join(_book(name, book) for name, book in books.items()),
    )


def _categories(name: str, book: SubCodebook, letters: list[str]) -> str:
    art = _art(book)
    owners = [letters.index(form.letter) for form in book.forms]
    rows = zip(art.category_labels.tolist(), art.weights.T.tolist(), strict=True)
    body = "".join(f"    {{{owners[label]}, {{{','.join(map(str, weights))}}}}},\n" for label, weights in rows)
    return f"static const struct category {name}_categories[] = {{\n{body}}};\n"


def _book(name: str, book: SubCodebook) -> str:
    art = _art(book)
    position = next((number for number, known in enumerate(POSITIONS) if known == name), -1)
    low, span = (_listed(value.hex() for value in array.tolist()) for array in (art.low, art.span))
    return f"    {{{position}, {len(art.category_labels)}, {name}_categories, {{\n{low}}}, {{\n{span}}}}}"


def _art(book: SubCodebook) -> FuzzyArt:
    assert isinstance(book.classifier, FuzzyArt)
    return book.classifier


def _listed(items: Iterable[str]) -> str:
    return textwrap.fill(
        ", ".join(items),
        116,
        initial_indent=" " * 8,
        subsequent_indent=" " * 8,
        break_on_hyphens=False,
        break_long_words=False,
    )
