"""Labelled files as an admin would have them."""

import io
import zipfile
from functools import cache

from ocr.letters import alphabet
from ocr.training.letters import synthetic_letters
from webapp.samples.pictures import encode

LETTERS = "ب ت ث ج ح د ر س ع و"


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


@cache
def letters(text=LETTERS, writers=16):
    return synthetic_letters(alphabet({"isolated": text}), writers, copies=2)


def class_folders(samples=None, **more):
    """A ZIP with a folder for each writer, and in it one for each letter."""
    files = {f"{s.writer}/{s.letter}/{n}.png": encode(s.image) for n, s in enumerate(samples or letters())}
    return zipped(files | more)
