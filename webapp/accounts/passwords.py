from django.contrib.auth.password_validation import MinimumLengthValidator
from django.utils.translation import gettext as _


class LongEnough(MinimumLengthValidator):
    """Django's own refusal has no Arabic."""

    def get_error_message(self) -> str:
        return _("This password is too short. It needs at least 8 characters.")
