"""What every command that touches the database does first."""

import fcntl
import os

from ocr.errors import WarraqError
from webapp import environment


def load_django() -> None:
    # Children inherit both, so they agree with this process wherever they start.
    os.environ["WARRAQ_DATA"] = str(environment.data_folder())
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.settings"
    import django

    django.setup()


def migrate() -> None:
    from django.core.management import call_command
    from django.db import OperationalError, connections

    with (environment.data_folder() / "tmp" / "migrate.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        except OperationalError as error:
            raise WarraqError(f"Cannot open the database: {error}") from error
    connections.close_all()
