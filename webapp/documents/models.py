import uuid

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from webapp.jobs.models import Job

NAME_LENGTH = 255


class Engine(models.TextChoices):
    LINES = "lines", _("Whole lines (most accurate)")
    LETTERS = "letters", _("Letter by letter")


class Writing(models.TextChoices):
    AUTO = "auto", _("Detect it")
    PRINT = "print", _("Print")
    HAND = "hand", _("Handwriting")


class Document(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="documents")
    name = models.CharField(max_length=NAME_LENGTH)
    size = models.PositiveBigIntegerField()
    page_count = models.PositiveIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)

    engine = models.CharField(max_length=10, choices=Engine, default=Engine.LINES)
    writing = models.CharField(max_length=10, choices=Writing, default=Writing.AUTO)
    recognizer = models.CharField(max_length=100, blank=True)  # blank is the site's choice
    language_model = models.BooleanField(default=True)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["owner", "-created_at"])]

    @property
    def folder(self) -> str:
        """Everything stored beneath this is deleted with the document."""
        return f"documents/{self.pk}"

    @property
    def source_name(self) -> str:
        return f"{self.folder}/source"


class Page(models.Model):
    document = models.ForeignKey(Document, models.CASCADE, related_name="pages")
    number = models.PositiveIntegerField()  # from 1
    job = models.OneToOneField(Job, models.CASCADE, related_name="page")  # holds its status and its error

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="one_page_a_number")]

    def picture_name(self, size: str) -> str:
        return f"documents/{self.document_id}/pages/{self.number}-{size}.jpg"


class Reading(models.Model):
    """What the machine read. Only workers write here, and each run replaces the last, so no person's text may."""

    page = models.OneToOneField(Page, models.CASCADE, primary_key=True, related_name="reading")
    tree = models.JSONField()  # ocr.page.Page.to_dict(), which carries a format number and names the models
    text = models.TextField()
    confidence = models.FloatField()
    dpi = models.FloatField()
    read_at = models.DateTimeField(auto_now=True)
