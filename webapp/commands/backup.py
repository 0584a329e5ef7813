"""Write the whole site to one file. The site can stay up."""

import argparse
import time
from pathlib import Path

from ocr.errors import WarraqError
from webapp.launcher.startup import explaining_faults, load_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, default=Path(), metavar="FILE", help="or a folder, for a name with the date"
    )


def run(args: argparse.Namespace) -> int:
    load_django()
    from django.conf import settings

    from webapp.operations.backups.saving import save

    target = args.file / time.strftime("warraq-%Y%m%d-%H%M%S.zip") if args.file.is_dir() else args.file
    if target.exists() and target.suffix.lower() != ".zip":
        raise WarraqError(f"{target} exists and is not a ZIP, so it is left alone.")
    if target.resolve().is_relative_to(settings.MEDIA_ROOT):
        raise WarraqError(f"{target} is among the files that it would hold. Choose another folder.")
    with explaining_faults(f"Cannot write {target}"):
        count = save(target)
    print(f"Saved the database and {count} files to {target}")
    return 0
