from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from ocr.page import Quad, Word
from ocr.script import POSITIONS
from webapp.documents import content
from webapp.documents.models import Page, Revision
from webapp.documents.review.editing import LONGEST_LINE, MOST_LINES, clean_text
from webapp.documents.review.places import Place, as_quad
from webapp.documents.review.rows import Row
from webapp.documents.serializers import PageSummarySerializer
from webapp.jobs.models import UNFINISHED

_SMALLEST_SIDE = 4
_OVERHANG = 0.1  # of the page; a sloping line's corners can lie off it
_CORNERS = "Top left, top right, bottom right and bottom left as the line is read, each [x, y] in the page's pixels."


class QuadField(serializers.ListField):
    child = serializers.ListField(child=serializers.FloatField(), min_length=2, max_length=2)

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", _CORNERS)
        super().__init__(min_length=4, max_length=4, **options)

    def run_validation(self, data: Any = serializers.empty) -> Quad:
        quad = as_quad(super().run_validation(data))
        sides = self.context["size"]
        if not all(
            -_OVERHANG <= at / side <= 1 + _OVERHANG for point in quad for at, side in zip(point, sides, strict=True)
        ):
            raise serializers.ValidationError(_("The line must lie on the page."))
        return quad


class DrawnQuadField(QuadField):
    def run_validation(self, data: Any = serializers.empty) -> Quad:
        quad = super().run_validation(data)
        place, corners = Place(quad), zip(quad, quad[1:] + quad[:1], quad[2:] + quad[:2], strict=True)
        is_clockwise = all((b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0]) for a, b, c in corners)
        if min(place.length, place.height) < _SMALLEST_SIDE or not is_clockwise:
            raise serializers.ValidationError(_("The line is too small, or its corners are not in clockwise order."))
        return quad


class LetterSerializer(serializers.Serializer[None]):
    box = serializers.ListField(child=serializers.IntegerField(), min_length=4, max_length=4)
    text = serializers.RegexField(r"^\S+\Z", max_length=4)
    position = serializers.CharField(help_text=f"One of {', '.join(POSITIONS)}.")

    def validate_text(self, text: str) -> str:
        return clean_text(text)

    def validate_position(self, position: str) -> str:
        return str(serializers.ChoiceField(POSITIONS).run_validation(position))


class LineChangeSerializer(serializers.Serializer[None]):
    version = serializers.IntegerField(min_value=0, help_text="The line's version that this change was made to.")
    text = serializers.CharField(
        required=False,
        allow_blank=True,
        allow_null=True,
        max_length=LONGEST_LINE,
        help_text="Also confirms the line, unless `confirmed` is sent. Null goes back to the machine's text.",
    )
    confirmed = serializers.BooleanField(required=False)
    deleted = serializers.BooleanField(required=False)
    quad = DrawnQuadField(required=False, help_text=f"Moves the line and has it read again. {_CORNERS}")
    letters = serializers.ListField(
        child=LetterSerializer(), required=False, max_length=1000, help_text="The `box`, `text` and `position` of each."
    )
    restore = serializers.IntegerField(
        required=False, min_value=0, max_value=2**31 - 1, help_text="A version to go back to. 0 is the machine's."
    )
    seen_at = QuadField(required=False, help_text="The line's quad, in case a new reading has replaced its key.")

    def validate_text(self, text: str | None) -> str | None:
        return text and clean_text(text)


class NewLineSerializer(serializers.Serializer[None]):
    quad = DrawnQuadField()


class LineOrderSerializer(serializers.Serializer[None]):
    keys = serializers.ListField(
        child=serializers.CharField(), max_length=2 * MOST_LINES, help_text="Every line's key, or none to undo."
    )


class LineSerializer(serializers.Serializer[Row]):
    key = serializers.CharField()
    version = serializers.IntegerField()
    text = serializers.CharField()
    machine_text = serializers.CharField(source="machine.text")
    confirmed = serializers.BooleanField()
    deleted = serializers.BooleanField(source="correction.deleted", default=False)
    quad = QuadField()
    block = serializers.IntegerField()
    kind = serializers.CharField()
    words = serializers.SerializerMethodField(help_text="The machine's, with `doubtful`, `alternatives` and `letters`.")
    job = serializers.SerializerMethodField(help_text="The job that is reading the line, if one is.")
    error = serializers.SerializerMethodField(help_text="Why the line could not be read, if it could not.")

    def get_words(self, row: Row) -> list[dict[str, Any]]:
        checked = {tuple(letter["box"]) for letter in row.correction.letters} if row.correction else set()
        return [_word(word, checked) | {"doubtful": row.doubts(word)} for word in row.words]

    def get_job(self, row: Row) -> int | None:
        job = row.correction.job if row.correction else None
        return job.pk if job and job.status in UNFINISHED else None

    def get_error(self, row: Row) -> str:
        return row.correction.job.error if row.correction and row.correction.job else ""


class PageLinesSerializer(PageSummarySerializer):
    width = serializers.IntegerField(read_only=True, allow_null=True, help_text="Null until the page is read.")
    height = serializers.IntegerField(read_only=True, allow_null=True)
    turn = serializers.IntegerField(read_only=True, help_text="Clockwise degrees that set the page upright.")
    lines = LineSerializer(many=True, read_only=True, allow_null=True, help_text="In reading order.")

    class Meta(PageSummarySerializer.Meta):
        fields = [*PageSummarySerializer.Meta.fields, "width", "height", "turn", "lines"]

    def to_representation(self, instance: Page) -> dict[str, Any]:
        fields = super().to_representation(instance)
        if reading := content.machine_reading(instance):
            lines = list(map(LineSerializer().to_representation, content.rows_of(instance, reading)))
            fields |= {"width": reading.width, "height": reading.height, "turn": reading.turn, "lines": lines}
        return fields


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    key = serializers.CharField(source="correction.key")
    text = serializers.CharField(source="shown")
    latest_version = serializers.IntegerField(source="correction.version", help_text="The line's version now.")

    class Meta:
        model = Revision
        fields = ["key", "version", "latest_version", "text", "confirmed", "deleted", "quad", "created_at"]


def _word(word: Word, checked: set[tuple[int, ...]]) -> dict[str, Any]:
    return {
        "text": word.text,
        "quad": word.quad,
        "confidence": word.confidence,
        "alternatives": word.alternatives,
        "letters": [vars(glyph) | {"checked": glyph.box in checked} for glyph in word.glyphs],
    }
