"""Where a snapshot's samples can come from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from webapp.recognizers.models import Import, Kind, Snapshot
from webapp.recognizers.services.imports import UNNAMED_TEST_WRITER
from webapp.samples.models import Origin, Sample, Status

CONTRIBUTED, CORRECTED, SYNTHETIC = "contributed", "corrected", "synthetic"


class Source(NamedTuple):
    key: str
    name: str
    samples: int | None  # None for what is rendered on demand


@dataclass(frozen=True)
class Found:
    png: bytes
    label: str
    position: str
    writer: str  # or the document; a sample with neither is a group of its own
    original_id: int | None = None  # of a sample that its giver may withdraw
    is_marked_for_test: bool = False
    is_named: bool = True


def available(kind: str) -> list[Source]:
    return [
        Source(CONTRIBUTED, _("Contributed handwriting"), _given(kind, CONTRIBUTED).count()),
        Source(CORRECTED, _("Corrections that owners have offered"), _given(kind, CORRECTED).count()),
        *(Source(batch.source, batch.name, batch.sample_count) for batch in _imports(kind)),
        Source(SYNTHETIC, _("Synthetic, rendered from fonts"), None),
    ]


def found_in(source: str, snapshot: Snapshot) -> Iterator[Found]:
    if source in (CONTRIBUTED, CORRECTED):
        columns = "pk", "image", "text", "position", "writer__alias", "source_key", "writer__is_test"
        for pk, png, text, position, alias, document, is_test in _given(snapshot.kind, source).values_list(*columns):
            yield Found(bytes(png), text, position, document if source == CORRECTED else str(alias), pk, is_test)
    for batch in (batch for batch in _imports(snapshot.kind) if batch.source == source):
        samples, marked = Sample.objects.filter(collection=batch.collection).order_by("pk"), set(batch.test_writers)
        rows = samples.values_list("image", "text", "position", "writer__outside_id", "digest")
        for png, text, position, writer, digest in rows:
            is_named = writer not in ("", UNNAMED_TEST_WRITER)
            group = f"{source}/{writer}" if is_named else digest
            yield Found(bytes(png), text, position, group, None, writer in marked, is_named)


def _imports(kind: str) -> QuerySet[Import]:
    return Import.objects.filter(kind=kind, is_accepted=True).exclude(finished_at=None).defer("preview")


def _given(kind: str, source: str) -> QuerySet[Sample]:
    samples = Sample.objects.filter(status=Status.ACCEPTED, collection=None).order_by("pk")
    samples = samples.filter(origin=Origin.OFFER) if source == CORRECTED else samples.exclude(origin=Origin.OFFER)
    return (
        samples.filter(kind="letter") if kind == Kind.LETTERS else samples.filter(kind="line", writing__in=[kind, ""])
    )
