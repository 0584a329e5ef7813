"""ZIP files, written as they go."""

import shutil
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO


def new_zip(stream: IO[bytes]) -> zipfile.ZipFile:
    return zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED)


@contextmanager
def new_entry(archive: zipfile.ZipFile, name: str) -> Iterator[IO[bytes]]:
    """Spooled first, as some writers seek, and the ZIP must know ahead whether an entry is a large one."""
    with tempfile.SpooledTemporaryFile(4 * 1024**2) as spool:
        yield spool
        entry = zipfile.ZipInfo(name, time.localtime()[:6])
        entry.external_attr = 0o644 << 16
        entry.compress_type = zipfile.ZIP_STORED if name.endswith((".png", ".zip")) else zipfile.ZIP_DEFLATED
        entry.file_size = spool.seek(0, 2)
        spool.seek(0)
        with archive.open(entry, "w") as target:
            shutil.copyfileobj(spool, target)
