"""Lines from PAGE or ALTO with their scans, from images with a table of labels, or from images with `.gt.txt`."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from pathlib import PurePosixPath

from ocr.arrays import Grey
from ocr.intake.errors import IntakeError
from ocr.training.imports.bundle import Bundle, Upload, open_bundle
from ocr.training.imports.cutting import cut_line
from ocr.training.imports.decoding import decode_text
from ocr.training.imports.errors import MissingColumns
from ocr.training.imports.labels import line_label
from ocr.training.imports.layout import LayoutLine, LayoutPage, read_layout
from ocr.training.imports.pictures import checked_image
from ocr.training.imports.rows import Refusal, Refused, Row, Sample, at_least_one, attempt, split_named
from ocr.training.imports.table import Record, table_rows, tables_in

_LABEL_SUFFIXES = (".gt.txt", ".txt")


def read_lines(upload: Upload) -> Iterator[Row]:
    """`upload` is a ZIP or a folder, or several files, such as a scan and its PAGE file."""
    with open_bundle(upload) as bundle:
        yield from at_least_one(_LineReader(bundle).rows())


class _LineReader:
    def __init__(self, bundle: Bundle) -> None:
        self._bundle = bundle
        self._texts = {name.casefold(): name for name in bundle.ending(".txt")}
        self._used: set[str] = set()
        self._common = bundle.common_folders

    def rows(self) -> Iterator[Row]:
        bundle, tables = self._bundle, self._tables()
        for name in bundle.ending(".xml"):
            yield from self._from_layout(name)
        # A table may also list the pages that layout files have just given line by line.
        tables = {name: [row for row in rows if not self._is_used(row, name)] for name, rows in tables.items()}
        yield from table_rows(bundle, tables, self._used, self._from_image)
        for name in bundle.images:
            if name not in self._used:
                yield attempt(name, partial(self._from_image, name=name, record=Record(line=0)))
        labelled = set(chain.from_iterable(map(self._labels_of, bundle.images)))
        yield from (Refusal(name, "missing_image") for name in bundle.ending(".gt.txt") if name not in labelled)

    def _is_used(self, record: Record, table: str) -> bool:
        with suppress(Refused):
            return self._bundle.find_image(record.file, table) in self._used
        return False

    def _tables(self) -> dict[str, list[Record]]:
        try:
            return tables_in(self._bundle)
        except MissingColumns:
            if self._bundle.ending(".gt.txt", ".xml"):
                return {}  # the labels are elsewhere, and the table is about something else
            raise

    def _from_image(self, source: str, name: str, record: Record) -> Sample:
        label, folders = line_label(record.label or self._text_beside(name)), name.split("/")[:-1]
        split = split_named(record.split or next(filter(split_named, folders), ""))
        named = [folder for folder in folders if folder not in self._common and not split_named(folder)]
        group = record.group or "/".join(named)
        return Sample(
            source=source, image=checked_image(self._bundle.grey(name)), label=label, group=group, split=split
        )

    def _labels_of(self, image: str) -> list[str]:
        """x.gt.txt labels x.png, and also the x.bin.png and x.nrm.png of older tools."""
        stem = image.casefold().rpartition(".")[0]
        stems = stem, stem.removesuffix(".bin").removesuffix(".nrm"), image.casefold()
        return [
            self._texts[key] for suffix in _LABEL_SUFFIXES for stem in stems if (key := stem + suffix) in self._texts
        ]

    def _text_beside(self, image: str) -> str:
        try:
            return next((decode_text(self._bundle.read(name), name) for name in self._labels_of(image)), "")
        except IntakeError as error:
            raise Refused("bad_label_file", error) from error

    def _from_layout(self, name: str) -> Iterator[Row]:
        try:
            pages = read_layout(self._bundle.read(name), name)
        except IntakeError as error:
            yield Refusal(name, "bad_label_file", str(error))
            return
        for page in pages:
            try:
                image = self._scan_of(page, name)
                self._used.add(image)
                scan = self._bundle.grey(image, page.index)
            except Refused as refused:
                yield Refusal(name, refused.code, refused.detail)
                continue
            for line in page.lines:
                yield attempt(f"{name}#{line.key}", partial(_cut_sample, scan, image, page, line))

    def _scan_of(self, page: LayoutPage, name: str) -> str:
        """By the name in the layout file, or else by that file's own: scans get renamed and converted."""
        for written in (page.image, PurePosixPath(name).stem):
            with suppress(Refused):
                return self._bundle.find_image(written, name)
        return self._bundle.find_image(page.image.rpartition(".")[0] or page.image, name)


def _cut_sample(scan: Grey, image: str, page: LayoutPage, line: LayoutLine, source: str) -> Sample:
    label = line_label(line.text)
    return Sample(source=source, image=checked_image(cut_line(scan, page.size, line)), label=label, group=image)
