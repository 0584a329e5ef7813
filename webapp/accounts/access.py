"""Who may open a page or call a route. For admin routes of the API, REST framework's IsAdminUser serves."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.views import APIView

from webapp.accounts.models import User

View = Callable[..., HttpResponseBase]


def user_of(request: HttpRequest) -> User:
    """The guest or member behind a request that has passed its access check."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def is_member(request: HttpRequest) -> bool:
    return isinstance(request.user, User) and request.user.is_member


def member_required(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return view(request, *args, **kwargs) if is_member(request) else redirect_to_login(request.get_full_path())

    return guarded


def admin_required(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not user_of(request).is_staff:
            raise PermissionDenied(_("This page is for the site's admins."))
        return view(request, *args, **kwargs)

    return member_required(guarded)


class IsMember(BasePermission):
    def has_permission(self, request: Request, view: APIView) -> bool:
        return is_member(request)
