from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from webapp.core import disk
from webapp.core.models import SiteSettings


def site(request: HttpRequest) -> dict[str, Any]:
    theme = request.COOKIES.get("warraq_theme")
    return {
        "site_settings": SimpleLazyObject(SiteSettings.load),
        "theme": theme if theme in ("light", "dark") else "",
        "disk_is_full": disk.is_full,
    }
