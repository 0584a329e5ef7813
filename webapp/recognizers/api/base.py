from collections.abc import Callable
from io import BytesIO
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import IsAdminUser
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.recognizers.services import work


class AdminView(generics.GenericAPIView[Any]):
    permission_classes = [IsAdminUser]
    rows: Callable[[], QuerySet[Any]]

    def get_queryset(self) -> QuerySet[Any]:
        return type(self).rows()

    def show(self, instance: object, status: int = 200, *, many: bool = False) -> Response:
        return Response(self.get_serializer(instance, many=many).data, status)


class WorkSerializer(serializers.ModelSerializer[Any]):
    status = serializers.CharField(read_only=True, help_text="queued, running, done or failed.")
    progress = serializers.JSONField(read_only=True, help_text="`done` of `total`, which is 0 where it is unknown.")
    error = serializers.CharField(read_only=True, help_text="Why it failed.")
    kind = serializers.CharField(read_only=True, help_text="letters, print or hand.")

    class Meta:
        fields = ["id", "kind", "status", "progress", "error", "created_at"]


def job_control(view: type[AdminView], action: Callable[[Any], None]) -> Callable[..., Any]:
    """A route that cancels or resumes the job behind one of `view`'s objects."""
    summary = "Cancel it" if action is work.cancel else "Start it again, after a failure or a cancellation"

    class Control(view):  # type: ignore[valid-type, misc]
        http_method_names = ["post", "options"]

        @extend_schema(summary=summary, request=None)
        def post(self, request: Request, **lookup: object) -> Response:
            action(self.get_object())
            return Response(self.get_serializer(get_object_or_404(self.get_queryset(), **lookup)).data)

    return Control.as_view()  # type: ignore[no-any-return]


def download(content: bytes, name: str, media_type: str = "application/octet-stream") -> FileResponse:
    return FileResponse(BytesIO(content), as_attachment=True, filename=name, content_type=media_type)
