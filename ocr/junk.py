"""Keeps what the network made of stains, ornaments and photographs out of the text."""

from collections.abc import Sequence
from dataclasses import replace

from ocr.lines.reading import LineReading


def without_junk(readings: Sequence[LineReading]) -> list[LineReading]:
    """The same readings, with no words in those that are not believed."""
    return [reading if reading.confidence > 0.3 else replace(reading, words=()) for reading in readings]
