"""The presets on the sets of handwritten letters."""

import time
import tracemalloc
from collections.abc import Iterator

from ocr.evaluate.letters.measure import print_table, tried
from ocr.evaluate.letters.scope import Scope
from ocr.letters import load_recognizer
from ocr.letters.ink import find_ink
from ocr.script import POSITIONS
from ocr.training.letters import train_recognizer

_SETS = ("hmbd", "hijja", "ahcd", "madbase")
PAPERS = {
    "wavelet": "90.3, handwriting",
    "jpeg": "52.1, its training set",
    "fuzzy-art": "print: 98 known, 92 unknown",
    "centroid": "print: 92–100",
    "fractal-rbf": "print: 98.2 / 91.4 / 89.8 / 91.4",
    "dct-rbf": "print: 95.4 / 88.6 / 82.9 / 98.5",
    "neural": "",
}
# Hijja's 29 classes put these with alef, and those with hamza.
_HIJJA_CLASS = {"أ": "ا", "إ": "ا", "ؤ": "ء", "ئ": "ء"}


def shipped(scope: Scope) -> None:
    sets = {name: scope.test(name) for name in _SETS}

    def rows() -> Iterator[list[object]]:
        for name, samples in sets.items():
            for preset in scope.presets:
                recognizer = load_recognizer(preset)
                trial = tried(recognizer, samples)
                unknown = tried(recognizer, samples, position_given=False).accuracy if name == "hmbd" else None
                yield [name, preset, *trial.by_position, trial.accuracy, unknown, trial.calibration_error]

    header = ["Set", "Preset", *POSITIONS, "All", "Position unknown", "Calibration error"]
    print_table("Shipped presets on test writers", header, rows())


def trained(scope: Scope) -> None:
    training, test = scope.training("hmbd"), scope.test("hmbd")

    def row(preset: str) -> list[object]:
        tracemalloc.start()
        started = time.process_time()
        recognizer = train_recognizer(training, preset)
        seconds, peak = time.process_time() - started, tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        trial = tried(recognizer, test)
        return [preset, *trial.by_position, trial.accuracy, PAPERS[preset], round(seconds), peak >> 20]

    header = ["Preset", *POSITIONS, "All", "Paper", "Training, CPU s", "Peak allocation, MB"]
    print_table("Trained on all of hmbd's training writers", header, (row(p) for p in scope.presets if p != "neural"))


def growth(scope: Scope) -> None:
    recognizer = load_recognizer("neural")
    tests = [scope.test(name) for name in ("hijja", "hmbd")]
    before = [100 - tried(recognizer, test).accuracy for test in tests]
    for sample in scope.training("hijja"):
        if find_ink(sample.image) is not None:
            recognizer.learn(sample.image, sample.letter, sample.position)
    after = [100 - tried(recognizer, test).accuracy for test in tests]
    rows = zip(("hijja", "hmbd"), before, after, strict=True)
    header = ["Test writers", "Errors before", "Errors after", "Change, % of the errors"]
    print_table("neural learns hijja's training writers", header, ([n, b, a, 100 * (a - b) / b] for n, b, a in rows))


def network(scope: Scope) -> None:
    def row(name: str, column: str, classes: dict[str, str], published: float) -> list[object]:
        training, test = scope.training(name, column), scope.test(name, column)
        recognizer = train_recognizer(training, {"preset": "neural", "epochs": scope.epochs})
        answers = tried(recognizer, test, position_given=False).answers
        right = sum(classes.get(a, a) == classes.get(s.letter, s.letter) for a, s in zip(answers, test, strict=True))
        split = "official" if column == "official_split" else "by writer"
        return [name, split, scope.epochs, f"{100 * right / len(test):.2f}", f"{published:.2f}"]

    runs = ("ahcd", "official_split", dict[str, str](), 98.48), ("hijja", "split", _HIJJA_CLASS, 91.24)
    header = ["Set", "Split", "Epochs", "Accuracy", "Best published"]
    print_table("neural retrained on each set, position unknown", header, (row(*run) for run in runs))
