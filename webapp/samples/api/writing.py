from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from ocr.script import POSITIONS
from webapp.accounts.access import IsMember, user_of
from webapp.samples import consent, contributions
from webapp.samples.errors import RefusedError
from webapp.samples.models import Origin


class ConsentSerializer(serializers.Serializer[Any]):
    agreed = serializers.BooleanField()
    licence = serializers.CharField()


class DrawingSerializer(serializers.Serializer[Any]):
    letter = serializers.CharField(max_length=16)
    position = serializers.ChoiceField(POSITIONS, default="isolated")
    strokes = serializers.JSONField(help_text="A list of strokes, each a list of [x, y] points.")


class ReceiptSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="key")


class Consent(APIView):
    permission_classes = [IsMember]

    @extend_schema(summary="See whether I have agreed to the samples' licence", responses=ConsentSerializer)
    def get(self, request: Request) -> Response:
        return Response({"agreed": consent.has_agreed(user_of(request)), "licence": consent.LICENCE})

    @extend_schema(summary="Agree to the samples' licence", request=None, responses=ConsentSerializer)
    def post(self, request: Request) -> Response:
        consent.agree(user_of(request))
        return self.get(request)


class Drawings(APIView):
    permission_classes = [IsMember]

    @extend_schema(summary="Offer a drawn letter", request=DrawingSerializer, responses={201: ReceiptSerializer})
    def post(self, request: Request) -> Response:
        form = DrawingSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        drawing = contributions.drawn(*(form.validated_data[name] for name in ("letter", "position", "strokes")))
        [result] = contributions.contribute(user_of(request), Origin.DRAWING, [drawing])
        if isinstance(result, RefusedError):
            raise result
        return Response(ReceiptSerializer(result).data, 201)
