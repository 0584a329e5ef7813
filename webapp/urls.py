"""Each area's `urlpatterns` are named `area:name`, and its `api_urlpatterns`, under /api/v1/, `area-api:name`."""

from importlib import import_module

from django.conf import settings
from django.urls import URLResolver, include, path

urlpatterns: list[URLResolver] = []
for area in settings.AREAS:
    routes = import_module(f"webapp.{area}.urls")
    urlpatterns.append(path("", include((routes.urlpatterns, area))))
    urlpatterns.append(path("api/v1/", include((routes.api_urlpatterns, f"{area}-api"))))

handler404 = "webapp.core.views.not_found"
handler500 = "webapp.core.views.server_error"
