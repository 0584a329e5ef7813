"""The root of every failure that a user can meet."""


class WarraqError(Exception):
    """Its message names the cause in English; `code` and `details` let a caller say it in another language."""

    code = "error"

    def __init__(self, message: str, **details: object) -> None:
        super().__init__(message)
        self.details = details
