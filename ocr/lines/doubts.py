"""How sure the network is of each character, and what else a doubtful word might say."""

import math
from heapq import nlargest

import numpy as np

from ocr.lines.alphabet import BLANK, SYMBOLS
from ocr.lines.best_path import Character
from ocr.lines.language import LanguageModel
from ocr.lines.network import Frames

# The width of a gap and the shape of a stop are often unclear in a word that is right, so they count for less.
_WEIGHTS = np.array([1 if symbol.isalnum() else 0.05 for symbol in SYMBOLS])
# A dropped letter leaves the network sure of itself, but makes a spelling that surprises the language model.
_USUAL_COST, _ODDS_PER_NAT = 3.0, 0.45
_LEAST_RIVAL = 0.004
_LANGUAGE_WEIGHT = 0.5
_MOST_WEIGHED = 6
_MOST_ALTERNATIVES = 4


class Doubts:
    def __init__(self, characters: list[Character], frames: Frames, language: LanguageModel | None) -> None:
        symbols, at = np.array(list(zip(*characters, strict=True)))
        steps = np.arange(len(frames.symbols))
        following = np.searchsorted(at, steps).clip(max=len(at) - 1)
        previous = (np.searchsorted(at, steps, "right") - 1).clip(min=0)
        self._nearest = np.where(steps - at[previous] <= at[following] - steps, previous, following)
        self._characters, self._language = characters, language

        # Whatever a frame gives to neither the blank nor the characters beside it is a rival reading.
        self._rivals = frames.symbols.copy()
        self._rivals[:, BLANK] = 0
        for offset in (-1, 0, 1):
            self._rivals[steps, symbols[(self._nearest + offset).clip(0, len(at) - 1)]] = 0
        around = at[:, None] + np.arange(-2, 3)
        inside = around.clip(0, len(steps) - 1)
        self._presence = (frames.symbols[inside, symbols[:, None]] * (around == inside)).sum(axis=1)
        contested = np.zeros(len(at))
        np.maximum.at(contested, self._nearest, self._rivals.sum(axis=1))
        confidences = np.minimum(self._presence, 1 - contested).clip(0.01, 1)
        self.of_line = float(confidences.mean())
        self._weighted: list[float] = (confidences ** _WEIGHTS[symbols]).tolist()
        self._costs = language.costs(symbols.tolist()) if language else []

    def of_word(self, start: int, end: int) -> float:
        """The confidence in the characters `start` to `end`, which the spaces beside them share in."""
        network = min(math.prod(self._weighted[max(start - 1, 0) : end + 1]), 0.9999)
        surprise = sum(cost - _USUAL_COST for cost in self._costs[start : end + 1] if cost > _USUAL_COST)
        return network / (network + (1 - network) * math.exp(min(_ODDS_PER_NAT * surprise, 20)))

    def alternatives(self, start: int, end: int) -> list[list[Character]]:
        """Readings one edit away from the characters `start` to `end`, likeliest first."""
        word, edits = self._characters[start:end], []
        first, last = self._nearest.searchsorted((start, end)).tolist()
        chances = self._rivals[first:last].ravel()
        places = np.flatnonzero(chances > _LEAST_RIVAL)
        for chance, place in nlargest(_MOST_WEIGHED, zip(chances[places].tolist(), places.tolist(), strict=True)):
            row, symbol = divmod(place, self._rivals.shape[1])
            rival = Character(symbol, first + row)
            index = self._nearest[rival.frame] - start
            if abs(word[index].frame - rival.frame) <= 1 and self._presence[start + index] < 1 - chance / 2:
                edits.append((chance, [*word[:index], rival, *word[index + 1 :]]))
            else:
                edits.append((chance, sorted([*word, rival], key=lambda character: character.frame)))
        for index, presence in enumerate(self._presence[start:end].tolist()):
            if presence < 0.9 and len(word) > 1:
                edits.append((0.3 * (1 - presence), word[:index] + word[index + 1 :]))

        def cost(edit: tuple[float, list[Character]]) -> float:
            spelling = sum(self._language.costs([symbol for symbol, _ in edit[1]])) if self._language else 0
            return _LANGUAGE_WEIGHT * spelling - math.log(edit[0])

        ranked = sorted(edits, key=cost) if len(edits) > 1 else edits
        return [characters for _, characters in ranked[:_MOST_ALTERNATIVES]]
