"""Claims the next job of a queue and runs it."""

import json
import logging
import os
import uuid
from contextlib import suppress

from django.conf import settings
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from webapp.core.errors import as_user_error
from webapp.jobs import hints, services
from webapp.jobs.attempt import Attempt
from webapp.jobs.errors import ClaimLostError
from webapp.jobs.models import Job, Status
from webapp.jobs.registry import handlers

logger = logging.getLogger(__name__)


def run_next(queue: str) -> bool:
    """False where the queue is empty."""
    job = claim_next(queue)
    if job is not None:
        _run(job)
    return job is not None


def claim_next(queue: str) -> Job | None:
    waiting = Job.objects.filter(status=Status.QUEUED, queue=queue)
    while (pk := waiting.order_by("turn", "id").values_list("pk", flat=True).first()) is not None:
        claim = uuid.uuid4()
        # Of workers that pick the same job, only one finds it still queued.
        waiting.filter(pk=pk).update(
            status=Status.RUNNING,
            claim=claim,
            attempts=F("attempts") + 1,
            node=os.environ.get("WARRAQ_NODE", ""),
            started_at=Now(),
            heartbeat_at=Now(),
        )
        if job := Job.objects.filter(pk=pk, claim=claim).first():
            return job
    return None


def retry_or_fail(jobs: QuerySet[Job], code: str) -> None:
    services.fail(jobs.filter(attempts__gte=settings.JOB_ATTEMPTS), code)
    jobs.update(status=Status.QUEUED, claim=None)


def _run(job: Job) -> None:
    stall_seconds = handlers[job.kind].stall_seconds if job.kind in handlers else None
    attempt = Attempt(job, stall_seconds or settings.JOB_STALL_SECONDS)
    try:
        with attempt.alive(), suppress(ClaimLostError):
            handlers[job.kind].work(attempt)
            attempt.held.update(status=Status.DONE, finished_at=Now())
    except Exception as exception:
        if error := as_user_error(exception):
            services.fail(attempt.held, error.code, str(error), json.loads(json.dumps(error.details, default=str)))
        elif attempt.held.exists():  # otherwise its subject was deleted under it, which is no fault
            logger.exception("Job %s (%s) raised on attempt %s", job.pk, job.kind, job.attempts)
            retry_or_fail(attempt.held, "internal")
            hints.send(job.queue, 1)
