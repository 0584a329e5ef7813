from django.utils.translation import gettext_lazy as _

from ocr.errors import WarraqError


class RefusedError(WarraqError):
    """Its code is one of those below, which give its message."""

    def __init__(self, code: str, **details: object) -> None:
        super().__init__(str(MESSAGES[code]) % details, **details)
        self.code = code
        self.http_status = _STATUSES.get(code, 400)


_STATUSES = {
    "consent_needed": 403,
    "members_only": 403,
    "barred": 403,
    "own_sample": 403,
    "duplicate_sample": 409,
    "voted_already": 409,
    "scan_not_ready": 409,
    "too_many_samples": 429,
    "too_many_votes": 429,
    "too_many_sheets": 429,
}

MESSAGES = {
    "consent_needed": _("Agree to the open licence before giving your first sample."),
    "members_only": _("Sign in to give samples."),
    "barred": _("An admin has stopped this account from contributing."),
    "blank_sample": _("Nothing is written there."),
    "duplicate_sample": _("The site already has this very sample."),
    "unknown_form": _("“%(letter)s” is not an Arabic letter that takes this position."),
    "bad_line_text": _("A line's text must have 1 to %(limit)s printable characters."),
    "bad_strokes": _("A drawing is up to %(strokes)s strokes, with up to %(points)s points of x and y in all."),
    "too_many_samples": _("That is more samples than one person writes in an hour. Try again later."),
    "too_many_votes": _("You are voting faster than anyone can read. Wait a minute."),
    "too_many_sheets": _("That is too many sheets for one hour. Try again later."),
    "no_table": _("No ruled table was found. Show the whole table, with its outer border."),
    "unreadable_sheet": _("The sheet's black squares are not all clear. Photograph the whole page, flat and in focus."),
    "unknown_sheet": _("This sheet was not printed from this site."),
    "rows_needed": _("No Warraq sheet was found. For a table of your own, say which letter each row holds."),
    "wrong_row_count": _("The table has %(rows)s rows and %(columns)s columns, but %(named)s rows were named."),
    "empty_sheet": _("Every cell is empty."),
    "sheet_sent_already": _("The site already has every cell of this sheet."),
    "long_scan": _("Upload up to %(limit)s sheets in one file."),
    "scan_not_ready": _("The cells have not been cut yet."),
    "own_sample": _("Other people vote on your samples."),
    "voted_already": _("You have already voted on this sample."),
}
