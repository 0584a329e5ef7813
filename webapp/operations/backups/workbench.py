"""A scratch data folder, in which a backup's database is built or brought up to date."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import connections
from django.db.utils import ConnectionHandler

from ocr.errors import WarraqError

FORMAT = 1
MANIFEST = "backup.json"
DATABASE = "warraq.sqlite3"
FILES = "files/"

_ALIAS = "backup"


@contextmanager
def scratch_database(parent: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=parent, prefix=".warraq-") as folder:
        yield Path(folder) / DATABASE


def migrate_apart(database: Path) -> None:
    """In a process of its own, where it is the site's only database, as every migration assumes."""
    variables = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "WARRAQ_S3_BUCKET")}
    command = [sys.executable, "-P", "-m", "webapp", "migrate"]
    variables["WARRAQ_DATA"] = str(database.parent)
    result = subprocess.run(command, env=variables, capture_output=True, text=True)
    if result.returncode:
        raise WarraqError(result.stderr.strip().rpartition("\n")[2].removeprefix("warraq: "))


@contextmanager
def connected(database: Path) -> Iterator[str]:
    """Yields the alias under which Django knows it."""
    options = {"ENGINE": "django.db.backends.sqlite3", "NAME": database}
    connections[_ALIAS] = ConnectionHandler({"default": {}, _ALIAS: options})[_ALIAS]
    try:
        yield _ALIAS
    finally:
        connections[_ALIAS].close()
        del connections[_ALIAS]
