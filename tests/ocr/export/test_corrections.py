from dataclasses import replace
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from ocr.export import with_text
from ocr.page import Box, Line, Word


def word(text, left, right):
    box = Box(left, 0, right, 40)
    return Word(text=text, box=box, quad=box.corners, confidence=0.4, alternatives=("غيرها",))


WORDS = word("ذهب", 700, 800), word("الولد", 520, 680), word("إلى", 400, 500), word("المدرسة", 0, 200)
BOX = Box(0, 0, 800, 40)
LINE = Line(text="ذهب الولد إلى المدرسة", box=BOX, quad=BOX.corners, confidence=0.4, words=WORDS)


def boxes(line):
    return [word.box for word in line.words]


def test_a_replaced_word_keeps_its_box_and_loses_its_doubts():
    line = with_text(LINE, "ذهب الوالد إلى المدرسة")
    assert boxes(line) == boxes(LINE)
    assert {(word.confidence, word.alternatives) for word in line.words} == {(1, ())}


def test_a_missed_word_goes_in_the_gap():
    first, second, third, added, last = boxes(with_text(LINE, "ذهب الولد إلى باب المدرسة"))
    assert [first, second, third, last] == boxes(LINE)
    assert 200 < added.left < added.right < 400


def test_a_split_word_shares_its_place_from_the_right():
    _, right, left, _, _ = boxes(with_text(LINE, "ذهب أبو علي إلى المدرسة"))
    assert 500 <= left.left < left.right < right.left < right.right <= 700


def test_latin_words_run_from_the_left():
    _, new, york = boxes(with_text(replace(LINE, words=()), "مدينة New York"))
    assert new.right < york.left


def test_presentation_forms_are_spelled_out():
    assert with_text(LINE, " ﻻ ").text == "لا"


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([*LINE.text.split(), "و", "جديدة", "١٢"]), max_size=12))
def test_any_correction_gives_its_words_in_order_inside_the_line(texts):
    line = with_text(LINE, " ".join(texts))
    assert [word.text for word in line.words] == texts
    assert all(0 <= box.left < box.right <= 801 for box in boxes(line))
    assert all(after.right <= before.left + 1 for before, after in pairwise(boxes(line)))
