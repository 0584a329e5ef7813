from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from webapp.jobs import hints
from webapp.jobs.models import Job, Queue


@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    checks = {"database": True, "broker": True}
    try:
        Job.objects.exists()
    except DatabaseError:
        checks["database"] = False
    try:
        hints.waiting(Queue.READING)
    except hints.BROKER_ERRORS:
        checks["broker"] = False
    return JsonResponse(checks, status=200 if all(checks.values()) else 503)
