import uuid

from django.conf import settings
from django.db import models

from webapp.jobs.models import Job
from webapp.samples.models.samples import Kind


class Sheet(models.Model):
    """A printed page. It outlives whoever printed it, since any member may fill in a copy."""

    code = models.CharField(max_length=12, primary_key=True)
    kind = models.CharField(max_length=10, choices=Kind)
    prompts = models.JSONField()  # [[text, position], ...], one for each cell in reading order
    created_at = models.DateTimeField(auto_now_add=True)


class Scan(models.Model):
    """A filled-in sheet, from its upload until its writer has checked the cells."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="scans")
    name = models.CharField(max_length=255)
    rows = models.JSONField(default=list)  # for a plain table: [[letter, position], ...], from the top
    job = models.OneToOneField(Job, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    @property
    def source_key(self) -> str:
        return f"scan:{self.pk}"

    @property
    def file_name(self) -> str:
        return f"scans/{self.pk}"
