"""Single letters: the five published methods and a neural codebook. `docs/letters.md` is the manual."""

from ocr.letters.c_export import export_c
from ocr.letters.forms import ARABIC, Form, alphabet
from ocr.letters.loading import load_recognizer
from ocr.letters.options import OPTION_SCHEMA, PRESETS, OptionSpec, RecognizerOptions
from ocr.letters.recognizer import Recognizer
from ocr.letters.results import Candidate, Entry, Explanation, Recognition
from ocr.letters.strokes import draw_strokes

__all__ = [
    "ARABIC",
    "OPTION_SCHEMA",
    "PRESETS",
    "Candidate",
    "Entry",
    "Explanation",
    "Form",
    "OptionSpec",
    "Recognition",
    "Recognizer",
    "RecognizerOptions",
    "alphabet",
    "draw_strokes",
    "export_c",
    "load_recognizer",
]
