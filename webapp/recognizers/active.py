"""Which recognizers the site reads with. Other areas ask here."""

from typing import cast

from ocr.letters import PRESETS
from ocr.options import Engine, Options, Writing


def recognizer_names() -> list[str]:
    """What a user may choose for the letters engine."""
    return list(PRESETS)


def reading_options(engine: str, writing: str, recognizer: str, language_model: bool) -> Options:
    return Options(
        engine=cast(Engine, engine),
        writing=cast(Writing, writing),
        recognizer=recognizer or Options.recognizer,
        language_model=language_model,
    )
