"""One worker's hold on one job."""

import faulthandler
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import Error, connection, transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from webapp.jobs.errors import ClaimLostError
from webapp.jobs.models import Job, Status

logger = logging.getLogger(__name__)

_BEATS_BEFORE_LOST = 5
_STANDARD_ERROR = 2  # Celery replaces sys.stderr with an object that has no descriptor


def beat_seconds() -> float:
    return float(settings.JOB_LOST_SECONDS / _BEATS_BEFORE_LOST)


class Attempt:
    def __init__(self, job: Job, stall_seconds: float) -> None:
        self.job = job
        self._stall_seconds = stall_seconds

    @property
    def held(self) -> QuerySet[Job]:
        """The job's row, for as long as this attempt still has it."""
        return Job.objects.filter(pk=self.job.pk, claim=self.job.claim, status=Status.RUNNING)

    def report(self, done: int, total: int, **details: Any) -> None:
        """Publish progress. This is also where a cancelled job stops."""
        self._arm_watchdog()
        self._update(progress={"done": done, "total": total, **details})

    @contextmanager
    def finish(self, **result: Any) -> Iterator[None]:
        """Mark the job done and run the block in one transaction, so its writes happen exactly once."""
        with transaction.atomic():
            self._update(status=Status.DONE, result=result, finished_at=Now())
            yield

    @contextmanager
    def alive(self) -> Iterator[None]:
        stopped = threading.Event()
        heart = threading.Thread(target=self._beat, args=[stopped], daemon=True)
        heart.start()
        self._arm_watchdog()
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()
            stopped.set()
            heart.join()

    def _update(self, **fields: Any) -> None:
        if not self.held.update(**fields):
            raise ClaimLostError(f"Job {self.job.pk} is no longer this worker's.")

    def _arm_watchdog(self) -> None:
        # This timer runs outside the interpreter, so it also ends a hang in C code that holds the GIL.
        faulthandler.dump_traceback_later(self._stall_seconds, exit=True, file=_STANDARD_ERROR)

    def _beat(self, stopped: threading.Event) -> None:
        while not stopped.wait(beat_seconds()):
            try:
                self.held.update(heartbeat_at=Now())  # the database's clock, since machines' clocks differ
            except Error as error:
                logger.warning("Job %s missed a heartbeat: %s", self.job.pk, error)
            finally:
                connection.close()
