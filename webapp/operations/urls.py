from django.urls import URLPattern, path

from webapp.operations import views

urlpatterns = [path("healthz", views.health, name="health")]
api_urlpatterns: list[URLPattern] = []
