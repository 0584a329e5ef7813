"""Write the accepted samples as an open data set."""

import argparse
from pathlib import Path

from ocr.errors import WarraqError
from webapp.launcher.startup import load_django, migrate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the ZIP to write")


def run(args: argparse.Namespace) -> int:
    load_django()
    migrate()
    from webapp.samples import open_data

    try:
        with args.file.open("wb") as file:
            file.writelines(open_data.zip_chunks())
    except OSError as error:
        raise WarraqError(f"Cannot write {args.file}: {error.strerror}.") from error
    print(f"Wrote {open_data.published().count()} samples to {args.file}")
    return 0
