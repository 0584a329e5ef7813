from typing import Any
from uuid import UUID

from django.http import Http404, StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAdminUser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.access import user_of
from webapp.core.throttle import Rate
from webapp.samples import open_data, pictures, queue, settling, voting
from webapp.samples.api.base import MemberView, validated
from webapp.samples.errors import RefusedError
from webapp.samples.models import Sample, Verdict
from webapp.samples.models.samples import TEXT_LENGTH

VOTES = Rate("votes", most=240, seconds=60)


class QuestionSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="sample.key")
    text = serializers.CharField(help_text="The label to judge.")
    position = serializers.CharField(source="sample.position", help_text="Blank for a line.")
    image = serializers.SerializerMethodField(help_text="A PNG, as a data URL.")

    def get_image(self, question: queue.Question) -> str:
        return pictures.data_url(question.sample.image)


class VoteSerializer(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(Verdict.values)
    text = serializers.CharField(default="", allow_blank=True, max_length=TEXT_LENGTH, help_text="With `other`.")


class SkippedSerializer(serializers.Serializer[Any]):
    skipped = serializers.IntegerField(default=0, min_value=0, max_value=100_000)


class Queue(MemberView):
    @extend_schema(summary="Take the next samples to vote on", request=None, responses=QuestionSerializer(many=True))
    def post(self, request: Request) -> Response:
        return Response(QuestionSerializer(queue.next_questions(user_of(request)), many=True).data)


class Votes(MemberView):
    @extend_schema(summary="Vote on a sample", request=VoteSerializer, responses={204: None})
    def post(self, request: Request, key: UUID) -> Response:
        vote = validated(VoteSerializer, request.data)
        if not VOTES.allow(request.user.pk):
            raise RefusedError("too_many_votes")
        voting.cast(user_of(request), key, **vote)
        return Response(status=204)


class AdminView(APIView):
    permission_classes = [IsAdminUser]


class Unsettled(AdminView):
    @extend_schema(
        summary="List samples for an admin to settle, disputes first",
        parameters=[SkippedSerializer],
        responses=QuestionSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        questions = queue.admin_questions(**validated(SkippedSerializer, request.query_params))
        return Response(QuestionSerializer(questions, many=True).data)


class Settlement(AdminView):
    @extend_schema(summary="Settle a sample alone, as an admin", request=VoteSerializer, responses={204: None})
    def post(self, request: Request, key: UUID) -> Response:
        vote = validated(VoteSerializer, request.data)
        if vote["verdict"] != Verdict.SKIP and not settling.settle(
            user_of(request), Sample.objects.filter(key=key), **vote
        ):
            raise Http404
        return Response(status=204)


class OpenData(AdminView):
    @extend_schema(
        summary="Download the accepted samples as an open data set",
        responses={(200, "application/zip"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request) -> StreamingHttpResponse:
        headers = {"Content-Disposition": 'attachment; filename="warraq-samples.zip"'}
        return StreamingHttpResponse(open_data.zip_chunks(), content_type="application/zip", headers=headers)
