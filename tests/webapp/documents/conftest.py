from functools import partial

import pytest

from tests.webapp.documents.books import Book


@pytest.fixture
def make_book(member, upload):
    return partial(Book, member, upload)


@pytest.fixture
def book(make_book):
    return make_book(["قال الشيخ رحمه الله", "العلم صيد والكتابة قيد", "تم الكتاب"])
