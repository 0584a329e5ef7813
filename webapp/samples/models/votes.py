from django.conf import settings
from django.db import models

from webapp.samples.models.samples import TEXT_LENGTH, Sample


class Verdict(models.TextChoices):
    RIGHT = "right"
    WRONG = "wrong"
    OTHER = "other"
    UNREADABLE = "unreadable"
    SKIP = "skip"


class Voter(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="voter")
    answered = models.PositiveIntegerField(default=0)
    checks = models.PositiveIntegerField(default=0)  # answers to items whose answer was known
    failed = models.PositiveIntegerField(default=0)
    counts = models.BooleanField(default=True)
    is_barred = models.BooleanField(default=False)  # by an admin, from writing and voting alike


class Vote(models.Model):
    sample = models.ForeignKey(Sample, models.CASCADE, related_name="votes", db_index=False)
    voter = models.ForeignKey(Voter, models.CASCADE, related_name="votes", db_index=False)
    verdict = models.CharField(max_length=10, choices=Verdict, blank=True)  # blank for a check not yet answered
    text = models.CharField(max_length=TEXT_LENGTH, blank=True)  # the label that the voter stands for, if any
    asked = models.CharField(max_length=TEXT_LENGTH, blank=True)  # only for a check: the label shown, true or not
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sample", "voter"], name="one_vote_a_sample")]
        indexes = [models.Index(fields=["voter", "verdict"], name="vote_own")]
