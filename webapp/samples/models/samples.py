import uuid

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from ocr.arrays import Grey
from ocr.letters.forms import Form, checked_position
from webapp.samples import pictures

ARABIC_ALPHABET = "arabic"
TEXT_LENGTH = 1000


class Kind(models.TextChoices):
    LETTER = "letter", _("Letter")
    LINE = "line", _("Line")


class Origin(models.TextChoices):
    SCREEN = "screen", _("Written on screen")
    PAPER = "paper", _("Written on paper")
    DRAWING = "drawing", _("From the Draw screen")
    OFFER = "offer", _("Offered from a document")
    IMPORT = "import", _("Imported")


class Status(models.TextChoices):
    DRAFT = "draft", _("Not sent yet")  # cut from a sheet, and private until its writer has checked it
    PENDING = "pending", _("Awaiting votes")
    DISPUTED = "disputed", _("With an admin")
    ACCEPTED = "accepted", _("Accepted")
    REJECTED = "rejected", _("Not accepted")


class Collection(models.Model):
    """Samples that an admin imported. They are for training: no voter, live codebook or open data set sees them."""

    name = models.CharField(max_length=200)
    alphabet = models.CharField(max_length=50, default=ARABIC_ALPHABET)
    terms = models.TextField(blank=True)
    is_synthetic = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)


class Writer(models.Model):
    """A member who has agreed to the licence, or one of a collection's writers."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="writer")
    collection = models.ForeignKey(Collection, models.CASCADE, null=True, related_name="writers")
    outside_id = models.CharField(max_length=200, blank=True)  # blank where the collection names no writer
    alias = models.UUIDField(default=uuid.uuid4, unique=True)  # all that the open data set says of them
    is_test = models.BooleanField(default=False)  # measures recognizers, so no codebook may hold their samples
    licence = models.CharField(max_length=30, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["collection", "outside_id"], name="one_writer_an_outside_id")]


class Sample(models.Model):
    """Delete these through `withdrawal.withdraw`, which tells the live codebook."""

    key = models.UUIDField(default=uuid.uuid4, unique=True)  # the id that leaves the server: it shows no order
    writer = models.ForeignKey(Writer, models.CASCADE, related_name="samples")
    collection = models.ForeignKey(Collection, models.CASCADE, null=True, related_name="samples")
    kind = models.CharField(max_length=10, choices=Kind)
    origin = models.CharField(max_length=10, choices=Origin)
    source_key = models.CharField(max_length=200, blank=True)  # the document or scan that it was cut from
    item_key = models.CharField(max_length=200, blank=True)  # its place or its file name there
    writing = models.CharField(max_length=5, default="hand", blank=True)  # hand, print, or blank if unknown

    claimed = models.CharField(max_length=TEXT_LENGTH)  # the label that it came with
    text = models.CharField(max_length=TEXT_LENGTH)  # the label as it was settled
    position = models.CharField(max_length=10, blank=True)  # blank for a line
    guess = models.CharField(max_length=16, blank=True)  # what the live codebook read before it had seen it
    confidence = models.FloatField(default=0)  # the machine's, in `claimed`

    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    settled_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")  # an admin
    is_known = models.BooleanField(default=False)  # so surely right that it can measure voters
    joined = models.BigIntegerField(null=True)  # the live codebook's revision that first held it
    digest = models.CharField(max_length=32)
    created_at = models.DateTimeField(auto_now_add=True)

    # Last, so that SQLite reads the other columns without passing over these.
    image = models.BinaryField()  # PNG
    strokes = models.JSONField(null=True)  # {"format": 1, "strokes": [[[x, y, milliseconds], ...], ...]}

    class Meta:
        indexes = [
            models.Index(fields=["status", "confidence", "id"], name="sample_queue"),
            models.Index(fields=["status", "kind", "collection", "position", "text", "guess"], name="sample_coverage"),
            models.Index(fields=["writer", "status", "id"], name="sample_own"),
            models.Index(fields=["writer", "source_key"], name="sample_source"),
            models.Index(fields=["is_known", "key"], name="sample_known", condition=models.Q(is_known=True)),
            models.Index(fields=["joined"], name="sample_joined"),
            models.Index(fields=["digest"], name="sample_digest"),
        ]

    @property
    def grey(self) -> Grey:
        return pictures.decode(self.image)

    @property
    def form(self) -> Form:
        return Form(self.text, checked_position(self.position))

    @property
    def shown(self) -> str:
        return self.form.shown if self.kind == Kind.LETTER else self.text
