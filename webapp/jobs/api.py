from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers

from webapp.jobs.models import Job


class JobSerializer(serializers.ModelSerializer[Job]):
    error = serializers.CharField(read_only=True, help_text="Why it failed, in the request's language.")

    class Meta:
        model = Job
        fields = ["id", "kind", "status", "progress", "result", "error_code", "error"]


@extend_schema(summary="Follow a background job")
class JobDetail(generics.RetrieveAPIView[Job]):
    serializer_class = JobSerializer

    def get_queryset(self) -> QuerySet[Job]:
        return Job.objects.filter(owner=self.request.user.pk)
