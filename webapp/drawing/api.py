from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.throttling import BaseThrottle
from rest_framework.views import APIView

from ocr.letters import PRESETS
from webapp.accounts.access import is_member, user_of
from webapp.core.models import SiteSettings
from webapp.core.throttle import LocalRate, client_address
from webapp.drawing import guesses, serializers
from webapp.drawing.stages import ReadPage

DRAWINGS = LocalRate(most=1200, seconds=60)
IMAGES = LocalRate(most=240, seconds=60)


def may_draw(request: HttpRequest) -> bool:
    """Nothing is kept, so a visitor needs no account wherever guests may read."""
    return is_member(request) or SiteSettings.load().guests_allowed


class _MayDraw(BasePermission):
    def has_permission(self, request: Request, view: APIView) -> bool:
        return may_draw(request)


class _DrawingThrottle(BaseThrottle):
    """Counted in memory: the usual count is a write, and would make each stroke wait for the disk."""

    def allow_request(self, request: Request, view: APIView) -> bool:
        rate = IMAGES if request.content_type.startswith("multipart/") else DRAWINGS
        return rate.allow(request.user.pk or client_address(request))

    def wait(self) -> float:
        return DRAWINGS.seconds


class _InkView(APIView):
    permission_classes = [_MayDraw]
    throttle_classes = [_DrawingThrottle]


class Letter(_InkView):
    @extend_schema(
        summary="Read one letter, drawn or pictured",
        request=serializers.LetterForm,
        responses=serializers.GuessSerializer,
    )
    def post(self, request: Request) -> Response:
        return Response(guesses.guess(**_asked(request)))


class Explanation(_InkView):
    @extend_schema(
        summary="Read one letter, and show its features beside the nearest codebook entries",
        request=serializers.LetterForm,
        responses=serializers.ExplanationSerializer,
    )
    def post(self, request: Request) -> Response:
        return Response(guesses.explain(**_asked(request)))


class EveryPreset(_InkView):
    @extend_schema(
        summary="The same by each of the seven presets",
        request=serializers.LetterForm,
        responses=serializers.ExplanationSerializer(many=True),
    )
    def post(self, request: Request) -> Response:
        asked = _asked(request)
        return Response([guesses.explain(asked["grey"], asked["position"], name, asked["top"]) for name in PRESETS])


class Phrase(_InkView):
    @extend_schema(
        summary="Read a handwritten word or phrase",
        request=serializers.InkForm,
        responses=serializers.PhraseSerializer,
    )
    def post(self, request: Request) -> Response:
        return Response(guesses.read_phrase(serializers.InkForm(data=request.data).grey("line")))


class PageStages(APIView):
    @extend_schema(summary="Get the stages of a page's reading", responses=serializers.StagesSerializer)
    def get(self, request: Request, pk: UUID, number: int) -> Response:
        return Response(ReadPage(user_of(request), pk, number).overview())


class StagePicture(APIView):
    @extend_schema(
        summary="Get one stage's picture",
        operation_id="documents_pages_stage_picture",
        responses={(200, "image/webp"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, pk: UUID, number: int, stage: str) -> HttpResponse:
        picture = ReadPage(user_of(request), pk, number).picture(stage)
        return HttpResponse(picture, content_type="image/webp", headers={"Cache-Control": "private, no-cache"})


class PageLetter(APIView):
    @extend_schema(
        summary="Explain one of the letters that the stages list, counted from 0",
        parameters=[serializers.RecognizerForm],
        responses=serializers.PageLetterSerializer,
    )
    def get(self, request: Request, pk: UUID, number: int, index: int) -> Response:
        asked = serializers.RecognizerForm().run_validation(request.query_params)
        return Response(ReadPage(user_of(request), pk, number).letter(index, **asked))


def _asked(request: Request) -> dict[str, Any]:
    form = serializers.LetterForm(data=request.data)
    grey, data = form.grey("letter"), form.validated_data
    return {"grey": grey, "position": data["position"] or None, "name": data["recognizer"], "top": data["top"]}
