import numpy as np
import pytest

from ocr.evaluate.letters import handwriting
from ocr.evaluate.letters.measure import Trial
from ocr.evaluate.letters.scope import Scope


def test_a_trial_gives_accuracy_by_position_and_calibration_error():
    right, confidence = np.array([True, False, True, True]), np.array([0.9, 0.9, 0.6, 0.6])
    trial = Trial([], right, confidence, ~right, np.array(["initial", "initial", "final", "final"]))
    assert (trial.accuracy, trial.by_position) == (75, [None, 50, None, 100])
    assert trial.calibration_error == pytest.approx(40)


def test_growth_learns_from_training_writers_and_reports_on_the_others(tmp_path, few_other_letters, capsys):
    alef, beh = (
        np.pad(s.image, [(0, 99 - side) for side in s.image.shape], constant_values=255) for s in few_other_letters[:2]
    )
    # One drawing is labelled as nobody would read it, so only learning can get it right.
    columns = {"images": [alef, alef, beh], "letter": list("ممو"), "split": ["train", "test", "test"]}
    for name in ("hijja", "hmbd"):
        np.savez(tmp_path / name, position=["isolated"] * 3, writer=list("abb"), **columns)
    handwriting.growth(Scope(tmp_path))
    assert "| hijja | 100.0 | 50.0 | -50.0 |" in capsys.readouterr().out
