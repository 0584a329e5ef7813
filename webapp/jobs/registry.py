"""What each area's tasks.py registers: handlers for its kinds of job, and chores."""

from collections.abc import Callable
from dataclasses import dataclass

from webapp.jobs.attempt import Attempt

Work = Callable[[Attempt], None]
Chore = Callable[[], None]


@dataclass(frozen=True)
class Handler:
    work: Work
    stall_seconds: float | None


handlers: dict[str, Handler] = {}
chores: dict[Chore, float] = {}


def handler(kind: str, *, stall_seconds: float | None = None) -> Callable[[Work], Work]:
    """Run jobs of this kind. Work may be repeated after a crash, so it saves its result inside `attempt.finish()`.

    A WarraqError fails the job at once; anything else is tried again, up to the cap. Work that neither ends nor
    reports progress for `stall_seconds` is taken to have hung, and its process is ended.
    """

    def register(work: Work) -> Work:
        handlers[kind] = Handler(work, stall_seconds)
        return work

    return register


def periodic(*, seconds: float) -> Callable[[Chore], Chore]:
    """Run a short chore at start and then every so often. Every launcher runs it, so it must bear repeating."""

    def register(chore: Chore) -> Chore:
        chores[chore] = seconds
        return chore

    return register
