from contextlib import suppress
from functools import cache

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from PIL import Image

from ocr.intake import decode_image
from ocr.intake.archive import natural_key
from ocr.intake.errors import IntakeError
from tests.ocr.intake.scans import clean, saved

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)


@cache
def small(kind):
    return saved(clean().reduce(8), kind)


@seeded
@given(arrays(np.uint8, st.tuples(st.integers(1, 40), st.integers(1, 40))), st.sampled_from(["PNG", "TIFF", "BMP"]))
def test_lossless_formats_give_back_every_pixel(pixels, kind):
    assert np.array_equal(decode_image(saved(Image.fromarray(pixels), kind)).grey, pixels)


@settings(seeded, max_examples=200)
@given(
    st.sampled_from(["PNG", "JPEG", "TIFF", "GIF", "WEBP", "PDF"]),
    st.lists(st.tuples(st.floats(0, 0.999), st.integers(0, 255)), max_size=6),
    st.just(1) | st.floats(0, 1),
)
def test_damaged_bytes_give_a_page_or_an_intake_error(kind, changes, kept):
    data = bytearray(small(kind))
    for place, value in changes:
        data[int(place * len(data))] = value
    with suppress(IntakeError):
        page = decode_image(bytes(data[: int(kept * len(data))]))
        assert page.grey.dtype == np.uint8
        assert page.grey.shape == page.picture.size[::-1]


@seeded
@given(st.lists(st.integers(0, 10**6), unique=True), st.text("abص -_", max_size=4))
def test_numbered_names_sort_by_their_numbers(numbers, prefix):
    names = [f"{prefix}{number}.png" for number in numbers]
    assert sorted(names, key=natural_key) == [f"{prefix}{number}.png" for number in sorted(numbers)]
