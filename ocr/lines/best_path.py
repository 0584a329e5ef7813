"""Decoding without a language model: the likeliest symbol of each frame."""

from typing import NamedTuple

import numpy as np

from ocr.lines.alphabet import BLANK, spell
from ocr.lines.network import Frames
from ocr.script import to_logical


class Character(NamedTuple):
    symbol: int
    frame: int


def best_path(frames: Frames) -> list[Character]:
    """The characters from left to right, each at the frame where it is surest."""
    symbols, chances = frames.symbols.argmax(axis=1), frames.symbols.max(axis=1).tolist()
    characters: list[Character] = []
    for frame, symbol in zip(np.flatnonzero(symbols).tolist(), symbols[symbols != BLANK].tolist(), strict=True):
        if frame == 0 or symbols[frame - 1] != symbol:
            characters.append(Character(symbol, frame))
        elif chances[frame] > chances[characters[-1].frame]:
            characters[-1] = Character(symbol, frame)
    return characters


def spellings(characters: list[Character], frames: Frames) -> list[str]:
    accents = frames.accents[[character.frame for character in characters]].argmax(axis=1).tolist()
    return [spell(character.symbol, accent) for character, accent in zip(characters, accents, strict=True)]


def plain_reading(frames: Frames) -> str:
    return " ".join(to_logical("".join(spellings(best_path(frames), frames))).split())
