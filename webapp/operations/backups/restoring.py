"""Puts a backup into a site, which may be running. Nothing changes until the whole backup has been checked."""

import json
import shutil
import zlib
from contextlib import suppress
from pathlib import Path, PurePosixPath
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import OperationalError, connection, transaction

from ocr.errors import WarraqError
from webapp.accounts.models import User
from webapp.core.storage import stored_files
from webapp.jobs.models import Job, Status, Worker
from webapp.jobs.runner import hand_back
from webapp.operations.backups import rows, workbench

_DEADLOCK = "40P01"
_MOST_DEADLOCKS = 5


def restore(source: Path, *, replace: bool) -> int:
    """Returns how many files it held."""
    if not replace and User.objects.exists():
        raise WarraqError("This site already has accounts. Add --replace to discard all that it holds for the backup.")
    scratch = workbench.scratch_database(Path(settings.FILE_UPLOAD_TEMP_DIR))
    with _open_checked(source) as archive, scratch as database:
        with archive.open(workbench.DATABASE) as packed, database.open("wb") as unpacked:
            shutil.copyfileobj(packed, unpacked)
        workbench.migrate_apart(database)
        earlier, names = stored_files(), _file_names(archive)
        for name in names:
            with archive.open(workbench.FILES + name) as packed:
                content = File(packed)
                content.size = archive.getinfo(workbench.FILES + name).file_size
                default_storage.save(name, content)
        with workbench.connected(database) as alias:
            hand_back(Job.objects.using(alias).filter(status=Status.RUNNING))
            Worker.objects.using(alias).delete()
            _swap_rows(alias)
    if replace:
        _delete(earlier.keys() - names, beside=names)
    return len(names)


def _open_checked(source: Path) -> ZipFile:
    try:
        archive = ZipFile(source)
        number = json.loads(archive.read(workbench.MANIFEST))["format"]
        archive.getinfo(workbench.DATABASE)
        if number > workbench.FORMAT:
            raise WarraqError(f"{source} was made by a later release of Warraq. Upgrade first.")
        damaged = archive.testzip()
    except (BadZipFile, KeyError, ValueError, TypeError, EOFError, zlib.error) as error:
        raise WarraqError(f"{source} is not a Warraq backup, or is cut off or damaged.") from error
    strays = (name for name in _file_names(archive) if name.startswith("/") or ".." in PurePosixPath(name).parts)
    if damaged := damaged or next(strays, None):
        raise WarraqError(f"{source} is damaged at {damaged}.")
    return archive


def _file_names(archive: ZipFile) -> set[str]:
    entries = (name for name in archive.namelist() if name.startswith(workbench.FILES) and not name.endswith("/"))
    return {name.removeprefix(workbench.FILES) for name in entries}


def _swap_rows(source: str) -> None:
    """In one transaction, so that visitors see the old site or the restored one and nothing between."""
    for tries_left in reversed(range(_MOST_DEADLOCKS)):
        try:
            with transaction.atomic():
                rows.replace_all(source, connection.alias)
            break
        except OperationalError as error:
            if not tries_left or getattr(error.__cause__, "sqlstate", "") != _DEADLOCK:
                raise
    if connection.vendor == "postgresql":
        connection.cursor().execute("ANALYZE")


def _delete(names: set[str], beside: set[str]) -> None:
    """Only in folders that the backup has too, in case the bucket holds other things."""
    folders = {name.partition("/")[0] for name in beside}
    for name in names:
        if name.partition("/")[0] in folders:
            with suppress(FileNotFoundError):
                default_storage.delete(name)
