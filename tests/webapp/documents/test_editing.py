import pytest

from ocr.page import Box
from tests.webapp.documents.books import line
from webapp.documents.models import Reading


def test_a_correction_is_shown_and_counted_and_the_reading_is_untouched(book):
    saved = book.change(1, text=" ﻻ علم\nبلا عمل ").json()
    assert (saved["text"], saved["version"], saved["confirmed"]) == ("لا علم بلا عمل", 1, True)
    assert book.get("pages/1/")["text"] == "قال الشيخ رحمه الله\nلا علم بلا عمل\nتم الكتاب"
    assert (book.get()["confirmed_count"], book.get()["line_count"]) == (1, 3)
    assert "33% reviewed" in book.client.get("/documents/").text
    assert "العلم صيد" in Reading.objects.get().text


def test_doubts_stay_until_their_word_is_changed_or_their_line_confirmed(book):
    book.read([line("قال الشيخ رحمه", 20, confidence=0.3)])
    counts = [book.get()["pages"][0]["doubt_count"]]
    for changes in ({"text": "قال الإمام رحمه", "confirmed": False}, {"confirmed": True}):
        book.change(0, **changes)
        counts.append(book.get()["pages"][0]["doubt_count"])
    assert counts == [3, 2, 0]


def test_a_middling_word_is_doubted_only_among_better_ones(book):
    middling, sure = line("أ", 20, confidence=0.7), [line("ب " * 7, top) for top in (40, 60)]
    book.read([middling, *sure])
    assert book.lines()[0]["words"][0]["doubtful"]
    book.read([middling, line("ب " * 7, 40, confidence=0.6)])
    assert not book.lines()[0]["words"][0]["doubtful"]


def test_a_change_to_a_stale_version_is_a_conflict_but_a_repeated_one_is_not(book):
    seen = book.lines()[0]
    assert [book.change(seen, text="الأول").status_code for _ in range(2)] == [200, 200]
    conflict = book.change(seen, text="الثاني")
    assert (conflict.status_code, conflict.json()["line"]["text"]) == (409, "الأول")
    assert book.change(conflict.json()["line"], text="الثاني").json()["version"] == 2


def test_any_version_can_be_restored_even_after_deleting(book):
    original = book.texts()
    book.change(0, text="الأول")
    book.change(0, text="الثاني")
    deleted = book.change(0, deleted=True).json()
    assert book.texts() == original[1:]
    history = book.get("pages/1/history/", line=deleted["key"])["results"]
    assert [each["text"] for each in history] == ["الثاني", "الثاني", "الأول", original[0]]
    book.change(deleted, restore=1)
    assert book.texts()[0] == "الأول"
    assert book.change(0, restore=9).status_code == 404
    book.change(0, restore=0)
    assert (book.texts(), book.get()["confirmed_count"]) == (original, 0)


def test_lines_are_reordered_and_keep_that_order_through_a_new_reading(book):
    first, second, third = (each["key"] for each in book.lines())
    assert book.send("put", "pages/1/order/", keys=[third, first]).status_code == 409
    book.send("put", "pages/1/order/", keys=[third, first, second])
    book.read([line("أ أ أ أ", 21), line("ب ب ب ب", 41), line("ج ج", 61), line("د", 81)])
    assert [text[0] for text in book.texts()] == list("جدأب")
    book.send("put", "pages/1/order/", keys=[])
    assert [text[0] for text in book.texts()] == list("أبجد")


def test_an_added_line_takes_its_place_and_one_drawn_over_two_joins_them(book):
    book.read([line("الأول", 20), line("صدر البيت", 80), line("عجز البيت", 80, right=100)])
    added = book.send("post", "pages/1/lines/", quad=Box(100, 40, 190, 52).corners).json()
    book.change(added, text="الثاني")
    book.change(2, quad=Box(50, 80, 190, 92).corners, text="البيت كله")
    assert book.texts() == ["الأول", "الثاني", "البيت كله"]
    book.change(2, restore=0)
    assert book.texts() == ["الأول", "الثاني", "صدر البيت", "عجز البيت"]


def test_correcting_a_letter_respells_its_word_and_keeps_what_was_typed(book):
    book.read([line("قال الشبخ", 20, letters=True)])
    book.change(0, text="وقال الشبخ")
    letter = {"box": book.lines()[0]["words"][1]["letters"][3]["box"], "text": "ي", "position": "initial"}
    assert book.change(0, letters=[letter]).json()["text"] == "وقال الشيخ"
    glyph = book.get("pages/1/")["content"]["blocks"][0]["lines"][0]["words"][1]["glyphs"][3]
    assert glyph.items() >= letter.items()
    assert book.change(0, letters=[letter | {"box": [1, 2, 3, 4]}]).json()["code"] == "no_such_letter"


@pytest.mark.parametrize(
    "changes",
    [
        {"text": "ب" * 5001},
        {"text": "a\0b"},
        {"version": None, "text": "ب"},
        {"quad": [[0, 0], [9, 0], [9, 9]]},
        {"quad": Box(0, 0, 9000, 20).corners},
        {"quad": Box(5, 5, 6, 6).corners},
        {"quad": Box(5, 5, 60, 20).corners[::-1]},
        {"quad": [["nan", 0], [50, 0], [50, 9], [0, 9]]},
        {"letters": [{"box": [1, 2, 3, 4], "text": "ب", "position": "above"}]},
    ],
)
def test_a_malformed_change_is_refused_and_changes_nothing(book, changes):
    before = book.lines()
    assert book.change(0, **changes).status_code == 400
    assert book.lines() == before


def test_only_the_owner_reviews(book, other_member, admin):
    key, before = book.lines()[0]["key"], book.lines()
    routes = {
        "get": ["pages/1/lines/", "pages/1/history/"],
        "post": ["pages/1/lines/", "pages/1/read/", "read/", "retry/", "cancel/", "replacements/"],
        "put": ["pages/1/order/", "offer/"],
        "patch": [f"pages/1/lines/{key}/"],
        "delete": ["offer/", f"replacements/{book.id}/"],
    }
    for client in (other_member, admin):
        statuses = {getattr(client, verb)(book.path + path).status_code for verb in routes for path in routes[verb]}
        assert statuses == {404}
    assert book.lines() == before


def test_the_editor_opens_where_the_review_stopped(make_book, member):
    book = make_book(["أ"], ["ب"], ["ج"])
    book.change(0, confirmed=True)
    opened = [member.get(f"/documents/{book.id}/", {"page": asked}) for asked in ("", "3", "99", "x")]
    assert [each.context["start"]["page"]["number"] for each in opened] == [2, 3, 3, 2]
