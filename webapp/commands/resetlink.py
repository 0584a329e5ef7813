"""Print a link that sets a new password for an account."""

import argparse

from ocr.errors import WarraqError
from webapp.launcher.startup import load_django, migrate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME")
    parser.add_argument("--port", type=int, default=8000, help="the site's port, where WARRAQ_URL is not set")


def run(args: argparse.Namespace) -> int:
    load_django()
    migrate()
    from django.conf import settings

    from webapp.accounts.models import User
    from webapp.accounts.services import password_reset_path

    user = User.objects.filter(username=args.name, is_guest=False).first()
    if user is None:
        raise WarraqError(f"There is no account named {args.name}.")
    print((settings.PUBLIC_URL or f"http://127.0.0.1:{args.port}") + password_reset_path(user))
    return 0
