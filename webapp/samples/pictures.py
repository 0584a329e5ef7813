"""Samples' pictures are small, so they are kept in the database: one transaction saves or removes a whole sample."""

import base64
import hashlib

import cv2
import numpy as np

from ocr.arrays import Grey
from ocr.letters.ink import binary, find_ink
from ocr.letters.normalize import fitted


def encode(grey: Grey) -> bytes:
    return cv2.imencode(".png", grey, [cv2.IMWRITE_PNG_COMPRESSION, 6])[1].tobytes()


def decode(png: bytes | memoryview) -> Grey:
    grey = cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_GRAYSCALE)
    assert grey is not None
    return grey


def data_url(png: bytes | memoryview) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def ink_digest(grey: Grey) -> str | None:
    """The same for the same ink, wherever it stands in the picture. None for a blank."""
    ink = find_ink(grey)
    return None if ink is None else digest(binary(fitted(ink, 96)).tobytes())


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
