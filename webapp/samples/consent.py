"""The licence that a contributor agrees to before their first sample."""

from django.db import transaction

from webapp.accounts.models import User
from webapp.samples.errors import RefusedError
from webapp.samples.models import Voter, Writer

LICENCE = "CC-BY-4.0"
LICENCE_NAME = "CC BY 4.0"
LICENCE_URL = "https://creativecommons.org/licenses/by/4.0/"
TEST_EVERY = 5


def has_agreed(user: User) -> bool:
    return Writer.objects.filter(user=user).exists()


@transaction.atomic
def agree(user: User) -> Writer:
    """Every fifth writer is set aside for testing. Never the first few or an admin, so that a small site grows."""
    if not user.is_member:
        raise RefusedError("members_only")
    writers = Writer.objects.filter(user__isnull=False)
    is_test = not user.is_staff and (writers.count() + 1) // TEST_EVERY > writers.filter(is_test=True).count()
    return Writer.objects.get_or_create(user=user, defaults={"licence": LICENCE, "is_test": is_test})[0]


def writer_of(user: User) -> Writer:
    """Refuses a guest, a member who has not agreed, and one whom an admin has barred."""
    writer = Writer.objects.filter(user=user).first()
    if writer is None:
        raise RefusedError("consent_needed" if user.is_member else "members_only")
    if Voter.objects.filter(user=user, is_barred=True).exists():
        raise RefusedError("barred")
    return writer
