"""Starting, stopping and finishing the jobs behind imports, snapshots, versions and comparisons."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from webapp.jobs import services as jobs
from webapp.jobs.attempt import Attempt
from webapp.jobs.models import Job, Queue, Status
from webapp.recognizers.errors import RefusedError
from webapp.recognizers.models import Version, Work

_REPORT_SECONDS = 0.4


@transaction.atomic
def start(work: Work, job_kind: str) -> None:
    """The job is the site's, so it outlives the admin's account. Short work goes ahead of waiting training runs."""
    is_short = not isinstance(work, Version)
    work.job = jobs.enqueue(job_kind, {}, owner_id=None, queue=Queue.TRAINING, urgent=is_short)
    work.finished_at = None
    work.save()


def cancel(work: Work) -> None:
    if not jobs.cancel(Job.objects.filter(pk=work.job_id or 0)):
        raise RefusedError("conflict", _("It has already ended."), 409)


def resume(work: Work) -> None:
    failed = Job.objects.filter(pk=work.job_id or 0, status=Status.FAILED)
    if not failed.exists():
        raise RefusedError("conflict", _("Only what failed or was cancelled can be started again."), 409)
    jobs.requeue(failed)


@transaction.atomic
def discard(work: Work) -> None:
    """A worker that has the job stops at its next report."""
    job = Job.objects.filter(pk=work.job_id or 0)
    work.delete()
    job.delete()


def require_finished(work: Work) -> None:
    if not work.finished_at:
        raise RefusedError("conflict", _("%(name)s is not ready.") % {"name": getattr(work, "name", work.pk)}, 409)


@contextmanager
def finishing(attempt: Attempt, work: Work) -> Iterator[None]:
    with attempt.finish():
        yield
        work.finished_at = timezone.now()
        work.save()


class Pacer:
    """Reports progress a few times a second, however often it is told."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._due = 0.0

    def __call__(self, done: int, total: int = 0, **details: Any) -> None:
        if time.monotonic() >= self._due:
            self._attempt.report(done, total, **details)
            self._due = time.monotonic() + _REPORT_SECONDS
