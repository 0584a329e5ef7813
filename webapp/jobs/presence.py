"""Which workers are there. Each signs in from its own event loop, and only while it is connected to the broker."""

import logging
from datetime import timedelta
from typing import Any

from celery import bootsteps
from django.conf import settings
from django.db import Error, connection
from django.db.models import QuerySet
from django.db.models.functions import Now

from webapp.jobs.attempt import beat_seconds
from webapp.jobs.models import Worker

logger = logging.getLogger(__name__)


def living() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gte=Now() - timedelta(seconds=settings.JOB_LOST_SECONDS))


def forget_the_dead() -> None:
    Worker.objects.filter(seen_at__lt=Now() - timedelta(days=1)).delete()


class Presence(bootsteps.StartStopStep):
    """Celery starts this step on each connection to the broker, and stops it when the connection is lost."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _timer: Any = None

    def start(self, parent: Any) -> None:
        _sign_in(parent)
        self._timer = parent.timer.call_repeatedly(beat_seconds(), _sign_in, (parent,))

    def stop(self, parent: Any) -> None:
        if self._timer:
            self._timer.cancel()


def _sign_in(consumer: Any) -> None:
    queue, _, node = consumer.hostname.partition("@")
    state = {"concurrency": consumer.pool.num_processes, "seen_at": Now()}
    try:
        if not Worker.objects.filter(node=node, queue=queue).update(**state):
            Worker.objects.create(node=node, queue=queue, **state)
    except Error as error:
        logger.warning("The worker could not sign in: %s", error)
    finally:
        connection.close()  # this process forks, and a connection must not cross a fork
