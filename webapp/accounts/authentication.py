from typing import Any

from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions

from webapp.accounts.models import User
from webapp.accounts.services import user_of_token


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Any]:
        user = user_of_token(key)
        if user is None:
            raise exceptions.AuthenticationFailed(_("This API token is unknown or has been revoked."))
        return user, None
