"""Casting votes, and judging voters by the items whose answers are known."""

from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from webapp.accounts.models import User
from webapp.samples import settling
from webapp.samples.errors import RefusedError
from webapp.samples.models import Sample, Verdict, Vote, Voter

_FORGIVEN_FAILURES = 2
_WORST_SHARE_FAILED = 0.25


def voter_of(user: User) -> Voter:
    voter = Voter.objects.get_or_create(user=user)[0]
    if voter.is_barred:
        raise RefusedError("barred")
    return voter


@transaction.atomic
def cast(user: User, key: UUID, verdict: str, text: str = "") -> None:
    """It answers alike for a real sample and a check, so that a voter cannot learn which is which."""
    voter = Voter.objects.select_for_update().get(pk=voter_of(user).pk)
    sample = get_object_or_404(settling.locked(settling.open_to_votes()), key=key)
    if sample.writer.user_id == user.pk:
        raise RefusedError("own_sample")
    vote = Vote.objects.filter(sample=sample, voter=voter).first() or Vote(sample=sample, voter=voter)
    if vote.verdict:
        raise RefusedError("voted_already")
    vote.verdict, vote.text = verdict, settling.label_of(sample, verdict, text)
    if vote.asked and verdict == Verdict.RIGHT:
        vote.text = vote.asked
    vote.save()
    if verdict == Verdict.SKIP:
        return
    counted = voter.counts
    _tally(voter, vote)
    if voter.counts != counted:
        settling.recount(voted_on_by(voter))
    elif not vote.asked:
        settling.recount(Sample.objects.filter(pk=sample.pk))


def voted_on_by(voter: Voter) -> QuerySet[Sample]:
    return Sample.objects.filter(pk__in=voter.votes.filter(asked="").values("sample"))


def _tally(voter: Voter, vote: Vote) -> None:
    voter.answered += 1
    if vote.asked and vote.sample.is_known:
        truth = vote.sample.text
        voter.checks += 1
        voter.failed += not (vote.text == truth or (not vote.text and vote.asked != truth))
        voter.counts = voter.failed <= max(_FORGIVEN_FAILURES, _WORST_SHARE_FAILED * voter.checks)
    voter.save()
