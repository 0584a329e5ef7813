"""What the commands for retraining share. They check their input with the API's own forms."""

import logging
import os
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ocr.errors import WarraqError
from webapp.launcher.startup import load_django, migrate, node_name

if TYPE_CHECKING:
    from webapp.recognizers.models import Snapshot, Work

KINDS = ("letters", "print", "hand")
_POLL_SECONDS = 0.3


@contextmanager
def site() -> Iterator[None]:
    load_django()
    migrate()
    from rest_framework.exceptions import ValidationError

    logging.getLogger("webapp.jobs.hints").setLevel(logging.ERROR)  # no broker is needed where no site is running
    try:
        yield
    except ValidationError as error:
        raise WarraqError(_sentences(error.detail)) from error
    except OSError as error:
        raise WarraqError(f"{error.filename}: {error.strerror}.") from error


def snapshot_named(name: str) -> "Snapshot":
    """By its id, or else the newest of that name. It is waited for if it is still being frozen."""
    from webapp.recognizers.services.snapshots import all_snapshots

    found = next((each for each in all_snapshots() if name in (str(each.pk), each.name)), None)
    if found is None:
        raise WarraqError(f"There is no snapshot {name}. `warraq snapshots` lists them.")
    wait([found])
    return found


def wait(works: Sequence["Work"]) -> None:
    """Until each is finished. Where no training worker is running, this process does the work."""
    from django.utils.module_loading import autodiscover_modules

    from webapp.jobs.models import Queue
    from webapp.jobs.presence import living
    from webapp.jobs.runner import run_next
    from webapp.jobs.sweeper import sweeping

    autodiscover_modules("tasks")
    os.environ["WARRAQ_NODE"] = node = node_name(lasting=False)
    with sweeping(node):
        for work in works:
            with _progress_bar(work):
                while _reloaded(work).is_pending:
                    if living().filter(queue=Queue.TRAINING).exists() or not run_next(Queue.TRAINING):
                        time.sleep(_POLL_SECONDS)
            work.refresh_from_db()
    if failed := [work for work in works if not work.finished_at]:
        raise WarraqError(" ".join(work.error for work in failed))


def print_table(*rows: Sequence[object]) -> None:
    cells = [["" if value is None else str(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _reloaded(work: "Work") -> "Work":
    found: Work | None = work._meta.default_manager.filter(pk=work.pk).first()  # type: ignore[union-attr]
    if found is None:
        raise WarraqError("It was deleted.")
    return found


@contextmanager
def _progress_bar(work: "Work") -> Iterator[None]:
    from tqdm import tqdm

    stopped = threading.Event()

    def follow() -> None:
        with tqdm(desc=getattr(work, "name", "comparison"), leave=False) as bar:
            while not stopped.wait(_POLL_SECONDS):
                progress = _reloaded(work).progress
                bar.total = progress.get("total") or None
                bar.update(progress.get("done", 0) - bar.n)

    follower = threading.Thread(target=follow if sys.stderr.isatty() else None, daemon=True)
    follower.start()
    try:
        yield
    finally:
        stopped.set()
        follower.join()


def _sentences(problems: object) -> str:
    if isinstance(problems, dict):
        return " ".join(f"{field}: {_sentences(problem)}" for field, problem in problems.items())
    return " ".join(map(_sentences, problems)) if isinstance(problems, list) else str(problems)
