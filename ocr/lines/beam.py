"""CTC prefix beam search, in which a language model settles what the network is unsure of."""

from dataclasses import dataclass
from math import exp
from typing import Any

import numpy as np

from ocr.lines.alphabet import BLANK, DIGITS, SPACE
from ocr.lines.best_path import Character
from ocr.lines.language import LanguageModel
from ocr.lines.network import Frames

_RECENT = (1 << 48) - 1  # readings that share their last six symbols have one future, and are merged

# A reading: [chance of ending in a blank, chance of ending in its last symbol, model state, trail, trail's chance].
# A trail is (earlier trail, symbol, frame). They are bare lists because this loop is most of the decoding time.
_Reading = list[Any]


@dataclass(frozen=True, kw_only=True)
class Search:
    weight: float  # of the language model against the network
    bonus: float  # nats for each character, which offset the model's taste for short readings
    space_bonus: float = 0.0  # more for a space, which the network drops more often than it adds one
    floor: float  # a symbol that the network finds less likely than this is never written
    width: int
    hopeless: float = 5e-4  # a reading with less than this share of the best one's chance is dropped


def beam_search(frames: Frames, language: LanguageModel, search: Search) -> list[Character]:
    beam: dict[int, _Reading] = {SPACE: [1.0, 0.0, language.start, None, 1.0]}
    for frame, choices in _choices(frames, search.floor):
        if len(beam) == len(choices) == 1 and not _may_double(beam, choices[0][0]):
            beam = _followed(beam, frame, choices[0][0], language)
        else:
            beam = _pruned(_advanced(beam, frame, choices, language, search), search)

    def final_chance(reading: _Reading) -> float:
        return float((reading[0] + reading[1]) * exp(-search.weight * language.step(reading[2], SPACE)[1]))

    trail, characters = max(beam.values(), key=final_chance)[3], []
    while trail:
        trail, symbol, frame = trail
        characters.append(Character(symbol, frame))
    return characters[::-1]


def _choices(frames: Frames, floor: float) -> list[tuple[int, list[tuple[int, float]]]]:
    """Each frame's possible symbols, likeliest first, without the frames that only repeat a certain one."""
    chances = frames.symbols
    rows, symbols = np.divmod(np.flatnonzero(chances >= floor), chances.shape[1])  # quicker than np.nonzero
    before, after = chances[(rows - 1).clip(min=0), symbols], chances[(rows + 1).clip(max=len(chances) - 1), symbols]
    # Doubt about where a certain symbol starts or ends changes no reading.
    is_edge = (symbols != BLANK) & ((before > 1 - floor) != (after > 1 - floor))
    contested = np.bincount(rows[~is_edge & (symbols != BLANK)], minlength=len(chances)) > 0
    contested &= np.bincount(rows, minlength=len(chances)) > 1
    likeliest = frames.likeliest_symbols
    is_new = np.append(True, (likeliest[1:] != likeliest[:-1]) | contested[1:] | contested[:-1])

    choices = {frame: [(symbol, 1.0)] for frame, symbol in enumerate(likeliest.tolist()) if is_new[frame]}
    choices.update((frame, []) for frame in np.flatnonzero(contested).tolist())
    rows, symbols = rows[contested[rows]], symbols[contested[rows]]
    entries = zip(chances[rows, symbols].tolist(), rows.tolist(), symbols.tolist(), strict=True)
    for chance, row, symbol in sorted(entries, reverse=True):
        choices[row].append((symbol, chance))
    return list(choices.items())


def _may_double(beam: dict[int, _Reading], symbol: int) -> bool:
    """After a doubtful blank, the same symbol again is either the old one or its twin."""
    ((recent, (after_blank, after_symbol, *_)),) = beam.items()
    return bool(symbol == recent & 0xFF and after_blank and after_symbol)


def _followed(beam: dict[int, _Reading], frame: int, symbol: int, language: LanguageModel) -> dict[int, _Reading]:
    """One reading and one symbol, as in most of a printed line, leave nothing to weigh."""
    ((recent, (after_blank, _, state, trail, _)),) = beam.items()
    last = recent & 0xFF
    if symbol == BLANK or symbol == last == SPACE:
        return {recent: [1.0, 0.0, state, trail, 1.0]}
    if symbol == last and not after_blank:
        return {recent: [0.0, 1.0, state, trail, 1.0]}
    return {(recent << 8 | symbol) & _RECENT: [0.0, 1.0, language.step(state, symbol)[0], (trail, symbol, frame), 1.0]}


def _advanced(
    beam: dict[int, _Reading], frame: int, choices: list[tuple[int, float]], language: LanguageModel, search: Search
) -> dict[int, _Reading]:
    following: dict[int, _Reading] = {}
    least = search.hopeless * choices[0][1]

    def add(recent: int, ending: int, chance: float, state: int, trail: Any) -> None:
        reading = following.get(recent)
        if reading is None:
            following[recent] = [0.0, chance, state, trail, chance] if ending else [chance, 0.0, state, trail, chance]
        else:
            reading[ending] += chance
            if chance > reading[4]:
                reading[2:] = state, trail, chance

    for recent, (after_blank, after_symbol, state, trail, _) in beam.items():
        either, last = after_blank + after_symbol, recent & 0xFF
        for symbol, chance in choices:
            if either * chance < least:
                break
            if symbol == BLANK or symbol == last == SPACE:
                add(recent, 0, either * chance, state, trail)
                continue
            if symbol == last and after_symbol:
                add(recent, 1, after_symbol * chance, state, trail)
            if before := after_blank if symbol == last else either:
                reached, cost = language.step(state, symbol)
                bonus = search.bonus
                if symbol == SPACE and last not in DIGITS:  # a space would part a number
                    bonus += search.space_bonus
                extended = before * chance * exp(bonus - search.weight * cost)
                add((recent << 8 | symbol) & _RECENT, 1, extended, reached, (trail, symbol, frame))
    return following


def _pruned(beam: dict[int, _Reading], search: Search) -> dict[int, _Reading]:
    """The best readings, rescaled so that a long line cannot underflow."""
    ranked = sorted(((reading[0] + reading[1], recent) for recent, reading in beam.items()), reverse=True)
    best = ranked[0][0]
    kept = {recent: beam[recent] for chance, recent in ranked[: search.width] if chance > best * search.hopeless}
    for reading in kept.values():
        reading[0] /= best
        reading[1] /= best
    return kept
