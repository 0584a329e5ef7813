"""What a drawing or a picture is read as, and why."""

from dataclasses import asdict
from typing import Any

from ocr import pipeline
from ocr.arrays import Grey
from ocr.letters import Form, Recognizer
from ocr.script import Position
from webapp.recognizers.active import letter_recognizer, reading_options
from webapp.samples import pictures

_NEAREST = 6


def guess(grey: Grey, position: Position | None, name: str, top: int) -> dict[str, Any]:
    return _guess(grey, position, *letter_recognizer(name), top)


def explain(grey: Grey, position: Position | None, name: str, top: int) -> dict[str, Any]:
    """The guess, with the letter as the recognizer sees it, its features, and the nearest entries."""
    name, recognizer = letter_recognizer(name)
    explanation = recognizer.explain(grey, position, _NEAREST)
    nearest = [
        vars(entry) | {"picture": _url(entry.picture), "shown": Form(entry.letter, entry.position).shown}
        for entry in explanation.nearest
    ]
    return _guess(grey, position, name, recognizer, top) | {
        "method": recognizer.options.features,
        "normalized": _url(explanation.normalized),
        "features": _url(explanation.features),
        "nearest": nearest,
    }


def read_phrase(grey: Grey) -> dict[str, Any]:
    line = pipeline.read_line(grey, reading_options("lines", "hand", "", language_model=True))
    words = [{"text": w.text, "confidence": w.confidence, "alternatives": w.alternatives} for w in line.words]
    return {"text": line.text, "confidence": line.confidence, "words": words}


def _guess(grey: Grey, position: Position | None, name: str, recognizer: Recognizer, top: int) -> dict[str, Any]:
    result = recognizer.recognize(grey, position, top=top)
    candidates = [asdict(each) | {"shown": Form(each.letter, each.position).shown} for each in result.candidates]
    return {"recognizer": name, "rejected": result.rejected, "candidates": candidates}


def _url(grey: Grey) -> str:
    return pictures.data_url(pictures.encode(grey))
