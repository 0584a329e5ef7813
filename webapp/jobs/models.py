from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from webapp.core.errors import describe


class Queue(models.TextChoices):
    READING = "reading"
    TRAINING = "training"


class Status(models.TextChoices):
    QUEUED = "queued", _("Waiting")
    RUNNING = "running", _("In progress")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


UNFINISHED = (Status.QUEUED, Status.RUNNING)


class Job(models.Model):
    kind = models.CharField(max_length=100)  # names its handler
    payload = models.JSONField(default=dict)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="jobs")
    queue = models.CharField(max_length=20, choices=Queue, default=Queue.READING)
    turn = models.BigIntegerField(default=0)  # the lowest goes first
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)

    attempts = models.PositiveSmallIntegerField(default=0)
    claim = models.UUIDField(null=True)  # new for each attempt, so that one given up for lost can write nothing
    node = models.CharField(max_length=200, blank=True)
    heartbeat_at = models.DateTimeField(null=True)

    progress = models.JSONField(default=dict)
    result = models.JSONField(default=dict)
    error_code = models.CharField(max_length=50, blank=True)
    error_details = models.JSONField(default=dict)
    error_text = models.TextField(blank=True)

    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["status", "queue", "turn", "id"])]

    @property
    def error(self) -> str:
        """Why it failed, in the reader's language."""
        return describe(self.error_code, self.error_details, self.error_text) if self.error_code else ""


class Worker(models.Model):
    """A worker's last sign of life."""

    node = models.CharField(max_length=200)
    queue = models.CharField(max_length=20, choices=Queue)
    concurrency = models.PositiveSmallIntegerField()
    seen_at = models.DateTimeField()
