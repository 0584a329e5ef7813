import io

import numpy as np
import pytest
from PIL import Image

from tests.webapp.documents.books import Book, line
from webapp.samples.models import Sample


def on_offer():
    return sorted(Sample.objects.values_list("kind", "text"))


@pytest.fixture
def book(run_jobs, make_book):
    scan = io.BytesIO()
    Image.fromarray(np.random.default_rng(0).choice(np.uint8([0, 255, 255]), (280, 200))).save(scan, "PNG")
    book = make_book(scan=scan.getvalue())
    book.read([line("سطر معتمد", 20), line("سطر خاص", 40, letters=True), line("سطر معدل", 60)])
    book.change(0, confirmed=True)
    book.change(2, text="لم يعتمد", confirmed=False)
    box = book.lines()[1]["words"][0]["letters"][0]["box"]
    book.change(1, letters=[{"box": box, "text": "ش", "position": "initial"}])
    return book


def test_only_what_is_confirmed_is_offered_and_only_after_agreeing(book, run_jobs):
    assert book.send("put", "offer/").json()["code"] == "consent_needed"
    run_jobs()
    assert (on_offer(), book.get()["is_offered"]) == ([], False)
    book.send("put", "offer/", agree=True)
    run_jobs()
    assert (on_offer(), book.get()["is_offered"]) == ([("letter", "ش"), ("line", "سطر معتمد")], True)

    book.change(0, deleted=True)
    book.change(1, confirmed=True)
    book.send("put", "offer/")
    run_jobs()
    assert on_offer() == [("letter", "ش"), ("line", "لم يعتمد")]


@pytest.mark.parametrize("path", ["offer/", ""], ids=["taking back", "deleting the document"])
def test_an_offer_is_withdrawn_even_while_it_is_being_renewed(book, run_jobs, path):
    book.send("put", "offer/", agree=True)
    run_jobs()
    assert on_offer()
    book.send("put", "offer/")
    assert book.send("delete", path).status_code == 204
    run_jobs()
    assert on_offer() == []


def test_a_guest_cannot_offer(guest, upload):
    assert Book(guest, upload, ["سطر"]).send("put", "offer/", agree=True).status_code == 403
