"""Create an account, and print its password and its API token."""

import argparse
import secrets

from ocr.errors import WarraqError
from webapp.launcher.startup import load_django, migrate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME")
    parser.add_argument("--admin", action="store_true", help="let the account manage the site")


def run(args: argparse.Namespace) -> int:
    load_django()
    migrate()
    from webapp.accounts.forms import SignUpForm
    from webapp.accounts.services import create_account, create_token

    password = secrets.token_urlsafe(15)
    form = SignUpForm({"username": args.name, "password1": password, "password2": password})
    if not form.is_valid():
        causes = " ".join(str(message) for messages in form.errors.values() for message in messages)
        raise WarraqError(f"{args.name}: {causes}")
    user = create_account(form.save(commit=False), admin=args.admin)
    print(f"Created {'admin' if args.admin else 'user'} {user.username}")
    print(f"Password: {password}")
    print("API token:")
    print(create_token(user, "adduser"))
    return 0
