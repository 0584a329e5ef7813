"""One server to a data folder."""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from ocr.errors import WarraqError
from webapp import environment

_PATIENCE_SECONDS = 2  # long enough for the guard of a killed server to clear up and let go


@contextmanager
def lock_data_folder() -> Iterator[IO[str]]:
    """The kernel drops the lock with its holder, so a kill leaves nothing stale."""
    folder = environment.data_folder()
    with (folder / "serve.lock").open("a+") as lock:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not _acquire(lock):
            if time.monotonic() > deadline:
                lock.seek(0)
                raise WarraqError(
                    f"Another Warraq (process {lock.read().strip()}) is already running on {folder}. "
                    "Stop it, or name another folder in WARRAQ_DATA."
                )
            time.sleep(0.1)
        lock.truncate(0)
        with suppress(OSError):  # a server must start on a full disk too, so that people can make room
            os.write(lock.fileno(), str(os.getpid()).encode())
        yield lock


def _acquire(lock: IO[str]) -> bool:
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
