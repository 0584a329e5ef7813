from typing import Any
from uuid import UUID

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ocr.letters import ARABIC
from ocr.script import POSITIONS
from webapp.accounts.access import user_of
from webapp.core.errors import describe_error
from webapp.samples import consent, contributions, own, prompts
from webapp.samples.api.base import MemberView, SampleSerializer, validated
from webapp.samples.errors import RefusedError
from webapp.samples.models import Kind, Origin, Sample
from webapp.samples.withdrawal import withdraw

_STROKES = "A list of strokes, each a list of [x, y] points."
_MOST_CELLS = len(ARABIC)


class ConsentSerializer(serializers.Serializer[Any]):
    agreed = serializers.BooleanField()
    licence = serializers.CharField()


class PromptQuerySerializer(serializers.Serializer[Any]):
    phrases = serializers.BooleanField(default=False)
    count = serializers.IntegerField(min_value=1, max_value=_MOST_CELLS, default=12)


class PromptSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    position = serializers.CharField(help_text="Blank for a phrase.")
    shown = serializers.CharField()


class OfferedDrawingSerializer(serializers.Serializer[Any]):
    letter = serializers.CharField(max_length=16)
    position = serializers.ChoiceField(POSITIONS, default="isolated")
    strokes = serializers.JSONField(help_text=_STROKES)


class WrittenCellSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=200)
    position = serializers.CharField(default="", allow_blank=True, max_length=10, help_text="Blank for a phrase.")
    strokes = serializers.JSONField(help_text=_STROKES)


class WrittenCellsSerializer(serializers.Serializer[Any]):
    cells = serializers.ListField(child=WrittenCellSerializer(), min_length=1, max_length=_MOST_CELLS)


class ReceiptSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(required=False)
    guess = serializers.CharField(required=False, help_text="The letter that the site read.")
    code = serializers.CharField(required=False, help_text="Why it was left out.")
    detail = serializers.CharField(required=False)


class OwnQuerySerializer(serializers.Serializer[Any]):
    status = serializers.CharField(default="", allow_blank=True)
    before = serializers.IntegerField(default=None, min_value=1, max_value=2**62, help_text="The last page's `next`.")


class OwnSamplesSerializer(serializers.Serializer[Any]):
    results = SampleSerializer(many=True, source="samples")
    next = serializers.IntegerField(allow_null=True)


class Consent(MemberView):
    @extend_schema(summary="See whether I have agreed to the samples' licence", responses=ConsentSerializer)
    def get(self, request: Request) -> Response:
        return Response({"agreed": consent.has_agreed(user_of(request)), "licence": consent.LICENCE})

    @extend_schema(summary="Agree to the samples' licence", request=None, responses=ConsentSerializer)
    def post(self, request: Request) -> Response:
        consent.agree(user_of(request))
        return self.get(request)


class Prompts(MemberView):
    @extend_schema(
        summary="Get letters or phrases to write",
        parameters=[PromptQuerySerializer],
        responses=PromptSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        query, user = validated(PromptQuerySerializer, request.query_params), user_of(request)
        if query["phrases"]:
            asked = [Sample(kind=Kind.LINE, text=text) for text in prompts.phrase_prompts(user, query["count"])]
        else:
            forms = prompts.letter_prompts(user, query["count"])
            asked = [Sample(kind=Kind.LETTER, text=letter, position=position) for letter, position in forms]
        return Response(PromptSerializer(asked, many=True).data)


class Samples(MemberView):
    @extend_schema(
        summary="List my samples, newest first",
        operation_id="samples_list",
        parameters=[OwnQuerySerializer],
        responses=OwnSamplesSerializer,
    )
    def get(self, request: Request) -> Response:
        listing = own.listing(user_of(request), **validated(OwnQuerySerializer, request.query_params))
        return Response(OwnSamplesSerializer(listing).data)

    @extend_schema(
        summary="Give cells written on screen",
        description="Answers with a receipt for each cell. A blank, a duplicate or an impossible letter fails alone.",
        request=WrittenCellsSerializer,
        responses=ReceiptSerializer(many=True),
    )
    def post(self, request: Request) -> Response:
        cells = validated(WrittenCellsSerializer, request.data)["cells"]
        written = [contributions.drawn(cell["text"], cell["position"], cell["strokes"]) for cell in cells]
        return Response(list(map(_receipt, contributions.contribute(user_of(request), Origin.SCREEN, written))))


class OneSample(MemberView):
    @extend_schema(summary="Withdraw one of my samples", responses={204: None})
    def delete(self, request: Request, key: UUID) -> Response:
        if not withdraw(own.samples_of(user_of(request)).filter(key=key)):
            raise Http404
        return Response(status=204)


class Drawings(MemberView):
    @extend_schema(summary="Offer a drawn letter", request=OfferedDrawingSerializer, responses={201: ReceiptSerializer})
    def post(self, request: Request) -> Response:
        form = validated(OfferedDrawingSerializer, request.data)
        drawing = contributions.drawn(form["letter"], form["position"], form["strokes"])
        [result] = contributions.contribute(user_of(request), Origin.DRAWING, [drawing])
        if isinstance(result, RefusedError):
            raise result
        return Response(_receipt(result), 201)


def _receipt(result: Sample | RefusedError) -> dict[str, object]:
    if isinstance(result, RefusedError):
        return {"code": result.code, "detail": describe_error(result)}
    return {"id": result.key, "guess": result.guess}
