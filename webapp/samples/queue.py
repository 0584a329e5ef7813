"""What a voter is shown next. Each function makes the same few indexed queries, however many samples there are."""

import math
import random
import uuid
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet

from webapp.accounts.models import User
from webapp.samples.labels import LETTERS_IN
from webapp.samples.models import Sample, Status, Vote, Voter
from webapp.samples.voting import voter_of

BATCH = 20
_TRIAL_CHECKS = 12
_CHECKS_ON_TRIAL, _CHECKS_LATER = 1 / 3, 1 / 10  # for each real sample
_FAIR_DECOYS = set("بتثجحخدذرزسشصضطظغفقكلمن")  # none of these is the twin of a digit or of another form
_SHOWN = ("key", "kind", "claimed", "text", "position", "image")


@dataclass(frozen=True)
class Question:
    sample: Sample
    text: str  # the label to judge


def next_questions(user: User, rng: random.Random | None = None) -> list[Question]:
    """The least confident first, with checks scattered among them."""
    voter, rng = voter_of(user), rng or random.SystemRandom()
    pending = _unseen_by(voter).filter(status=Status.PENDING).order_by("confidence", "pk")[:BATCH]
    questions = [Question(sample, sample.claimed) for sample in pending]
    on_trial = voter.checks < _TRIAL_CHECKS or not voter.counts
    due = len(questions) * _CHECKS_ON_TRIAL if on_trial else len(questions) * _CHECKS_LATER - rng.random()
    for check in _checks(voter, max(0, math.ceil(due)), rng, [question.sample.pk for question in questions]):
        questions.insert(rng.randrange(len(questions)), check)
    return questions


def admin_questions(skipped: int) -> list[Question]:
    """Disputes first. An admin who settles alone sees their own samples too, and no checks."""
    waiting = Sample.objects.only(*_SHOWN).order_by("confidence", "pk")
    disputed = waiting.filter(status=Status.DISPUTED)
    start = skipped - disputed[:skipped].count()
    samples = [*disputed[skipped : skipped + BATCH], *waiting.filter(status=Status.PENDING)[start : start + BATCH]]
    return [Question(sample, sample.claimed) for sample in samples[:BATCH]]


def _unseen_by(voter: Voter) -> QuerySet[Sample]:
    seen = Vote.objects.filter(sample=OuterRef("pk"), voter=voter)
    return Sample.objects.filter(~Exists(seen)).exclude(writer__user=voter.pk).only(*_SHOWN)


def _checks(voter: Voter, count: int, rng: random.Random, asked: list[int]) -> list[Question]:
    """Half of them bear a false label. Unanswered ones come back, so reloading shows nothing about which they are."""
    votes = list(voter.votes.filter(verdict="").select_related("sample").order_by("pk")[:count])
    # A sample that was pending a moment ago may have become a known one since.
    known = _unseen_by(voter).filter(is_known=True).exclude(pk__in=asked).order_by("key")
    start, wanted = uuid.UUID(int=rng.getrandbits(128)), count - len(votes)
    samples = [*known.filter(key__gte=start)[:wanted], *known.filter(key__lt=start)[:wanted]][:wanted]
    fresh = [Vote(sample=sample, voter=voter, asked=_label_to_ask(sample, rng)) for sample in samples]
    Vote.objects.bulk_create(fresh, ignore_conflicts=True)
    return [Question(vote.sample, vote.asked) for vote in votes + fresh]


def _label_to_ask(sample: Sample, rng: random.Random) -> str:
    decoys = sorted(_FAIR_DECOYS.intersection(LETTERS_IN[sample.position]) - {sample.text})
    return sample.text if rng.random() < 0.5 else rng.choice(decoys)
