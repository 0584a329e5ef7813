"""Copies every row from one database to another, of either kind, whose tables are this release's."""

from itertools import islice
from typing import Any

from django.apps import apps
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import AutoField, Field, JSONField, Model

_BATCH = 200  # a page's reading is some tens of kilobytes


def replace_all(source: str, target: str) -> None:
    """Call this in a transaction of the target. References are checked when it commits, so order is no matter."""
    connection = connections[target]
    models = [model for model in apps.get_models(include_auto_created=True) if _has_table(model)]
    tables = [connection.ops.quote_name(model._meta.db_table) for model in models]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(tables)} IN EXCLUSIVE MODE")  # readers go on; writers wait
        for table in tables:
            cursor.execute(f"DELETE FROM {table}")
    for model in models:
        _copy(model, source, connection)
        if connection.vendor == "postgresql":
            _advance_sequence(model, connection)


def _has_table(model: type[Model]) -> bool:
    return bool(model._meta.managed and not model._meta.proxy)


def _copy(model: type[Model], source: str, target: BaseDatabaseWrapper) -> None:
    """By plain statements, since saving a model would renew its dates and send its signals."""
    fields = [field for field in model._meta.local_concrete_fields if not field.generated]
    columns = ", ".join(target.ops.quote_name(str(field.column)) for field in fields)
    insert = f"INSERT INTO {target.ops.quote_name(model._meta.db_table)} ({columns}) VALUES "
    rows = model._base_manager.using(source).order_by().values_list(*(f.attname for f in fields)).iterator(_BATCH)
    with target.cursor() as cursor:
        while batch := list(islice(rows, _BATCH)):
            values = [[_prepare(*pair, target) for pair in zip(fields, row, strict=True)] for row in batch]
            cursor.executemany(f"{insert}({', '.join(['%s'] * len(fields))})", values)


def _prepare(field: Field[Any, Any], value: Any, target: BaseDatabaseWrapper) -> Any:
    if isinstance(field, JSONField) and not field.null:
        return field.get_db_prep_value(value, target)  # so that JSON's null does not become the database's
    return field.get_db_prep_save(value, target)


def _advance_sequence(model: type[Model], target: BaseDatabaseWrapper) -> None:
    """Never backwards: running processes may have cached something under a number that was in use."""
    key = model._meta.pk
    if isinstance(key, AutoField):
        table, column = target.ops.quote_name(model._meta.db_table), str(key.column)
        with target.cursor() as cursor:
            cursor.execute(
                f"SELECT setval(name, GREATEST(nextval(name), (SELECT MAX({target.ops.quote_name(column)}) "
                f"FROM {table}))) FROM pg_get_serial_sequence(%s, %s) AS name",
                [table, column],
            )
