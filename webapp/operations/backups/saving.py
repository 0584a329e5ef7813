"""Writes a backup while the site goes on working."""

import json
import os
import shutil
import sqlite3
import time
import warnings
from contextlib import closing, suppress
from importlib.metadata import version
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from ocr.errors import WarraqError
from webapp.core.storage import stored_files
from webapp.operations.backups import rows, workbench


def save(target: Path) -> int:
    """The backup appears whole or not at all. Returns how many files it holds."""
    _check_site()
    with workbench.scratch_database(target.parent) as database:
        draft = database.with_name("draft.zip")
        draft.touch(mode=0o600)  # it holds everyone's documents
        with draft.open("r+b") as stream:
            with ZipFile(stream, "w") as archive:
                count = _fill(archive, database)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    return count


def _check_site() -> None:
    loader = MigrationLoader(connection)
    if not loader.applied_migrations:
        raise WarraqError("There is no site here to back up. WARRAQ_DATA or DATABASE_URL names it.")
    if connection.vendor != "sqlite" and loader.applied_migrations.keys() != loader.graph.nodes.keys():
        raise WarraqError("The database belongs to another release of Warraq. Back it up with that release.")


def _fill(archive: ZipFile, database: Path) -> int:
    # A file is stored before its row is, and deleted after it. So the files are copied on both sides of the moment
    # at which the rows are taken: before, for those that are about to go, and after, for those that have just come.
    copied: dict[str, object] = {}
    _add_files(archive, copied)
    taken_at = timezone.now()
    _take_rows(database)
    _add_files(archive, copied)
    archive.write(database, workbench.DATABASE, ZIP_DEFLATED, compresslevel=1)
    manifest = {"format": workbench.FORMAT, "release": version("warraq"), "taken_at": taken_at.isoformat()}
    archive.writestr(workbench.MANIFEST, json.dumps(manifest))
    return len(copied)


def _add_files(archive: ZipFile, copied: dict[str, object]) -> None:
    for name, stamp in stored_files().items():
        if copied.get(name) == stamp:
            continue
        entry = ZipInfo(workbench.FILES + name, time.localtime()[:6])
        with suppress(FileNotFoundError), default_storage.open(name) as stored, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Duplicate name")  # it has changed, and readers take the later entry
            first = stored.read(1)  # S3 fetches it only now, and a file that has gone must leave no empty entry
            with archive.open(entry, "w", force_zip64=True) as stream:
                stream.write(first)
                shutil.copyfileobj(stored, stream)
            copied[name] = stamp


def _take_rows(database: Path) -> None:
    """As they were at one moment, without holding up any writer."""
    if connection.vendor == "sqlite":
        with closing(sqlite3.connect(database)) as copy:
            connection.ensure_connection()
            connection.connection.backup(copy)
        return
    workbench.migrate_apart(database)
    with workbench.connected(database) as alias, transaction.atomic(alias), transaction.atomic():
        connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        rows.replace_all(connection.alias, alias)
