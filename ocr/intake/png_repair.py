"""Saves a PNG whose pixels are whole but whose profile or notes are damaged or huge."""

from typing import BinaryIO

from ocr.intake import limits

_NEEDED = frozenset({b"IHDR", b"PLTE", b"tRNS", b"pHYs", b"eXIf", b"IDAT", b"IEND"})
_MOST_CHUNKS = 100_000


def without_notes(stream: BinaryIO) -> bytes:
    stream.seek(0)
    kept = bytearray(stream.read(8))
    for _ in range(_MOST_CHUNKS):
        header = stream.read(8)
        rest = int.from_bytes(header[:4]) + 4
        if len(header) < 8 or len(kept) + rest > limits.MAX_ENTRY_BYTES:
            break
        if header[4:] in _NEEDED:
            kept += header + stream.read(rest)
        else:
            stream.seek(rest, 1)
    return bytes(kept)
