import pytest

from tests.ocr.intake.scans import clean, saved


@pytest.fixture
def upload(tmp_path):
    def store(data=None):
        (tmp_path / "upload").write_bytes(data or saved(clean(), "PNG", dpi=(300, 300)))
        return tmp_path / "upload"

    return store
