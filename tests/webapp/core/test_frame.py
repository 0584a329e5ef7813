import io
import re

from django.conf import settings
from django.core.management import call_command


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
