"""Reads line images: normalize, choose the model, run it, decode."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Literal

from ocr.arrays import Grey
from ocr.lines.beam import Search, beam_search
from ocr.lines.best_path import best_path
from ocr.lines.gaps import with_spaces_at_gaps
from ocr.lines.language import shipped_language_model
from ocr.lines.network import MODELS, LineModel, load_model
from ocr.lines.normalize import CLOSER_LOOK, Strip, normalize_line
from ocr.lines.reading import LineReading
from ocr.lines.views import frames_of_all_views
from ocr.lines.words import words_of
from ocr.lines.writing import hand_odds
from ocr.options import Options

Kind = Literal["print", "hand"]

SEARCHES: dict[Kind, Search] = {
    "print": Search(weight=0.45, bonus=0.7, space_bonus=0.6, floor=0.02, width=4),
    "hand": Search(weight=0.7, bonus=2.0, floor=0.002, width=32),
}
_SURE_ODDS = 4.0
_SURELY_PRINT = 0.93
_ODDS_PER_CONFIDENCE = 15


def read_lines(images: Sequence[Grey], options: Options) -> list[LineReading]:
    """The images should come from one page, as short lines take their kind of writing from the others."""
    strips = [normalize_line(image) for image in images]
    inked = [strip for strip in strips if strip]
    told = {"print": -math.inf, "hand": math.inf}.get(options.writing)
    odds = iter([told] * len(inked) if told else hand_odds(inked))
    return [
        _read(image, strip, next(odds), options) if strip else _nothing(options)
        for image, strip in zip(images, strips, strict=True)
    ]


def _read(image: Grey, strip: Strip, odds: float, options: Options) -> LineReading:
    """Where the look of a line leaves doubt, both models read it, and their confidence has a say."""
    if abs(odds) >= _SURE_ODDS:
        return _read_as("hand" if odds > 0 else "print", image, strip, options)
    printed = _read_as("print", image, strip, options)
    if odds < 0 and printed.confidence > _SURELY_PRINT:
        return printed
    handwritten = _read_as("hand", image, strip, options)
    return handwritten if odds + _ODDS_PER_CONFIDENCE * (handwritten.confidence - printed.confidence) > 0 else printed


def _nothing(options: Options) -> LineReading:
    kind: Kind = "hand" if options.writing == "hand" else "print"
    return LineReading(words=(), confidence=0.0, writing=kind, model=_model(kind, options).name)


def _read_as(kind: Kind, image: Grey, strip: Strip, options: Options) -> LineReading:
    model = _model(kind, options)
    frames_of = partial(frames_of_all_views, model) if kind == "hand" else model.frames
    frames = frames_of(strip.ink)
    characters = best_path(frames)
    if strip.is_cramped(len(characters)) and (closer := normalize_line(image, zoom=CLOSER_LOOK)):
        strip, frames = closer, frames_of(closer.ink)
        characters = best_path(frames)
    language = shipped_language_model() if options.language_model else None
    if language and characters:
        characters = beam_search(frames, language, SEARCHES[kind])
    characters = with_spaces_at_gaps(characters, strip.ink)
    words, confidence = words_of(characters, frames, strip, language, weigh=options.doubts)
    return LineReading(words=words, confidence=confidence, writing=kind, model=model.name)


def _model(kind: Kind, options: Options) -> LineModel:
    return load_model((options.print_model if kind == "print" else options.hand_model) or MODELS / f"{kind}.onnx")
