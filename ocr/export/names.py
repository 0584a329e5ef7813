"""File names for downloads."""

import re
import unicodedata
from collections.abc import Container
from itertools import count

_UNSAFE = re.compile('[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff/\\\\:*?"<>|]')
_EXTENSION = re.compile(r"(?<=.)\.[A-Za-z][A-Za-z0-9]{1,3}\Z")
_MOST_BYTES = 220  # file systems take 255, and a number and an extension are still to come


def stem_of(name: str) -> str:
    """The name without its extension, safe on any file system and in a ZIP."""
    stem = _UNSAFE.sub("_", _EXTENSION.sub("", unicodedata.normalize("NFC", name)))
    return stem.encode()[:_MOST_BYTES].decode(errors="ignore").strip(" .") or "document"


def page_stem(name: str, number: int) -> str:
    return f"{stem_of(name)}-{number:04}"


def image_name(name: str, number: int, total: int) -> str:
    """What a layout file calls its page's image: the upload itself, where that is one picture."""
    is_picture = total == 1 and not name.lower().endswith((".pdf", ".zip"))
    return name if is_picture else f"{page_stem(name, number)}.png"


def free_name(stem: str, extension: str, taken: Container[str]) -> str:
    """`taken` holds case-folded names, as some file systems ignore case."""
    names = (f"{stem}-{number}.{extension}" if number > 1 else f"{stem}.{extension}" for number in count(1))
    return next(name for name in names if name.casefold() not in taken)
