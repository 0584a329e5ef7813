"""Letters from NumPy's npz, which is never allowed to unpickle."""

import io
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ocr.arrays import Grey
from ocr.intake import limits
from ocr.intake.errors import ArchiveTooLarge, DamagedFile, IntakeError, UnsupportedCompression
from ocr.training.imports.errors import MissingArrays, PickledArrays
from ocr.training.imports.labels import letter_label
from ocr.training.imports.pictures import checked_image
from ocr.training.imports.rows import Row, Sample, attempt, split_named

_Arrays = dict[str, NDArray[Any]]

_NAMES = {
    "images": ("images", "image", "x", "data", "arr_0"),
    "labels": ("letter", "letters", "labels", "label", "y", "arr_1"),
    "position": ("position", "positions"),
    "writer": ("writer", "writers", "group", "groups"),
    "split": ("split",),
}


def npz_rows(data: bytes, name: str) -> Iterator[Row]:
    """Checks the file at once, and yields its rows later."""
    stored = _load(data, name)
    parts = {side: part for side in ("", "train", "test") if (part := _part(stored, side))}
    if not parts or not all(map(_is_consistent, parts.values())):
        raise MissingArrays(file=name)
    return (row for side, part in parts.items() for row in _rows(part, name, side))


def _load(data: bytes, name: str) -> _Arrays:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [entry for entry in archive.infolist() if entry.filename.endswith(".npy")]
            if sum(entry.file_size for entry in entries) > limits.MAX_ARRAY_BYTES:
                raise ArchiveTooLarge(megabytes=limits.MAX_ARRAY_BYTES // 1024**2)
            if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
                raise UnsupportedCompression
            return {
                entry.filename[:-4].lower(): np.lib.format.read_array(archive.open(entry), allow_pickle=False)
                for entry in entries
            }
    except IntakeError:
        raise
    except Exception as error:  # a header is a Python literal, and a bad one raises nearly anything
        raise (PickledArrays(file=name) if "allow_pickle" in str(error) else DamagedFile()) from error


def _part(stored: _Arrays, side: str) -> _Arrays:
    """The arrays of one side, named as in x_train or train_images; the empty side is for plain names."""
    part = {}
    for role, names in _NAMES.items():
        keys = [key.strip("_") for name in names for key in (f"{name}_{side}", f"{side}_{name}")]
        if key := next((key for key in keys if key in stored), None):
            array = stored[key]
            part[role] = array[..., 0] if array.ndim in (2, 4) and array.shape[-1] == 1 else array
    return part if "images" in part else {}


def _is_consistent(part: _Arrays) -> bool:
    images = part["images"]
    has_pixels = images.size > 0 and (images.ndim == 3 or (images.ndim == 4 and images.shape[3] == 3))
    columns = [array for role, array in part.items() if role != "images"]
    return (
        has_pixels
        and images.dtype.kind in "buif"
        and "labels" in part
        and all(column.shape == images.shape[:1] and column.dtype.kind in "uifSU" for column in columns)
    )


def _rows(part: _Arrays, name: str, side: str) -> Iterator[Row]:
    images = part["images"]
    low, high = min(float(np.fmin.reduce(images, axis=None)), 0), float(np.fmax.reduce(images, axis=None))
    white = 255 if low == 0 and 16 < high <= 255 else high

    def sample(index: int, source: str) -> Sample:
        cells = {role: _text(array, index) for role, array in part.items() if role != "images"}
        letter, position = letter_label(cells["labels"], cells.get("position", ""))
        return Sample(
            source=source,
            image=checked_image(_grey(images[index], low, white)),
            label=letter,
            position=position,
            group=cells.get("writer", ""),
            split=split_named(cells.get("split", side)),
        )

    for index in range(len(images)):
        yield attempt(f"{name}:{side}[{index}]" if side else f"{name}[{index}]", partial(sample, index))


def _grey(image: NDArray[Any], black: float, white: float) -> Grey:
    with np.errstate(all="ignore"):
        levels = (image.astype(np.float64) - black) * 255 / (white - black)
        levels = levels.mean(axis=2) if levels.ndim == 3 else levels
    return np.asarray(np.nan_to_num(levels).clip(0, 255).round(), np.uint8)


def _text(column: NDArray[Any], index: int) -> str:
    try:
        item = column.item(index)
    except (ValueError, SystemError):  # a code point that Unicode does not have
        return "\ufffd"
    if isinstance(item, bytes):
        return item.decode(errors="replace")
    return f"{item:.15g}".replace("nan", "") if isinstance(item, float) else str(item)
