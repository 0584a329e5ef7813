"""Letters from class folders, from images with a table of labels, or from npz."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain

from ocr.intake import limits
from ocr.training.imports.bundle import Bundle, Upload, open_bundle
from ocr.training.imports.labels import is_arabic_letter, letter_and_position, letter_label, position_named
from ocr.training.imports.npz import npz_rows
from ocr.training.imports.pictures import checked_image
from ocr.training.imports.rows import Refusal, Refused, Row, Sample, at_least_one, attempt, split_named
from ocr.training.imports.table import Record, table_rows, tables_in

_WRITER_IN_NAME = re.compile(r"(?<![a-z])(?:writer|user|w)[_-]?\d+", re.IGNORECASE)


def read_letters(upload: Upload) -> Iterator[Row]:
    """`upload` is a ZIP, an npz or a folder, or several files, such as a ZIP of images and its CSV."""
    with open_bundle(upload) as bundle:
        arrays = [npz_rows(bundle.read(name, limits.MAX_ARRAY_BYTES), name) for name in bundle.ending(".npz")]
        tables = tables_in(bundle)
        yield from at_least_one(chain(*arrays, _from_tables(bundle, tables) if tables else _from_folders(bundle)))


def _from_tables(bundle: Bundle, tables: dict[str, list[Record]]) -> Iterator[Row]:
    def sample(source: str, name: str, record: Record) -> Sample:
        letter, position = letter_label(record.label, record.position)
        image, split = checked_image(bundle.grey(name)), split_named(record.split)
        return Sample(source=source, image=image, label=letter, position=position, group=record.group, split=split)

    used: set[str] = set()
    yield from table_rows(bundle, tables, used, sample)
    yield from (Refusal(name, "missing_label") for name in bundle.images if name not in used)


def _from_folders(bundle: Bundle) -> Iterator[Row]:
    for name in bundle.images:
        yield attempt(name, partial(_from_folder, bundle))


def _from_folder(bundle: Bundle, name: str) -> Sample:
    """The folders on an image's path name its letter, and perhaps its position, split and writer, in any order."""
    *folders, file = name.split("/")
    common = bundle.common_folders
    position_text = next(filter(position_named, folders), "")
    split = split_named(next(filter(split_named, folders), ""))
    others = [
        folder
        for folder in folders
        if not (position_named(folder) or split_named(folder) or (folder in common and not _likeness(folder)))
    ]
    if not others:
        raise Refused("missing_label")
    label = max(reversed(others), key=_likeness)
    others.remove(label)
    letter, position = letter_label(label, position_text)
    writers = [folder for folder in others if folder not in common] or _WRITER_IN_NAME.findall(file)[:1]
    image = checked_image(bundle.grey(name))
    return Sample(source=name, image=image, label=letter, position=position, group="/".join(writers), split=split)


def _likeness(folder: str) -> int:
    """How surely the folder is named for a letter: writers are often numbered, so a digit counts least."""
    letter, position = letter_and_position(folder)
    return 2 * is_arabic_letter(letter) + (position is not None) + (len(letter) == 1) * (1 + letter.isalpha())
