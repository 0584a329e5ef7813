"""Compiles the areas' .po files into the data folder, so no .mo is shipped, goes stale or needs gettext."""

import hashlib
import io
import os
from pathlib import Path

from django.conf import settings

LANGUAGE = "ar"


def catalogue_folder() -> Path:
    return Path(settings.FRONTEND_DIR) / "locale" / LANGUAGE


def compile_catalogues() -> None:
    sources = sorted(catalogue_folder().glob("*.po"))
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest().encode()
    folder = Path(settings.LOCALE_PATHS[0]) / LANGUAGE / "LC_MESSAGES"
    stamp = folder / "sources.sha256"
    if stamp.exists() and stamp.read_bytes() == digest:
        return
    folder.mkdir(parents=True, exist_ok=True)
    for domain, compiled in _compile(sources).items():
        _replace(folder / f"{domain}.mo", compiled)
    _replace(stamp, digest)


def _compile(sources: list[Path]) -> dict[str, bytes]:
    from babel.messages import Catalog, mofile, pofile

    catalogues = {domain: Catalog(locale=LANGUAGE, fuzzy=False) for domain in ("django", "djangojs")}
    for source in sources:
        for message in pofile.read_po(io.BytesIO(source.read_bytes()), abort_invalid=True):
            if message.id and is_translated(message.string):
                for domain in {"djangojs" if path.endswith(".js") else "django" for path, _ in message.locations}:
                    catalogues[domain].add(message.id, message.string, context=message.context)
    streams = {domain: io.BytesIO() for domain in catalogues}
    for domain, catalogue in catalogues.items():
        mofile.write_mo(streams[domain], catalogue)
    return {domain: stream.getvalue() for domain, stream in streams.items()}


def is_translated(forms: str | tuple[str, ...] | list[str] | None) -> bool:
    return bool(forms) and all(forms or ())


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_suffix(f".{os.getpid()}")
    draft.write_bytes(content)
    draft.replace(path)
