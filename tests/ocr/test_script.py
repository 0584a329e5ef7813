import pytest
from bidi import get_display
from hypothesis import given, settings
from hypothesis import strategies as st

from ocr.script import normalize, positions, to_logical, to_visual, without_marks

ARABIC = st.text("ابتجدرسعقكلمنهوية", min_size=2, max_size=6)
INSERTS = st.sampled_from(["١٩٤٨", "12/3/1990", "3.14", "1990-1995", "50%", "Oslo", "New York", "MP3", "،", "-", ":"])
LINES = st.lists(st.tuples(ARABIC, INSERTS, ARABIC).map(" ".join), min_size=1, max_size=4).map(" ".join)


@settings(derandomize=True, deadline=None)
@given(LINES)
def test_visual_order_agrees_with_unicode_and_can_be_undone(line):
    assert to_visual(line) == get_display(line, base_dir="R")
    assert to_logical(to_visual(line)) == line


@pytest.mark.parametrize(
    ("logical", "visual"),
    [
        ("قال (نعم)", "(معن) لاق"),
        ("كَتَبَ", "بَتَكَ"),
        ("سنة ١٣٢٤ هـ", "هـ ١٣٢٤ ةنس"),
        ("نظام Windows (XP) قديم", "ميدق Windows (XP) ماظن"),
        ("See the word كتاب in the index.", "See the word باتك in the index."),
    ],
)
def test_brackets_marks_and_latin_keep_their_places(logical, visual):
    assert to_visual(logical) == visual
    assert to_logical(visual) == logical


def test_positions_follow_the_joins():
    assert positions("كتاب") == ["initial", "medial", "final", "isolated"]
    assert positions("ماء") == ["initial", "final", "isolated"]


def test_presentation_forms_become_letters_but_the_salutation_stays():
    assert normalize("ﻻ ﷺ ﺍ\u0654") == "لا ﷺ أ"


def test_dropping_marks_keeps_hamzas():
    assert without_marks("أُمَّةٌ") == "أمة"
