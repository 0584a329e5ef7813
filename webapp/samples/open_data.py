"""The accepted samples as an open data set: a ZIP that names no account."""

import io
import json
import zipfile
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from webapp.samples import consent
from webapp.samples.models import Kind, Sample, Status

FORMAT = 1
_BATCH = 500
_COLUMNS = ("file", "text", "position", "writer", "split", "origin")
_README = f"""\
# Arabic writing given to Warraq

Format {FORMAT}. Each label was settled by two agreeing votes or by an admin.

- `letters/labels.tsv` and `lines/labels.tsv` list the images, with tabs and no quoting.
- A line's text is in the `.gt.txt` file beside its image. Text is UTF-8, NFC, in logical order.
- `writer` is a random id for one contributor. No writer is in both `train` and `test`.
- `origin` is `screen`, `drawing` or `paper` for a contributor's own hand. It is `offer` for a piece of a document
  that they offered, which may be print or another person's hand.
- What was written on screen has a `.json` file: strokes of [x, y, milliseconds] points, with y downwards.
"""
_LICENCE = f"""\
These samples are licensed by their contributors under {consent.LICENCE_NAME}:
{consent.LICENCE_URL}

Credit them as "Warraq contributors".
"""


def published() -> QuerySet[Sample]:
    """Imported samples are under other people's terms, so they stay out."""
    return Sample.objects.filter(status=Status.ACCEPTED, writer__licence=consent.LICENCE)


def zip_chunks() -> Iterator[bytes]:
    """It is made as it is sent."""
    outlet = _Outlet()
    with zipfile.ZipFile(outlet, "w") as archive:
        for name, content in _files():
            # A bare ZipInfo has a fixed date, which says nothing of when anybody wrote.
            method = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), content, method)
            yield outlet.drain()
    yield outlet.drain()


def _files() -> Iterator[tuple[str, bytes | str]]:
    yield from (("README.md", _README), ("LICENSE.txt", _LICENCE))
    rows: dict[str, list[tuple[str, ...]]] = {kind: [_COLUMNS] for kind in Kind.values}
    for sample in _each_published():
        stem, writer, is_line = sample.key.hex, sample.writer, sample.kind == Kind.LINE
        yield f"{sample.kind}s/{stem}.png", bytes(sample.image)
        if sample.strokes:
            yield f"{sample.kind}s/{stem}.json", json.dumps(sample.strokes, separators=(",", ":"))
        if is_line:  # never in the table, where a spreadsheet could take it for a formula
            yield f"lines/{stem}.gt.txt", sample.text + "\n"
        text, split = "" if is_line else sample.text, "test" if writer.is_test else "train"
        rows[sample.kind].append((f"{stem}.png", text, sample.position, f"w{writer.alias.hex}", split, sample.origin))
    for kind, table in rows.items():
        yield f"{kind}s/labels.tsv", "".join("\t".join(row) + "\n" for row in table)


def _each_published() -> Iterator[Sample]:
    """In short queries, so that a slow download holds no transaction open."""
    samples = published().select_related("writer").order_by("pk")
    ids = list(samples.values_list("pk", flat=True))
    for start in range(0, len(ids), _BATCH):
        yield from samples.filter(pk__in=ids[start : start + _BATCH])


class _Outlet(io.RawIOBase):
    def __init__(self) -> None:
        self._held = bytearray()

    def write(self, data: Any) -> int:
        self._held += data
        return len(data)

    def drain(self) -> bytes:
        held, self._held = bytes(self._held), bytearray()
        return held
