from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from webapp.core.catalogues import is_translated
from webapp.core.extraction import save_catalogue, updated_catalogue


class Command(BaseCommand):
    help = "Bring frontend/locale/ar/AREA.po up to date with the area's source, and list what is left to translate."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("areas", nargs="+", metavar="AREA")

    def handle(self, *args: Any, **options: Any) -> None:
        for area in options["areas"]:
            catalogue = updated_catalogue(area)
            if not len(catalogue):
                raise CommandError(f"{area} has no translatable strings.")
            path = save_catalogue(area, catalogue)
            missing = [message.id for message in catalogue if message.id and not is_translated(message.string)]
            self.stdout.write(f"{path}: {len(catalogue)} strings, {len(missing)} to translate")
            for text in missing:
                self.stdout.write(f"  {text}")
