import pytest

from ocr.letters import alphabet
from ocr.training.letters import synthetic_letters

_FEW = alphabet({"isolated": "ا ب ح د س ع", "initial": "ب ح س ع", "final": "ا ب ح د"})


@pytest.fixture(scope="session")
def few_letters():
    return synthetic_letters(_FEW, writers=8, copies=2)


@pytest.fixture(scope="session")
def few_other_letters():
    return synthetic_letters(_FEW, writers=6, copies=1, seed=1)
