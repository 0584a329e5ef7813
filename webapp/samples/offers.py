"""Recognitions that their owner has put into the validation queue, under the open licence."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from django.db import transaction
from django.db.models import QuerySet

from ocr.arrays import Grey
from ocr.script import Position
from webapp.accounts.models import User
from webapp.samples import consent, pictures
from webapp.samples.errors import RefusedError
from webapp.samples.labels import checked_label
from webapp.samples.models import Origin, Sample, Writer
from webapp.samples.withdrawal import withdraw

_BATCH = 500


@dataclass(frozen=True, eq=False)
class Offered:
    key: str  # names it within its source
    image: Grey
    text: str
    kind: Literal["line", "letter"] = "line"
    position: Position | None = None
    confidence: float = 0.0
    writing: Literal["print", "hand", ""] = ""


def offer(owner: User, source_key: str, items: Iterable[Offered]) -> int:
    """Returns how many of the items are now on offer. Blanks, duplicates and impossible labels are left out.

    An item replaces the source's earlier one with its key, and keeps that one's votes if nothing has changed.
    """
    writer = consent.writer_of(owner)
    offered = {item.key: _as_sample(writer, source_key, item) for item in items}
    keys = list(offered)
    with transaction.atomic():
        return sum(
            _replace(offered_from(owner, source_key), {key: offered[key] for key in keys[start : start + _BATCH]})
            for start in range(0, len(keys), _BATCH)
        )


def take_back(owner: User, source_key: str) -> int:
    return withdraw(offered_from(owner, source_key))


def offered_from(owner: User, source_key: str) -> QuerySet[Sample]:
    return Sample.objects.filter(writer__user=owner, origin=Origin.OFFER, source_key=source_key)


def _replace(earlier: QuerySet[Sample], offered: dict[str, Sample | None]) -> int:
    kept = {
        key
        for key, *old in earlier.filter(item_key__in=offered).values_list("item_key", "digest", "claimed", "position")
        if (new := offered[key]) and old == [new.digest, new.claimed, new.position]
    }
    withdraw(earlier.filter(item_key__in=offered.keys() - kept))
    fresh = {sample.digest: sample for key, sample in offered.items() if sample and key not in kept}
    known = set(Sample.objects.filter(digest__in=fresh).values_list("digest", flat=True))
    return len(kept) + len(Sample.objects.bulk_create(fresh[digest] for digest in fresh if digest not in known))


def _as_sample(writer: Writer, source_key: str, item: Offered) -> Sample | None:
    position = (item.position or "isolated") if item.kind == "letter" else ""
    if digest := pictures.ink_digest(item.image):
        with suppress(RefusedError):
            label = checked_label(item.kind, item.text, position)
            return Sample(
                writer=writer,
                kind=item.kind,
                origin=Origin.OFFER,
                source_key=source_key,
                item_key=item.key,
                writing=item.writing,
                claimed=label,
                text=label,
                position=position,
                confidence=item.confidence,
                digest=digest,
                image=pictures.encode(item.image),
            )
    return None
