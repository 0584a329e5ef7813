"""Options in which any value may be a list of values to try."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Any

from django.utils.translation import gettext as _

from ocr.letters import OPTION_SCHEMA, PRESETS, RecognizerOptions
from webapp.recognizers.errors import RefusedError

MOST_RUNS = 32
_MOST_COMBINATIONS = 4096  # before those that come to the same are merged


def combinations(options: Mapping[str, Any]) -> list[dict[str, Any]]:
    values = {name: value if isinstance(value, list) else [value] for name, value in options.items()}
    for name in (name for name, tried in values.items() if not tried):
        raise RefusedError("bad_sweep", _("The option %(option)s has no value.") % {"option": name})
    _check_count(math.prod(map(len, values.values())), _MOST_COMBINATIONS)
    return [dict(zip(values, chosen, strict=True)) for chosen in product(*values.values())]


def distinct(runs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    kept = [run for index, run in enumerate(runs) if run not in runs[:index]]
    _check_count(len(kept), MOST_RUNS)
    return kept


def letter_options(given: Mapping[str, Any]) -> dict[str, Any]:
    """Every option and the preset that they started from. Those that have no effect keep the preset's value."""
    preset = given.get("preset", "neural")
    options = RecognizerOptions.from_json({**given, "preset": preset}).to_json()
    return {"preset": preset} | options | {name: getattr(PRESETS[preset], name) for name in idle_options(options)}


def idle_options(options: Mapping[str, Any]) -> list[str]:
    return [spec.name for spec in OPTION_SCHEMA if spec.applies_to and spec.applies_to not in options.items()]


def departures(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that differ from their preset's."""
    if options.get("preset") not in PRESETS:
        return {name: options[name] for name in ("base", "steps") if options.get(name)}
    start = PRESETS[options["preset"]].to_json()
    return {name: value for name, value in options.items() if name != "preset" and start.get(name) != value}


def _check_count(count: int, most: int) -> None:
    if count > most:
        message = _("This sweep makes %(count)s versions, and the limit is %(limit)s.")
        raise RefusedError("bad_sweep", message % {"count": count, "limit": MOST_RUNS})
