"""How votes, or an admin, decide a sample."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from django.db import transaction
from django.db.models import QuerySet

from webapp.accounts.models import User
from webapp.samples.labels import checked_label
from webapp.samples.models import Growth, Kind, Origin, Sample, Status, Verdict, Vote

AGREEING_VOTES = 2
MOST_VOTES = 3


def open_to_votes() -> QuerySet[Sample]:
    """Never a draft, which is private, or an import."""
    return Sample.objects.exclude(status=Status.DRAFT).exclude(origin=Origin.IMPORT)


def locked(samples: QuerySet[Sample]) -> QuerySet[Sample]:
    """Call it in a transaction. Two last votes at once would otherwise each miss the other on PostgreSQL."""
    return samples.select_related("writer").select_for_update(of=["self"]).defer("image", "strokes").order_by("pk")


def label_of(sample: Sample, verdict: str, text: str) -> str:
    """The label that a verdict stands for. Empty where it turns the sample down."""
    if verdict == Verdict.OTHER:
        return checked_label(sample.kind, text, sample.position)
    return sample.claimed if verdict == Verdict.RIGHT else ""


@transaction.atomic
def settle(admin: User, samples: QuerySet[Sample], verdict: str, text: str = "") -> int:
    """An admin's word is final, even on their own samples, so that a site of one person works."""
    chosen = list(locked(samples & open_to_votes()))
    for sample in chosen:
        label = label_of(sample, verdict, text)
        # An admin may wave samples through, so only those that the machine reads alike are fit to measure voters.
        _decide(sample, Status.ACCEPTED if label else Status.REJECTED, label, sure=True, admin=admin)
    return len(chosen)


@transaction.atomic
def recount(samples: QuerySet[Sample]) -> None:
    """Decides them afresh from the votes that count now, so a voter who stops counting never did."""
    undecided = samples.filter(settled_by=None)
    chosen, labels = list(locked(undecided)), defaultdict(list)
    votes = Vote.objects.filter(sample__in=undecided, voter__counts=True, asked="").exclude(verdict=Verdict.SKIP)
    for sample_id, label in votes.order_by("pk").values_list("sample", "text"):
        labels[sample_id].append(label)
    for sample in chosen:
        _decide(sample, *_outcome(labels[sample.pk]), sure=len(set(labels[sample.pk])) == 1)


def _outcome(labels: Sequence[str]) -> tuple[Status, str]:
    tally: Counter[str] = Counter()
    for label in labels:
        tally[label] += 1
        if tally[label] == AGREEING_VOTES:
            return Status.ACCEPTED if label else Status.REJECTED, label
    return Status.DISPUTED if len(labels) >= MOST_VOTES else Status.PENDING, ""


def _decide(sample: Sample, status: Status, label: str, *, sure: bool, admin: User | None = None) -> None:
    text, is_letter = label or sample.claimed, status == Status.ACCEPTED and sample.kind == Kind.LETTER
    is_known = is_letter and sure and text == sample.claimed == sample.guess
    if (status, text, is_known, admin) == (sample.status, sample.text, sample.is_known, None):
        return
    joined = sample.joined
    if joined is not None and (status, text) != (sample.status, sample.text):
        joined = None
        Growth.new_epoch()
    if joined is None and is_letter and not sample.writer.is_test:
        joined = Growth.next_revision()
    Sample.objects.filter(pk=sample.pk).update(
        status=status, text=text, is_known=is_known, joined=joined, settled_by=admin
    )
