"""Finds a worker that is there but takes no work, as Celery's can be after the broker fails at a bad moment."""

import time
from contextlib import suppress
from datetime import timedelta

from django.db import Error, close_old_connections
from django.db.models.functions import Now

from webapp.core import disk
from webapp.jobs import hints
from webapp.jobs.models import Job, Status, Worker

PATIENCE_SECONDS = 30
_LOOK_SECONDS = 5


class Idleness:
    """Watches the workers of one launcher."""

    def __init__(self, node: str) -> None:
        self._node = node
        self._since: dict[str, float] = {}
        self._next_look: dict[str, float] = {}

    def is_stuck(self, queue: str) -> bool:
        """Says so once. The worker is then forgotten, so that its successor has all the time it needs to start."""
        now = time.monotonic()
        if now < self._next_look.get(queue, 0):
            return False
        self._next_look[queue] = now + _LOOK_SECONDS
        since = self._since.pop(queue, now)
        with suppress(Error, *hints.BROKER_ERRORS):
            if self._ignores_work(queue):
                if now - since >= PATIENCE_SECONDS:
                    self.forget(queue)
                    return True
                self._since[queue] = since
        return False

    def forget(self, queue: str) -> None:
        with suppress(Error):
            Worker.objects.filter(node=self._node, queue=queue).delete()

    def _ignores_work(self, queue: str) -> bool:
        close_old_connections()
        own = Job.objects.filter(queue=queue, node=self._node)
        return (
            Job.objects.filter(queue=queue, status=Status.QUEUED).exists()
            and not own.filter(status=Status.RUNNING).exists()
            and Worker.objects.filter(node=self._node, queue=queue).exists()
            and not disk.is_full()
            and hints.waiting(queue) > 0
            and not own.filter(started_at__gt=Now() - timedelta(seconds=_LOOK_SECONDS)).exists()
        )
