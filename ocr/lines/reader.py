"""Reads line images: normalize, choose the model, run it, decode."""

from collections.abc import Sequence
from typing import Literal

from ocr.arrays import Grey
from ocr.lines.beam import Search, beam_search
from ocr.lines.best_path import best_path
from ocr.lines.language import shipped_language_model
from ocr.lines.network import MODELS, LineModel, load_model
from ocr.lines.normalize import CLOSER_LOOK, Strip, normalize_line
from ocr.lines.reading import LineReading
from ocr.lines.words import words_of
from ocr.options import Options

Kind = Literal["print", "hand"]

SEARCHES: dict[Kind, Search] = {
    "print": Search(weight=0.3, bonus=0.6, floor=0.02, width=6),
    "hand": Search(weight=0.6, bonus=1.2, floor=0.002, width=16),
}


def read_lines(images: Sequence[Grey], options: Options) -> list[LineReading]:
    return [_read(image, options) for image in images]


def _read(image: Grey, options: Options) -> LineReading:
    kind: Kind = "hand" if options.writing == "hand" else "print"
    strip = normalize_line(image)
    if strip is None:
        return LineReading(words=(), confidence=0.0, writing=kind, model=_model(kind, options).name)
    return _read_as(kind, image, strip, options)


def _read_as(kind: Kind, image: Grey, strip: Strip, options: Options) -> LineReading:
    model = _model(kind, options)
    frames = model.frames(strip.ink)
    characters = best_path(frames)
    if strip.is_cramped(len(characters)) and (closer := normalize_line(image, zoom=CLOSER_LOOK)):
        strip, frames = closer, model.frames(closer.ink)
        characters = best_path(frames)
    language = shipped_language_model() if options.language_model else None
    if language and characters:
        characters = beam_search(frames, language, SEARCHES[kind])
    words, confidence = words_of(characters, frames, strip, language)
    return LineReading(words=words, confidence=confidence, writing=kind, model=model.name)


def _model(kind: Kind, options: Options) -> LineModel:
    return load_model((options.print_model if kind == "print" else options.hand_model) or MODELS / f"{kind}.onnx")
