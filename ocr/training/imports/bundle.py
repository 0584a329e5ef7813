"""An upload's files under their names, whether they came loose, in a folder or in ZIPs."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from posixpath import normpath
from typing import NamedTuple

from ocr.arrays import Grey
from ocr.intake import contents, limits
from ocr.intake.archive import Archive, is_clutter, natural_key
from ocr.intake.checks import check_file
from ocr.intake.errors import FileTooLarge, IntakeError, NoSuchPage, UnreadableFile
from ocr.intake.sniff import IMAGE_SUFFIXES, kind_of
from ocr.training.imports.rows import Refused

Upload = Path | Sequence[Path]

WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")


class _File(NamedTuple):
    size: int
    read: Callable[[], bytes]


class Bundle:
    def __init__(self, files: dict[str, _File]) -> None:
        self._files = files
        self.names = sorted(files, key=natural_key)
        self.images = self.ending(*IMAGE_SUFFIXES)
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in self.ending(".pdf", *IMAGE_SUFFIXES):
            # Every way that a label file may spell it: any tail of the path, with or without the extension.
            parts = name.casefold().split("/")
            for tail in ("/".join(parts[start:]) for start in range(max(0, len(parts) - 6), len(parts))):
                self._by_key[tail].append(name)
                self._by_key[tail.rpartition(".")[0]].append(name)

    def ending(self, *suffixes: str) -> list[str]:
        return [name for name in self.names if name.lower().endswith(suffixes)]

    def read(self, name: str, most: int = limits.MAX_LABEL_BYTES) -> bytes:
        if self._files[name].size > most:
            raise FileTooLarge(megabytes=most // 1024**2)
        try:
            return self._files[name].read()
        except OSError as error:
            raise UnreadableFile(reason=error.strerror) from error

    def find_image(self, written: str, beside: str) -> str:
        """The image that the file `beside` means. Names are only ever looked up here, never opened as paths."""
        path = unicodedata.normalize("NFC", written.strip().replace("\\", "/"))
        exact = normpath(PurePosixPath(beside).parent / path)
        if exact in self._by_key.get(exact.casefold(), ()):
            return exact
        parts = path.casefold().split("/")
        for key in (exact.casefold(), *("/".join(parts[start:]) for start in range(len(parts))[-6:])):
            # Leading folders may be another machine's, but a folder that the upload has must match.
            found = self._by_key.get(key, [])
            if len(found) > 1:
                raise Refused("ambiguous_image", written)
            if found and self._may_be(found[0], parts):
                return found[0]
        raise Refused("missing_image", written)

    def grey(self, name: str, index: int = 0) -> Grey:
        try:
            data = self.read(name, limits.MAX_ENTRY_BYTES)
            frames = contents.frames_of(data)
            if not 0 <= index < len(frames):
                raise NoSuchPage(number=index + 1)
            return contents.decode(data, frames[index]).grey
        except IntakeError as error:
            raise Refused("bad_image", error) from error

    @cached_property
    def common_folders(self) -> set[str]:
        """Those on every image's path, which name the data set and not a writer or a document."""
        return set.intersection(*[set(name.split("/")[:-1]) for name in self.images] or [set()])

    @cached_property
    def _folders(self) -> set[str]:
        return {PurePosixPath(name).parent.name.casefold() for name in self.images} - {""}

    def _may_be(self, name: str, written: list[str]) -> bool:
        folder = "".join(written[-2:-1])
        return folder not in self._folders or folder == PurePosixPath(name).parent.name.casefold()


@contextmanager
def open_bundle(upload: Upload) -> Iterator[Bundle]:
    paths = [upload] if isinstance(upload, Path) else upload
    files: dict[str, _File] = {}
    with ExitStack() as stack:
        for number, path in enumerate(paths, 1):
            found = dict(_files_in(path, stack))
            prefix = f"{path.stem} ({number})/" if not files.keys().isdisjoint(found) else ""
            files |= {prefix + name: file for name, file in found.items()}
        yield Bundle(files)


def _files_in(path: Path, stack: ExitStack) -> Iterator[tuple[str, _File]]:
    if path.is_dir():
        for inner in path.rglob("*"):
            name = unicodedata.normalize("NFC", inner.relative_to(path).as_posix())
            if inner.is_file() and not is_clutter(name):
                yield name, _File(inner.stat().st_size, inner.read_bytes)
        return
    check_file(path)
    name = unicodedata.normalize("NFC", path.name)
    if kind_of(path) == "ZIP" and not name.lower().endswith((".npz", *WORKBOOKS)):
        archive = stack.enter_context(Archive(path, limits.MAX_SAMPLE_FILES))
        if not archive.names or not all(entry.endswith(".npy") for entry in archive.names):
            yield from ((entry, _File(archive.size(entry), partial(archive.read, entry))) for entry in archive.names)
            return
        name += ".npz"
    yield name, _File(path.stat().st_size, path.read_bytes)
