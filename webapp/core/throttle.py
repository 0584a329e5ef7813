"""Rate limits, counted in fixed windows."""

import hashlib
import threading
import time
from collections import Counter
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

    def allow(self, subject: object) -> bool:
        """Count one use by the subject (a user's id, an address), and say whether it is within the limit."""
        now, key = timezone.now(), self._key(subject)
        with_room = RateCounter.objects.filter(key=key, count__lt=self.most, expires_at__gt=now)
        if with_room.update(count=F("count") + 1):
            return True
        fresh = {"count": 0, "expires_at": now + timedelta(seconds=self.seconds)}
        with transaction.atomic():
            RateCounter.objects.get_or_create(key=key, defaults=fresh)
            RateCounter.objects.filter(key=key, expires_at__lte=now).update(**fresh)
            return bool(with_room.update(count=F("count") + 1))

    def forget(self, subject: object) -> None:
        RateCounter.objects.filter(key=self._key(subject)).delete()

    def _key(self, subject: object) -> str:
        return hashlib.sha256(f"{self.name}:{subject!r}".encode()).hexdigest()


class LocalRate:
    """Counted by each web process for itself, so that a request that only reads costs no write."""

    def __init__(self, most: int, seconds: int) -> None:
        self.most, self.seconds = most, seconds
        self._counts: Counter[object] = Counter()
        self._ends = 0.0
        self._lock = threading.Lock()

    def allow(self, subject: object) -> bool:
        with self._lock:
            if time.monotonic() > self._ends:
                self._counts.clear()
                self._ends = time.monotonic() + self.seconds
            self._counts[subject] += 1
            return self._counts[subject] <= self.most


def client_address(request: HttpRequest) -> str:
    forwarded = request.headers.get("X-Forwarded-For")
    if settings.BEHIND_TLS_PROXY and forwarded:
        return forwarded.rpartition(",")[2].strip()  # the proxy wrote the last one; the client could write the rest
    return str(request.META.get("REMOTE_ADDR", ""))
