"""Run as a script beside the supervisor: when that dies, even by SIGKILL, end the processes that it started.

Each line of input lists the process groups that are alive. Input ends when the supervisor does.
"""

import os
import signal
import sys
from contextlib import suppress


def main() -> None:
    groups: list[str] = []
    for line in sys.stdin:
        groups = line.split()
    for group in groups:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(int(group), signal.SIGKILL)


if __name__ == "__main__":
    main()
