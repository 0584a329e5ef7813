from django.utils.translation import gettext_lazy as _

from ocr.errors import WarraqError


class ClaimLostError(WarraqError):
    """The job was cancelled, deleted or given to another worker. A handler lets this pass."""


MESSAGES = {
    "cancelled": _("It was cancelled."),
    "worker_lost": _("It stopped or hung its worker each time that it was tried."),
    "internal": _("An unexpected error came up each time that it was tried. The server's log has the details."),
}
