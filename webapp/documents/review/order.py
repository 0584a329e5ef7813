"""The reading order of lines that a person has added or rearranged."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from webapp.documents.review.places import Place, centre
from webapp.documents.review.rows import Row

Order = list[dict[str, Any]]  # the key and the centre of each line


def insert_by_place(rows: list[Row], new: Row) -> None:
    """Next to the nearest line, and in its block."""
    if not rows:
        rows.append(new)
        return
    point, places = centre(new.quad), [Place(row.quad) for row in rows]
    nearest = min(range(len(rows)), key=lambda index: places[index].distance(point))
    rows.insert(nearest + places[nearest].is_read_before(point), _in_block_of(new, rows[nearest]))


def order_of(rows: Sequence[Row]) -> Order:
    return [{"key": row.key, "centre": centre(row.quad)} for row in rows]


def in_order(rows: list[Row], order: Order) -> list[Row]:
    """A line is known by its key or, after a new reading, by its place. Any other follows the line before it."""
    if not order:
        return rows
    by_key = {entry["key"]: rank for rank, entry in enumerate(order)}
    ranks, rank = {}, -1
    for row in rows:
        place = Place(row.quad)
        by_place = (at for at, entry in enumerate(order) if place.holds(entry["centre"]))
        rank = ranks[row.key] = by_key[row.key] if row.key in by_key else next(by_place, rank)
    rows = sorted(rows, key=lambda row: ranks[row.key])
    for index in range(1, len(rows) - 1):
        if rows[index - 1].block == rows[index + 1].block:  # a line moved into a paragraph joins it
            rows[index] = _in_block_of(rows[index], rows[index - 1])
    return rows


def _in_block_of(row: Row, other: Row) -> Row:
    return replace(row, block=other.block, kind=other.kind)
