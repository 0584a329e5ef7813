"""Print or handwriting, from the look of a line."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import onnxruntime

from ocr.lines.network import MODELS, open_session, padded
from ocr.lines.normalize import Strip

_GLANCE, _LOOKED_AT = 160, 480  # columns, from the middle of the line
_PLAIN_ODDS = 5.0  # past these, a glance is enough
_TOO_SHORT_TO_TELL = 60  # columns; a line this long counts as much as the rest of its page


@cache
def _session() -> onnxruntime.InferenceSession:
    return open_session((MODELS / "writing.onnx").read_bytes())


def hand_odds(strips: Sequence[Strip]) -> list[float]:
    """The log odds that each line of a page is handwritten. A page number or a lone word leans on the others."""
    if not strips:
        return []
    own = np.array([_own_odds(strip) for strip in strips])
    lengths = np.array([strip.ink.shape[1] for strip in strips])
    trust = lengths**2 / (lengths**2 + _TOO_SHORT_TO_TELL**2)
    return [float(odds) for odds in trust * own + (1 - trust) * np.average(own, weights=lengths)]


def _own_odds(strip: Strip) -> float:
    odds = _odds_of_middle(strip, _GLANCE)
    return odds if abs(odds) > _PLAIN_ODDS or strip.ink.shape[1] <= _GLANCE else _odds_of_middle(strip, _LOOKED_AT)


def _odds_of_middle(strip: Strip, columns: int) -> float:
    start = max(strip.ink.shape[1] - columns, 0) // 2
    return float(_session().run(None, {"ink": padded(strip.ink[:, start : start + columns])})[0].mean())
