from typing import Any

from rest_framework import serializers
from rest_framework.views import APIView

from webapp.accounts.access import IsMember
from webapp.samples import pictures
from webapp.samples.models import Sample


class MemberView(APIView):
    permission_classes = [IsMember]


class SampleSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="key")
    kind = serializers.CharField(help_text="letter or line")
    text = serializers.CharField()
    position = serializers.CharField()
    shown = serializers.CharField(help_text="The text with its joining strokes.")
    status = serializers.CharField(help_text="draft, pending, disputed, accepted or rejected")
    confidence = serializers.FloatField()
    image = serializers.SerializerMethodField(help_text="A PNG, as a data URL.")

    def get_image(self, sample: Sample) -> str:
        return pictures.data_url(sample.image)


def validated(serializer: type[serializers.Serializer[Any]], data: Any) -> dict[str, Any]:
    form = serializer(data=data)
    form.is_valid(raise_exception=True)
    return dict(form.validated_data)
