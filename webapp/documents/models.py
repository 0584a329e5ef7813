import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from ocr.page import FORMAT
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

    # Its pages' sums, kept here so that a list of books does not visit every page.
    line_count = models.IntegerField(default=0)
    confirmed_count = models.IntegerField(default=0)
    offer = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="+")  # the standing offer for training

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

    @property
    def is_offered(self) -> bool:
        return self.offer_id is not None

    @property
    def reviewed_percent(self) -> int:
        return 100 * self.confirmed_count // self.line_count if self.line_count else 0


class Page(models.Model):
    document = models.ForeignKey(Document, models.CASCADE, related_name="pages")
    number = models.PositiveIntegerField()  # from 1
    job = models.OneToOneField(Job, models.CASCADE, related_name="page")  # holds its status and its error
    turn = models.PositiveSmallIntegerField(null=True)  # a person's choice; None leaves it to the engine
    line_order = models.JSONField(default=list)  # a person's order, as the key and the centre of each line

    line_count = models.IntegerField(default=0)
    confirmed_count = models.IntegerField(default=0)
    doubt_count = models.IntegerField(default=0)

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


class LineState(models.Model):
    """What a person has said about a line."""

    version = models.PositiveIntegerField(default=0)
    text = models.TextField(null=True)  # None keeps the machine's
    quad = models.JSONField(null=True)  # where they drew it; None keeps the machine's place
    letters = models.JSONField(default=list)  # the box, text and position of each letter that they checked
    confirmed = models.BooleanField(default=False)
    deleted = models.BooleanField(default=False)

    class Meta:
        abstract = True

    @property
    def state(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("text", "quad", "letters", "confirmed", "deleted")}


class Correction(LineState):
    """It holds a place on the scan, not a line of one reading, so it outlives any number of readings."""

    page = models.ForeignKey(Page, models.CASCADE, related_name="corrections")
    key = models.CharField(max_length=16)
    origin = models.JSONField(null=True)  # the quad of the machine's line that it replaces; None for an added line
    machine = models.JSONField()  # the ocr.page.Line that the machine read here, for its word boxes
    format = models.PositiveSmallIntegerField(default=FORMAT)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")  # reading `quad`, until that is done

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["page", "key"], name="one_correction_a_line")]

    @property
    def has_effect(self) -> bool:
        """False once it has been restored to the machine's reading."""
        return self.text is not None or bool(self.quad or self.letters or self.deleted)


class Revision(LineState):
    """Every state that a correction has had. Version 0 is the line before anyone touched it."""

    correction = models.ForeignKey(Correction, models.CASCADE, related_name="revisions")
    shown = models.TextField()  # the line's text at the time, whoever wrote it
    replacement = models.UUIDField(null=True, db_index=True)  # shared by the lines of one find-and-replace
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["correction", "version"], name="one_revision_a_version")]


class PageText(models.Model):
    """A page's corrected text, for search.

    On SQLite, triggers keep its full-text index, and a migration that alters this table must make them again.
    """

    page = models.OneToOneField(Page, models.CASCADE, primary_key=True, related_name="text")
    lines = models.JSONField()  # the key and the text of each
    folded = models.TextField()


class Download(models.Model):
    """A file that a worker builds from one document or several."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    documents = models.ManyToManyField(Document, related_name="downloads")
    job = models.OneToOneField(Job, models.CASCADE, related_name="download")
    format = models.CharField(max_length=10)
    paragraphs = models.BooleanField(default=False)
    marks = models.BooleanField(default=True)
    created_at = models.DateTimeField(auto_now_add=True)

    @property
    def stored_name(self) -> str:
        return f"downloads/{self.pk}"
