"""One Celery message a job, saying only "this queue has work". Losing or repeating one does no harm."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from kombu.exceptions import ChannelError, OperationalError
from redis import RedisError

from webapp.celery import app

logger = logging.getLogger(__name__)

TASK = "warraq.work"
MOST = 200  # at a time, so that a book's upload is answered quickly; the sweeper tops them up
BROKER_ERRORS = (OperationalError, RedisError, OSError)


def send(queue: str, count: int) -> None:
    try:
        with _connection() as connection:
            producer = connection.Producer()
            for _ in range(min(count, MOST)):
                app.send_task(TASK, [queue], queue=queue, producer=producer, retry=False, ignore_result=True)
    except BROKER_ERRORS as error:
        logger.warning("The broker is out of reach, so jobs wait for the sweeper: %s", error)


def waiting(queue: str) -> int:
    """How many hints the broker holds. Raises one of BROKER_ERRORS where it is out of reach."""
    with _connection() as connection, suppress(ChannelError):  # Redis has no empty lists
        return int(connection.default_channel.queue_declare(queue, passive=True).message_count)
    return 0


@contextmanager
def _connection() -> Iterator[Any]:
    """Tried once: a request must not wait for a broker that is down."""
    with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
        connection.ensure_connection(max_retries=0)
        yield connection
