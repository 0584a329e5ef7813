"""Keeps processes running until told to stop, then leaves none behind."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from typing import IO, TYPE_CHECKING, Self

from webapp import environment
from webapp.launcher import guard
from webapp.launcher.processes import Process

if TYPE_CHECKING:
    from webapp.jobs.idleness import Idleness

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_GRACE_SECONDS = 4
_RESTART_SECONDS = 1


class Supervisor:
    def __init__(self, lock: IO[str] | None = None) -> None:
        self._running: list[tuple[Process, subprocess.Popen[bytes]]] = []
        # The guard shares the lock, so no new server starts until the old one's processes are gone.
        self._guard = subprocess.Popen(
            [sys.executable, "-I", "-S", guard.__file__],
            stdin=subprocess.PIPE,
            text=True,
            start_new_session=True,
            pass_fds=[lock.fileno()] if lock else [],
        )

    def __enter__(self) -> Self:
        if os.geteuid() == 0:
            print("Running as root. Use an ordinary user for a site that others can reach.", file=sys.stderr)
        for number in _STOP_SIGNALS:
            # A hang-up that is being ignored means nohup.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, signal.default_int_handler)
        return self

    def __exit__(self, *exception: object) -> None:
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        # The broker goes last, or the workers would complain of losing it.
        self._stop([child for process, child in self._running if process.name != "broker"])
        self._stop([child for process, child in self._running if process.name == "broker"])
        self._running.clear()
        self._tell_guard()
        self._guard.communicate()

    def start(self, process: Process) -> None:
        child = subprocess.Popen(
            process.command,
            env=os.environ | process.variables,
            cwd=environment.data_folder(),
            stdin=subprocess.DEVNULL,
            pass_fds=process.descriptors,
            start_new_session=True,
        )
        self._running.append((process, child))
        self._tell_guard()

    def watch(self, idleness: "Idleness") -> None:
        """Restart whatever dies or is stuck, until a stop signal comes."""
        with suppress(KeyboardInterrupt):
            while True:
                time.sleep(_RESTART_SECONDS)
                for process, child in list(self._running):
                    if child.poll() is not None:
                        self._restart(process, child, f"ended with status {child.returncode}")
                        if process.queue:
                            idleness.forget(process.queue)
                    elif process.queue and idleness.is_stuck(process.queue):
                        self._restart(process, child, "takes no work")

    def _restart(self, process: Process, child: subprocess.Popen[bytes], reason: str) -> None:
        with suppress(OSError):  # the log may be on a full disk
            print(f"The {process.name} {reason}; restarting it.", file=sys.stderr)
        _kill_group(child)
        child.wait()
        self._running.remove((process, child))
        self.start(process)

    def _tell_guard(self) -> None:
        with suppress(BrokenPipeError):
            print(*(child.pid for _, child in self._running), file=self._guard.stdin, flush=True)

    @staticmethod
    def _stop(children: list[subprocess.Popen[bytes]]) -> None:
        for child in children:
            child.terminate()
        deadline = time.monotonic() + _GRACE_SECONDS
        for child in children:
            with suppress(subprocess.TimeoutExpired):
                child.wait(max(0, deadline - time.monotonic()))
            _kill_group(child)
            child.wait()


def _kill_group(child: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, signal.SIGKILL)
