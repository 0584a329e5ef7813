"""How the shipped print model is made."""

from pathlib import Path
from random import Random

from ocr.evaluate.datasets import labelled
from ocr.evaluate.metrics import SPELLED_SALUTATION
from ocr.script import SALUTATION
from ocr.training.lines.examples import mixture, real_lines, source_of
from ocr.training.lines.loop import Schedule
from ocr.training.lines.phrases import Phrases
from ocr.training.lines.printed import PrintedLines
from ocr.training.lines.stages import Lines, run_stage

VALIDATION_BOOK = "IbnJawzi.Muntazam"


def book_lines(data: Path) -> tuple[Lines, Lines]:
    """Training and validation lines. Their labels spell out the ﷺ that is printed."""
    lines = [
        (line.grey(), SPELLED_SALUTATION.sub(SALUTATION, line.text), line.group == VALIDATION_BOOK)
        for line in labelled(data / "print/book_lines", "train")
    ]
    return [(g, t) for g, t, held in lines if not held], [(g, t) for g, t, held in lines if held]


def train_print(data: Path, work: Path) -> Path:
    rendered = PrintedLines(Phrases(data))
    books, held_out = book_lines(data)
    synthetic = source_of(rendered, accents=True, reuse=3)
    real = source_of(real_lines(books, handwritten=False), accents=False, reuse=2, pool_size=2000)
    validation = {"book": held_out[::5], "rendered": [rendered(Random(seed)) for seed in range(200)]}

    draft = work / "print-draft.onnx"
    if not draft.exists():
        source = mixture((0.8, synthetic), (0.2, real))
        run_stage(draft, None, source, Schedule(steps=3500, cooling=0.4), validation, writing="print")
    return draft
