"""Puts right what crashes leave behind. Every launcher runs one, so it depends on neither broker nor worker."""

import logging
import secrets
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.conf import settings
from django.db import DatabaseError, close_old_connections
from django.db.models import F
from django.db.models.functions import Now
from django.utils.module_loading import autodiscover_modules

from webapp.jobs import hints
from webapp.jobs.models import Job, Queue, Status
from webapp.jobs.registry import Chore, chores
from webapp.jobs.runner import retry_or_fail

logger = logging.getLogger(__name__)

_SWEEP_SECONDS = 2
_MOST_HINTS = 500


def sweep() -> None:
    silent_since = Now() - timedelta(seconds=settings.JOB_LOST_SECONDS)
    lost = Job.objects.filter(status=Status.RUNNING, heartbeat_at__lt=silent_since)
    if lost.exists():
        retry_or_fail(lost, "worker_lost")
    for queue in Queue.values:
        if wanted := Job.objects.filter(status=Status.QUEUED, queue=queue)[:_MOST_HINTS].count():
            with suppress(*hints.BROKER_ERRORS):
                hints.send(queue, wanted - hints.waiting(queue))


def release(node: str) -> None:
    """Hand back the jobs of workers that were stopped on purpose. That is no fault of theirs, so it is not counted."""
    running = Job.objects.filter(status=Status.RUNNING, node=node)
    running.update(status=Status.QUEUED, claim=None, attempts=F("attempts") - 1)


@contextmanager
def sweeping() -> Iterator[str]:
    """Sweep and do the chores in the background. Yields the name that this launcher's workers go by."""
    node = f"{socket.gethostname()}-{secrets.token_hex(3)}"
    stopped = threading.Event()
    threading.Thread(target=_repeat, args=[{sweep: _SWEEP_SECONDS}, stopped], daemon=True).start()
    threading.Thread(target=_do_chores, args=[stopped], daemon=True).start()
    try:
        yield node
    finally:
        stopped.set()
        with suppress(DatabaseError):
            release(node)


def _do_chores(stopped: threading.Event) -> None:
    if not stopped.wait(_SWEEP_SECONDS):  # the site comes up first
        autodiscover_modules("tasks")
        _repeat(chores, stopped)


def _repeat(intervals: dict[Chore, float], stopped: threading.Event) -> None:
    due = dict.fromkeys(intervals, 0.0)
    while not stopped.wait(1):
        for chore in [chore for chore, when in due.items() if when <= time.monotonic()]:
            due[chore] = time.monotonic() + intervals[chore]
            try:
                close_old_connections()
                chore()
            except DatabaseError as error:
                logger.warning("%s could not use the database: %s", chore.__name__, error)
            except Exception:
                logger.exception("%s failed", chore.__name__)
