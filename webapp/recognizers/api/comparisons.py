from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.recognizers.api.base import AdminView, WorkSerializer, download
from webapp.recognizers.api.forms import NewComparison, checked
from webapp.recognizers.models import Comparison
from webapp.recognizers.services import comparisons, tables, work
from webapp.recognizers.services.report import Report


class ComparisonSerializer(WorkSerializer):
    kind = serializers.CharField(source="snapshot.kind", read_only=True)
    versions = serializers.ListField(source="version_names", child=serializers.CharField(), read_only=True)

    class Meta:
        model = Comparison
        fields = [*WorkSerializer.Meta.fields, "snapshot", "versions"]


class SampleFilter(serializers.Serializer[Any]):
    version = serializers.CharField(default="", help_text="Default: the baseline.")
    expected = serializers.CharField(required=False, trim_whitespace=False, help_text="A row of the confusion table.")
    answer = serializers.CharField(default="", allow_blank=True, trim_whitespace=False, help_text="Its column.")
    against = serializers.CharField(required=False, help_text="Keep what `version` reads better than this one does.")


class AnsweredSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    text = serializers.CharField()
    position = serializers.CharField()
    answers = serializers.DictField(child=serializers.CharField(), help_text="By version.")


class ComparisonView(AdminView):
    rows = Comparison.objects.select_related("job", "snapshot").all
    serializer_class = ComparisonSerializer


@extend_schema_view(get=extend_schema(summary="List the comparisons"))
class ComparisonList(ComparisonView, generics.ListAPIView[Comparison]):
    @extend_schema(
        summary="Compare versions on a test set", request=NewComparison, responses={201: ComparisonSerializer}
    )
    def post(self, request: Request) -> Response:
        asked = checked(NewComparison, request.data)
        return self.show(comparisons.start(asked["snapshot"], asked["versions"]), 201)


@extend_schema_view(get=extend_schema(summary="Follow a comparison"), delete=extend_schema(summary="Delete it"))
class ComparisonDetail(ComparisonView, generics.RetrieveDestroyAPIView[Comparison]):
    def perform_destroy(self, instance: Comparison) -> None:
        work.discard(instance)


class Table(ComparisonView):
    @extend_schema(summary="Get the error rates, overall, by position and by letter", responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int) -> Response:
        return Response({"rows": list(tables.records(Report(self.get_object())))})


class TableCsv(ComparisonView):
    @extend_schema(summary="Download the same table", responses={(200, "text/csv"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> FileResponse:
        return download(tables.report_csv(Report(self.get_object())), f"comparison-{pk}.csv", "text/csv")


class Confusions(ComparisonView):
    @extend_schema(summary="Get how often each letter got each answer, by version", responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int) -> Response:
        report = Report(self.get_object())
        return Response({name: report.confusions(number) for number, name in enumerate(report.names)})


class Samples(ComparisonView):
    @extend_schema(
        summary="List the test samples with each version's answer",
        parameters=[SampleFilter],
        responses=AnsweredSerializer(many=True),
    )
    def get(self, request: Request, pk: int) -> Response:
        report = Report(self.get_object())
        found = report.select(**checked(SampleFilter, request.query_params))
        page: list[int] = self.paginate_queryset(found)  # type: ignore[assignment]
        return self.get_paginated_response([tables.answered(report, index) for index in page])
