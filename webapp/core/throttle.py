"""Rate limits, counted in fixed windows."""

import hashlib
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.http import HttpRequest
from django.utils import timezone

from webapp.core.models import RateCounter


@dataclass(frozen=True)
class Rate:
    name: str
    most: int
    seconds: int

    @transaction.atomic
    def allow(self, subject: object) -> bool:
        """Count one use by the subject (a user's id, an address), and say whether it is within the limit."""
        now = timezone.now()
        key, fresh = self._key(subject), {"count": 0, "expires_at": now + timedelta(seconds=self.seconds)}
        RateCounter.objects.get_or_create(key=key, defaults=fresh)
        RateCounter.objects.filter(key=key, expires_at__lte=now).update(**fresh)
        return bool(RateCounter.objects.filter(key=key, count__lt=self.most).update(count=F("count") + 1))

    def forget(self, subject: object) -> None:
        RateCounter.objects.filter(key=self._key(subject)).delete()

    def _key(self, subject: object) -> str:
        return hashlib.sha256(f"{self.name}:{subject!r}".encode()).hexdigest()


def client_address(request: HttpRequest) -> str:
    forwarded = request.headers.get("X-Forwarded-For")
    if settings.BEHIND_TLS_PROXY and forwarded:
        return forwarded.rpartition(",")[2].strip()  # the proxy wrote the last one; the client could write the rest
    return str(request.META.get("REMOTE_ADDR", ""))
