"""Claims the next job of a queue and runs it."""

import logging
import os
import time
import uuid
from contextlib import suppress

from django.conf import settings
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from webapp.core import disk, storage
from webapp.core.errors import DiskFullError, as_user_error
from webapp.jobs import hints, services
from webapp.jobs.attempt import Attempt
from webapp.jobs.errors import ClaimLostError
from webapp.jobs.models import Job, Status
from webapp.jobs.registry import handlers

logger = logging.getLogger(__name__)

_OUTAGE_SECONDS = 2


def run_next(queue: str) -> bool:
    """False where the queue is empty, or must wait for room on the disk."""
    job = None if disk.is_full() else claim_next(queue)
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
    jobs.filter(attempts__lt=settings.JOB_ATTEMPTS).update(status=Status.QUEUED, claim=None)


def hand_back(jobs: QuerySet[Job]) -> None:
    """Queue running jobs again where what stopped them was no fault of theirs, so the attempt is not counted."""
    jobs.update(status=Status.QUEUED, claim=None, attempts=F("attempts") - 1)


def _run(job: Job) -> None:
    stall_seconds = handlers[job.kind].stall_seconds if job.kind in handlers else None
    attempt = Attempt(job, stall_seconds or settings.JOB_STALL_SECONDS)
    try:
        with attempt.alive(), suppress(ClaimLostError):
            handlers[job.kind].work(attempt)
            attempt.held.update(status=Status.DONE, finished_at=Now())
    except Exception as exception:
        _settle(attempt, exception)


def _settle(attempt: Attempt, exception: Exception) -> None:
    job, error = attempt.job, as_user_error(exception)
    if storage.is_out_of_reach(exception) or (isinstance(error, DiskFullError) and disk.is_full()):
        # Every other job would fail in the same way, so this one keeps its place until that is over.
        logger.warning("Job %s (%s) waits: %s", job.pk, job.kind, exception)
        hand_back(attempt.held)
        time.sleep(_OUTAGE_SECONDS)
    elif error:
        services.fail(attempt.held, error.code, str(error), error.details)
    elif attempt.held.exists():  # otherwise its subject was deleted under it, which is no fault
        logger.error("Job %s (%s) raised on attempt %s", job.pk, job.kind, job.attempts, exc_info=exception)
        retry_or_fail(attempt.held, "internal")
        hints.send(job.queue, 1)
