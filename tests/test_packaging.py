import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]


def test_the_wheel_holds_the_weights_the_templates_and_the_translations(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        packed = set(archive.namelist())
    files = (path for folder in ("ocr", "webapp", "frontend") for path in (ROOT / folder).rglob("*") if path.is_file())
    needed = {path.relative_to(ROOT).as_posix() for path in files if path.suffix != ".pyc" and path.name[0] != "."}
    assert {"ocr/models/print.onnx", "frontend/locale/ar/core.po", "frontend/templates/base.html"} <= needed <= packed


def test_reading_loads_neither_django_nor_celery(sample_page):
    program = (
        "import sys; from webapp.cli import main\n"
        "assert main(['read', '--jobs', '1', sys.argv[1]]) == 0\n"
        "assert not {'django', 'celery'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program, sample_page], check=True, capture_output=True)


def test_the_engine_starts_no_thread_of_telemetry():
    program = "import ocr, psutil, onnxruntime; assert psutil.Process().num_threads() == 1"
    variables = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"}
    subprocess.run([sys.executable, "-c", program], env=variables | {"OPENBLAS_NUM_THREADS": "1"}, check=True)
