"""Helpers over Django's storage API, which is the only way to users' files: they may be on S3."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.files.storage import FileSystemStorage, default_storage


class AtomicFileStorage(FileSystemStorage):
    """A file appears whole or not at all, and replaces any of the same name, as on S3."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_overwrite=True, **options)

    def _save(self, name: str, content: Any) -> str:
        with _writing(Path(self.path(name))) as stream:
            stream.writelines(content.chunks())
        return name


def local_path(name: str) -> Path:
    """A stored file that never changes, on this machine's disk. From S3 it is fetched once, not once a page."""
    if isinstance(default_storage, FileSystemStorage):
        return Path(default_storage.path(name))
    copy = Path(settings.FILE_UPLOAD_TEMP_DIR) / (hashlib.sha256(name.encode()).hexdigest() + Path(name).suffix)
    try:
        os.utime(copy)  # temporary files are cleared by age
    except FileNotFoundError:
        with default_storage.open(name) as stored, _writing(copy) as stream:
            shutil.copyfileobj(stored, stream)
    return copy


def delete_folder(name: str) -> None:
    with suppress(FileNotFoundError):
        folders, files = default_storage.listdir(name)
        for file in files:
            default_storage.delete(f"{name}/{file}")
        for folder in folders:
            delete_folder(f"{name}/{folder}")
        default_storage.delete(name)


@contextmanager
def _writing(path: Path) -> Iterator[IO[bytes]]:
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".draft-")
    try:
        with os.fdopen(descriptor, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
