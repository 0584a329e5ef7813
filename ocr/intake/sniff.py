"""A file's kind, judged by its first bytes and never by its name."""

import io
import re
from pathlib import Path
from typing import BinaryIO

Source = Path | bytes

HEAD_BYTES = 1100  # a PDF's header may follow up to 1,024 bytes of anything
IMAGE_SUFFIXES = frozenset(
    f".{suffix}" for suffix in re.findall(r"\w+", "jpg jpeg jpe jfif png tif tiff gif bmp webp heic heif avif jp2 j2k")
) | {".pbm", ".pgm", ".ppm", ".pnm"}

# Images go by Pillow's name for their format.
_SIGNATURES = {
    "JPEG": rb"\xff\xd8\xff",
    "PNG": rb"\x89PNG\r\n\x1a\n",
    "TIFF": rb"II[*+]\x00|MM\x00[*+]",
    "GIF": rb"GIF8[79]a",
    "BMP": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\x00\x00\x00",
    "WEBP": rb"RIFF.{4}WEBP",
    "JPEG2000": rb"\x00\x00\x00\x0cjP  |\xff\x4f\xff\x51",
    "AVIF": rb".{4}ftyp(?:.{4}){0,6}avi[fs]",
    "HEIF": rb".{4}ftyp(?:hei[cxms]|hev[cxms]|m[is]f1)",
    "PPM": rb"P[1-6]\s+[\d#]",
    "ZIP": rb"PK(?:\x03\x04|\x05\x06|\x07\x08)",
    "PDF": rb".{0,1024}%PDF-",
}


def kind_of(source: Source) -> str | None:
    with open_source(source) as stream:
        head = stream.read(HEAD_BYTES)
    return next((kind for kind, pattern in _SIGNATURES.items() if re.match(pattern, head, re.DOTALL)), None)


def open_source(source: Source) -> BinaryIO:
    return io.BytesIO(source) if isinstance(source, bytes) else source.open("rb")


def tail_of(source: Source, size: int) -> bytes:
    with open_source(source) as stream:
        stream.seek(max(0, stream.seek(0, 2) - size))
        return stream.read()
