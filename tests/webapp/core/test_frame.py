import io
import re

import pytest
from babel.messages import pofile
from django.conf import settings
from django.core.management import call_command

from ocr.intake.errors import IntakeError
from webapp.core.catalogues import catalogue_folder, is_translated
from webapp.core.extraction import updated_catalogue
from webapp.documents.errors import MESSAGES


def placeholders(forms):
    return set(re.findall(r"%\((\w+)\)s", forms if isinstance(forms, str) else " ".join(forms)))


@pytest.mark.parametrize("area", settings.AREAS)
def test_every_string_is_extracted_and_has_its_arabic(area):
    wanted, path = updated_catalogue(area), catalogue_folder() / f"{area}.po"
    saved = pofile.read_po(io.BytesIO(path.read_bytes() if path.exists() else b""))
    for message in (message for message in wanted if message.id):
        found = saved.get(message.id, message.context)
        assert found and is_translated(found.string), f"Run `manage.py translations {area}` and translate {message.id}"
        assert placeholders(found.string) <= placeholders(message.id)
        assert {path for path, _ in found.locations} == {path for path, _ in message.locations}, message.id


def test_every_intake_error_can_be_said_in_arabic():
    assert {error.code for error in IntakeError.__subclasses__()} <= set(MESSAGES)


def test_the_language_follows_the_browser(client, db):
    arabic = {"Accept-Language": "ar-EG,en;q=0.5"}
    assert 'lang="ar" dir="rtl"' in client.get("/", headers=arabic).text
    assert 'lang="en" dir="ltr"' in client.get("/", headers={"Accept-Language": "fr"}).text
    assert "\\u0625\\u0644\\u063a\\u0627\\u0621" in client.get("/i18n.js", headers=arabic).text


def test_no_template_has_the_inline_code_that_the_policy_forbids(client, db):
    assert "unsafe" not in client.get("/")["Content-Security-Policy"]
    inline = re.compile(r"<style|\sstyle=|\son[a-z]+=|<script(?![^>]*\bsrc=)")
    templates = (settings.FRONTEND_DIR / "templates").rglob("*.html")
    assert [path.name for path in templates if inline.search(path.read_text("utf-8"))] == []


def test_the_schema_is_valid_and_the_reference_shows_it(client, db):
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=io.StringIO())
    reference = client.get("/api/docs/").text
    assert all(path in reference for path in client.get("/api/v1/schema/").json()["paths"])
    assert "language_model" in reference


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run", verbosity=0)
