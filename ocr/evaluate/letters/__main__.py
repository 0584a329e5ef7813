"""Every letter recognizer beside its paper's figure, as Markdown tables."""

import argparse
from collections.abc import Callable
from pathlib import Path

import cv2

from ocr.evaluate.letters import handwriting, printed, service, thesis
from ocr.evaluate.letters.scope import Scope
from ocr.letters import PRESETS
from ocr.training.letters import can_retrain_network

_SECTIONS: dict[str, Callable[[Scope], None]] = {
    "shipped": handwriting.shipped,
    "print": printed.shipped_on_print,
    "rejection": service.rejection,
    "speed": service.speed,
    "growth": handwriting.growth,
    "trained": handwriting.trained,
    "papers": printed.as_in_the_papers,
    "signatures": lambda _: printed.signatures(),
    "thesis": thesis.experiments,
    "network": handwriting.network,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m ocr.evaluate.letters", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with hmbd.npz, hijja.npz, ahcd.npz and madbase.npz")
    parser.add_argument("--only", nargs="+", choices=list(_SECTIONS), default=list(_SECTIONS))
    parser.add_argument("--presets", nargs="+", choices=list(PRESETS), default=list(PRESETS))
    parser.add_argument("--sample", type=int, help="test on this many letters of each handwritten set")
    parser.add_argument("--epochs", type=int, default=Scope.epochs, help="for the network section")
    arguments = parser.parse_args()
    if not (arguments.data / "hmbd.npz").is_file():
        parser.error(f"{arguments.data} has no hmbd.npz")
    cv2.setNumThreads(1)
    for section in arguments.only:
        if section == "network" and not can_retrain_network():
            print("\nThe network section is left out: it needs the train extra.")
        else:
            _SECTIONS[section](Scope(arguments.data, tuple(arguments.presets), arguments.sample, arguments.epochs))


if __name__ == "__main__":
    main()
