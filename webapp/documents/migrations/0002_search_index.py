"""A trigram index of the pages' text. Where the database cannot have one, search still works, by scanning."""

import sqlite3
from contextlib import suppress
from typing import Any

from django.db import DatabaseError, migrations, transaction

_ADD = "INSERT INTO documents_search (rowid, folded) VALUES (new.page_id, new.folded);"
_REMOVE = "INSERT INTO documents_search (documents_search, rowid, folded) VALUES ('delete', old.page_id, old.folded);"
_SQLITE = [
    "CREATE VIRTUAL TABLE IF NOT EXISTS documents_search USING fts5"
    "(folded, content=documents_pagetext, content_rowid=page_id, tokenize='trigram case_sensitive 1')",
    f"CREATE TRIGGER IF NOT EXISTS documents_search_insert AFTER INSERT ON documents_pagetext BEGIN {_ADD} END",
    f"CREATE TRIGGER IF NOT EXISTS documents_search_delete AFTER DELETE ON documents_pagetext BEGIN {_REMOVE} END",
    "CREATE TRIGGER IF NOT EXISTS documents_search_update AFTER UPDATE ON documents_pagetext "
    f"WHEN old.folded != new.folded BEGIN {_REMOVE} {_ADD} END",
]
_POSTGRESQL = [
    "CREATE EXTENSION IF NOT EXISTS pg_trgm",
    "CREATE INDEX IF NOT EXISTS documents_search ON documents_pagetext USING gin (folded gin_trgm_ops) "
    "WITH (gin_pending_list_limit=256)",
]


def create_index(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "sqlite" and sqlite3.sqlite_version_info >= (3, 34):
        for statement in _SQLITE:
            editor.execute(statement)
    elif editor.connection.vendor == "postgresql":
        with suppress(DatabaseError), transaction.atomic(editor.connection.alias):
            for statement in _POSTGRESQL:
                editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("documents", "0001_initial")]
    operations = [migrations.RunPython(create_index)]
