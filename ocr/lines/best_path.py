"""Decoding without a language model: the likeliest symbol of each frame."""

from typing import NamedTuple

from ocr.lines.alphabet import BLANK, spell
from ocr.lines.network import Frames
from ocr.script import to_logical


class Character(NamedTuple):
    symbol: int
    frame: int


def best_path(frames: Frames) -> list[Character]:
    """The characters from left to right, each at the frame where it is surest."""
    symbols, chances = frames.likeliest_symbols.tolist(), frames.symbols.max(axis=1).tolist()
    characters: list[Character] = []
    for frame, symbol in enumerate(symbols):
        if symbol == BLANK:
            continue
        if frame == 0 or symbols[frame - 1] != symbol:
            characters.append(Character(symbol, frame))
        elif chances[frame] > chances[characters[-1].frame]:
            characters[-1] = Character(symbol, frame)
    return characters


def spellings(characters: list[Character], frames: Frames) -> list[str]:
    accents = frames.likeliest_accents
    return [spell(symbol, accents[frame]) for symbol, frame in characters]


def plain_reading(frames: Frames) -> str:
    return " ".join(to_logical("".join(spellings(best_path(frames), frames))).split())
