"""Keeps the last of the disk for the database, so that people can still correct text and delete what they choose."""

import shutil
from pathlib import Path

from django.conf import settings

_MOST_RESERVED = 64 * 2**20
_RESERVED_SHARE = 0.025


def is_full() -> bool:
    """While it is, background work waits."""
    return any(free < reserve for free, reserve in _volumes())


def has_room_for(upload_bytes: int) -> bool:
    """Uploads stop before background work does, so that what was accepted has room to be read."""
    return all(free - upload_bytes >= 2 * reserve for free, reserve in _volumes())


def free_bytes() -> int:
    return min(free for free, _ in _volumes())


def _volumes() -> list[tuple[int, float]]:
    """The free and the reserved bytes of each, since the files may be on a disk of their own."""
    usages = [shutil.disk_usage(path) for path in (settings.DATA_DIR, settings.MEDIA_ROOT) if Path(path).exists()]
    return [(usage.free, min(_MOST_RESERVED, usage.total * _RESERVED_SHARE)) for usage in usages]
