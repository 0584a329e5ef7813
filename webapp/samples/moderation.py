"""What an admin can do about one account."""

from django.db import transaction

from webapp.accounts.models import User
from webapp.jobs.models import Job
from webapp.samples import settling
from webapp.samples.models import Sample, Scan, Voter
from webapp.samples.voting import voted_on_by
from webapp.samples.withdrawal import withdraw


@transaction.atomic
def take_back_everything(user: User) -> None:
    """Deletes its samples and votes, reopens what it helped to settle, and bars it."""
    voter = Voter.objects.update_or_create(user=user, defaults={"counts": False, "is_barred": True})[0]
    Job.objects.filter(pk__in=Scan.objects.filter(owner=user).values("job")).delete()
    withdraw(Sample.objects.filter(writer__user=user))
    settled_alone = Sample.objects.filter(settled_by=user)
    for pk in list(settled_alone.values_list("pk", flat=True)):
        Sample.objects.filter(pk=pk).update(settled_by=None)
        settling.recount(Sample.objects.filter(pk=pk))
    settling.recount(voted_on_by(voter))
    voter.votes.all().delete()


def readmit(user: User) -> None:
    """It starts afresh."""
    Voter.objects.filter(user=user, is_barred=True).delete()
