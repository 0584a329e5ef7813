from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """A guest is a user without a password, known only by a session. An admin is one with `is_staff`."""

    is_guest = models.BooleanField(default=False)

    @property
    def is_member(self) -> bool:
        return not self.is_guest


class ApiToken(models.Model):
    """Only a digest is kept, so a copy of the database opens no account."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    used_on = models.DateField(null=True)
