"""Label tables: CSV or TSV, as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

from ocr.intake.sniff import IMAGE_SUFFIXES
from ocr.script import normalize
from ocr.training.imports.bundle import WORKBOOKS, Bundle
from ocr.training.imports.decoding import decode_text
from ocr.training.imports.errors import BrokenTable, MissingColumns, SpreadsheetFile
from ocr.training.imports.labels import position_named, trimmed
from ocr.training.imports.rows import Refused, Row, Sample, attempt

# Each column's names, the most telling first, without case, spaces or underscores.
_COLUMNS = {
    "file": "file filename filepath path image imagename imagefile imagepath img ملف الملف اسمالملف صورة الصورة",
    "label": "letter character char text transcription groundtruth gt label class حرف الحرف نص النص التسمية",
    "position": "position pos form موضع الموضع موقع الموقع",
    "group": "writer writerid author document doc book group كاتب الكاتب الوثيقة الكتاب",
    "split": "split set قسم القسم",
}
_DELIMITERS = "\t,;؛|"
_MOST_TITLE_ROWS = 30


@dataclass(frozen=True, kw_only=True)
class Record:
    line: int
    file: str = ""
    label: str = ""
    position: str = ""
    group: str = ""
    split: str = ""
    overflows: bool = False


def read_table(data: bytes, name: str) -> list[Record]:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise SpreadsheetFile(file=name)
    text = decode_text(data, name)
    delimiter, start, columns, width = _layout(text.split("\n", _MOST_TITLE_ROWS)[:_MOST_TITLE_ROWS], name)
    records = []
    for line, cells in _rows(text, delimiter, start, name):
        fields = {column: cells[index] for column, index in columns.items() if index < len(cells)}
        is_comment = not any(cells[1:]) and "".join(cells).startswith("#")
        if any(cells) and not is_comment and _named_columns(cells) != columns:
            records.append(Record(line=line, overflows=any(cells[width:]), **fields))
    return records


def tables_in(bundle: Bundle) -> dict[str, list[Record]]:
    """A table without the needed columns is an error only where there is no other: data sets come with notes."""
    tables, faults = {}, []
    names = bundle.ending(".csv", ".tsv", ".tab", "labels.txt") or bundle.ending(*WORKBOOKS)
    for name in names:
        try:
            tables[name] = read_table(bundle.read(name), name)
        except MissingColumns as fault:
            faults.append(fault)
    if faults and not tables:
        raise faults[0]
    return tables


def table_rows(
    bundle: Bundle, tables: dict[str, list[Record]], used: set[str], make: Callable[[str, str, Record], Sample]
) -> Iterator[Row]:
    """`make` is given a row's source, its image's name and its record. The images are added to `used`."""

    def sample(table: str, record: Record, source: str) -> Sample:
        image = bundle.find_image(record.file, table)
        if image in used:
            raise Refused("duplicate", record.file)
        used.add(image)
        if record.overflows:
            raise Refused("extra_cells")
        return make(source, image, record)

    for table, records in tables.items():
        for record in records:
            yield attempt(f"{table}:{record.line}", partial(sample, table, record))


def _layout(lines: list[str], name: str) -> tuple[str, int, dict[str, int], int]:
    """The delimiter, the index of the first line of data, each column's place, and the number of columns."""
    for index, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            cells = _cells(line, delimiter)
            columns = _named_columns(cells)
            if "file" in columns and "label" in columns:
                return delimiter, index + 1, columns, len(cells)
            if columns := _unnamed_columns(cells):
                above = _cells(lines[index - 1], delimiter) if index else []
                if sum(map(bool, above)) > 2 or _named_columns(above).keys() - {"file", "label"}:
                    raise MissingColumns(file=name)  # a header of other columns, so the order cannot be assumed
                return delimiter, index, columns, len(cells)
    raise MissingColumns(file=name)


def _named_columns(cells: list[str]) -> dict[str, int]:
    names = [re.sub(r"[\W_]", "", normalize(cell).casefold()) for cell in cells]
    places = {
        column: [names.index(name) for name in known.split() if name in names] for column, known in _COLUMNS.items()
    }
    return {column: found[0] for column, found in places.items() if found}


def _unnamed_columns(cells: list[str]) -> dict[str, int]:
    """Without a header: a file and its label, and perhaps then a position and a writer."""
    is_image = [cell.lower().endswith(tuple(IMAGE_SUFFIXES)) for cell in cells]
    if is_image == [False, True]:
        return {"label": 0, "file": 1}
    if is_image == [True, False] or (len(cells) in (3, 4) and is_image[0] and position_named(cells[2])):
        return {column: index for index, column in enumerate(islice(_COLUMNS, len(cells)))}
    return {}


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        cells = line.split(delimiter)
    return [trimmed(cell) for cell in cells]


def _rows(text: str, delimiter: str, start: int, name: str) -> Iterator[tuple[int, list[str]]]:
    lines = islice(io.StringIO(text), start, None)
    if delimiter == "\t":
        # Scripts write TSV without quoting, so a quotation mark must not swallow the rows after it.
        yield from enumerate((_cells(line.rstrip("\n"), delimiter) for line in lines), start + 1)
        return
    # Spaces after a closing quotation mark are harmless, but a strict reader refuses them.
    tidy = (re.sub(f'" +(?=[{delimiter}\n]|$)', '"', line) if line.count('"') % 2 == 0 else line for line in lines)
    reader, first = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True), start + 1
    try:
        for cells in reader:
            yield first, [trimmed(cell) for cell in cells]
            first = start + reader.line_num + 1
    except csv.Error as error:
        raise BrokenTable(file=name, line=first) from error
