"""Adding an admin's labelled samples, of any alphabet, to a collection."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from django.db import transaction

from ocr.arrays import Grey
from ocr.script import Position
from webapp.samples import pictures
from webapp.samples.models import Collection, Origin, Sample, Status, Writer

_BATCH = 500


@dataclass(frozen=True, eq=False)
class Imported:
    image: Grey
    text: str
    kind: Literal["line", "letter"] = "letter"
    position: Position | None = None  # a letter without one is isolated
    writer: str = ""  # the data set's own id for a writer or a document
    name: str = ""  # its file or row
    writing: Literal["print", "hand", ""] = ""


def add_samples(collection: Collection, items: Iterable[Imported]) -> int:
    """They are accepted as they are. Each batch commits alone, so that a long import never holds up the site."""
    writers = {writer.outside_id: writer for writer in collection.writers.all()}
    added, remaining = 0, iter(items)
    while batch := [(item, pictures.encode(item.image)) for item in islice(remaining, _BATCH)]:
        with transaction.atomic():
            new = sorted({item.writer[:200] for item, _ in batch} - writers.keys())
            created = Writer.objects.bulk_create(Writer(collection=collection, outside_id=name) for name in new)
            writers |= dict(zip(new, created, strict=True))
            Sample.objects.bulk_create(_as_sample(writers[item.writer[:200]], item, png) for item, png in batch)
        added += len(batch)
    return added


def _as_sample(writer: Writer, item: Imported, png: bytes) -> Sample:
    return Sample(
        writer=writer,
        collection_id=writer.collection_id,
        kind=item.kind,
        origin=Origin.IMPORT,
        item_key=item.name[-200:],
        writing=item.writing,
        claimed=item.text,
        text=item.text,
        position=(item.position or "isolated") if item.kind == "letter" else "",
        status=Status.ACCEPTED,
        digest=pictures.digest(png),
        image=png,
    )
