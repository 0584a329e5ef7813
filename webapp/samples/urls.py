from django.urls import URLPattern, path

from webapp.samples.api import writing

urlpatterns: list[URLPattern] = []
api_urlpatterns = [
    path("samples/consent/", writing.Consent.as_view(), name="consent"),
    path("samples/drawings/", writing.Drawings.as_view(), name="drawings"),
]
