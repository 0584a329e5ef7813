import hashlib
import secrets

from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from webapp.accounts.models import ApiToken, User
from webapp.core.models import SiteSettings


def create_guest() -> User:
    return User.objects.create_user(f"guest-{secrets.token_hex(8)}", is_guest=True)


def create_account(user: User, *, admin: bool = False) -> User:
    user.is_staff = user.is_superuser = admin
    user.save()
    return user


@transaction.atomic
def adopt_guest(guest: User, member: User) -> None:
    """Give the member everything, of any area, whose `owner` is the guest."""
    for relation in User._meta.related_objects:
        if relation.field.name == "owner":
            relation.field.model._base_manager.filter(owner=guest).update(owner=member)
    guest.delete()


def create_token(user: User, name: str) -> str:
    secret = secrets.token_hex(20)
    user.tokens.create(name=name, digest=_digest(secret))
    return secret


def user_of_token(secret: str) -> User | None:
    token = ApiToken.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()
    if token and token.used_on != timezone.localdate():
        ApiToken.objects.filter(pk=token.pk).update(used_on=timezone.localdate())
    return token.user if token else None


def setup_path() -> str | None:
    """The one-time link that creates the first admin, for as long as there is none."""
    if _has_admin():
        return None
    SiteSettings.objects.get_or_create(pk=1)
    SiteSettings.objects.filter(setup_token="").update(setup_token=secrets.token_urlsafe(24))
    return reverse("accounts:setup", args=[SiteSettings.load().setup_token])


def is_setup_token(token: str) -> bool:
    return secrets.compare_digest(token.encode(), SiteSettings.load().setup_token.encode()) and not _has_admin()


def spend_setup_token(token: str) -> bool:
    return bool(SiteSettings.objects.filter(setup_token=token).update(setup_token=""))


def password_reset_path(user: User) -> str:
    arguments = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return reverse("accounts:reset-confirm", args=arguments)


def _has_admin() -> bool:
    return User.objects.filter(is_staff=True, is_active=True).exists()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
