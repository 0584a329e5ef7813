import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone

from webapp.core.models import RateCounter

_TEMPORARY_SECONDS = 6 * 3600


def clear_expired() -> None:
    RateCounter.objects.filter(expires_at__lt=timezone.now()).delete()
    SessionStore.clear_expired()
    for path in Path(settings.FILE_UPLOAD_TEMP_DIR).iterdir():
        with suppress(FileNotFoundError):
            if path.is_file() and path.stat().st_mtime < time.time() - _TEMPORARY_SECONDS:
                path.unlink()
