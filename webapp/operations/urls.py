from django.urls import URLPattern, path

from webapp.operations import views

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("admin/queue/", views.queue_page, name="queue"),
    path("admin/queue/retry/", views.retry, name="retry-all"),
    path("admin/queue/jobs/<int:pk>/retry/", views.retry, name="retry"),
    path("admin/queue/owners/<int:owner>/cancel/", views.cancel_backlog, name="cancel"),
]
api_urlpatterns: list[URLPattern] = []
