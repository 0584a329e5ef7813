"""Puts right what crashes leave behind. Every launcher runs one, so it depends on neither broker nor worker."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.conf import settings
from django.db import Error, close_old_connections, transaction
from django.db.models.functions import Now
from django.utils.module_loading import autodiscover_modules

from webapp.core import disk
from webapp.jobs import hints
from webapp.jobs.attempt import beat_seconds
from webapp.jobs.models import Job, Queue, Status, Worker
from webapp.jobs.registry import Chore, chores
from webapp.jobs.runner import hand_back, retry_or_fail

logger = logging.getLogger(__name__)

_SWEEP_SECONDS = 2
_GAP_SECONDS = 3 * _SWEEP_SECONDS


def sweep() -> None:
    silent_since = Now() - timedelta(seconds=settings.JOB_LOST_SECONDS)
    lost = Job.objects.filter(status=Status.RUNNING, heartbeat_at__lt=silent_since)
    if lost.exists():
        retry_or_fail(lost, "worker_lost")
    _refill_broker()


class Watch:
    """Sweeps, but blames no worker for a silence in which this process could not have been heard either.

    That is a database that was down or locked, or a machine that slept.
    """

    def __init__(self) -> None:
        self._last_turn = self._steady_since = time.time()  # the monotonic clock stops while a machine sleeps

    def take_turn(self) -> None:
        with transaction.atomic():  # on SQLite this waits for the lock, as a heartbeat does
            Job.objects.exists()
        now = time.time()
        if now - self._last_turn > _GAP_SECONDS:
            self._steady_since = now
        self._last_turn = now
        if now - self._steady_since > 2 * beat_seconds():
            sweep()
        else:
            _refill_broker()


def release(node: str) -> None:
    """For workers that were stopped on purpose."""
    hand_back(Job.objects.filter(status=Status.RUNNING, node=node))
    Worker.objects.filter(node=node).delete()


@contextmanager
def sweeping(node: str) -> Iterator[None]:
    """Sweep and do the chores in the background, for the launcher whose workers go by this name."""
    with suppress(Error):  # whatever still bears the name was left by a launcher that was killed
        retry_or_fail(Job.objects.filter(status=Status.RUNNING, node=node), "worker_lost")
        Worker.objects.filter(node=node).delete()
    stopped = threading.Event()
    threading.Thread(target=_repeat, args=[{Watch().take_turn: _SWEEP_SECONDS}, stopped], daemon=True).start()
    threading.Thread(target=_do_chores, args=[stopped], daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
        with suppress(Error):
            close_old_connections()
            release(node)


def _refill_broker() -> None:
    if disk.is_full():
        return
    for queue in Queue.values:
        if wanted := Job.objects.filter(status=Status.QUEUED, queue=queue)[: hints.MOST].count():
            with suppress(*hints.BROKER_ERRORS):
                hints.send(queue, wanted - hints.waiting(queue))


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
            except Error as error:
                logger.warning("%s could not use the database: %s", chore.__name__, error)
            except Exception:
                logger.exception("%s failed", chore.__name__)
