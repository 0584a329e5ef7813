from django.urls import URLPattern, path

from webapp.jobs import api

urlpatterns: list[URLPattern] = []
api_urlpatterns = [path("jobs/<int:pk>/", api.JobDetail.as_view(), name="detail")]
