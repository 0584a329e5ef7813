from django.utils.translation import gettext_lazy as _

MESSAGES = {"bad_letter_image": _("No letter was found there.")}
