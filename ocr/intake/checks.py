"""Refusals at the limits, made from headers before anything is decoded."""

from pathlib import Path

from ocr.intake import errors, limits


def check_file(path: Path, most: int | None = None) -> None:
    most = most or limits.MAX_FILE_BYTES
    try:
        with path.open("rb") as stream:
            size = stream.seek(0, 2)
    except OSError as error:
        raise errors.UnreadableFile(reason=(error.strerror or str(error)).lower()) from error
    if size == 0:
        raise errors.EmptyFile
    if size > most:
        raise errors.FileTooLarge(megabytes=most // 1024**2)


def image_too_large() -> errors.ImageTooLarge:
    return errors.ImageTooLarge(megapixels=limits.MAX_PIXELS // 10**6, side=limits.MAX_SIDE)


def check_pixels(width: int, height: int) -> None:
    if width * height > limits.MAX_PIXELS or max(width, height) > limits.MAX_SIDE:
        raise image_too_large()


def check_page_count(count: int) -> None:
    if count == 0:
        raise errors.NoPages
    if count > limits.MAX_PAGES:
        raise errors.TooManyPages(limit=limits.MAX_PAGES)
