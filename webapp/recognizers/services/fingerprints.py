"""What a version was trained on, as 64-bit hashes that show an overlap with a test set and nothing else."""

import hashlib

import numpy as np
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils.crypto import salted_hmac

from ocr.arrays import Grey
from webapp.recognizers.models import Version


def of_image(grey: Grey) -> int:
    return _shortened(hashlib.sha256(repr(grey.shape).encode() + grey.tobytes()).digest())


def of_writer(key: str) -> int:
    """Keyed by the site's secret: it names nobody, and another site's writer of the same number is someone else."""
    return _shortened(salted_hmac("recognizers.writer", key, algorithm="sha256").digest())


def packed(fingerprints: set[int]) -> bytes:
    return np.array(sorted(fingerprints), "<i8").tobytes()


def unpacked(data: bytes) -> set[int]:
    return set(np.frombuffer(data, "<i8").tolist())


def record(version: Version, fingerprints: set[int]) -> None:
    default_storage.save(_name(version), ContentFile(packed(fingerprints)))


def seen_by(version: Version) -> set[int] | None:
    """None for a shipped version, or one uploaded as a bare model."""
    if not default_storage.exists(_name(version)):
        return None
    with default_storage.open(_name(version)) as file:
        return unpacked(file.read())


def _name(version: Version) -> str:
    return f"{version.folder}/seen-1.bin"


def _shortened(digest: bytes) -> int:
    return int.from_bytes(digest[:8], signed=True)
