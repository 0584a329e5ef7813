"""Put a backup into this site, whichever database and storage it uses. The site can stay up."""

import argparse
from pathlib import Path

from webapp.launcher.startup import explaining_faults, load_django, migrate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--replace", action="store_true", help="discard the accounts and documents that are here")


def run(args: argparse.Namespace) -> int:
    load_django()
    migrate()
    from webapp.operations.backups.restoring import restore

    with explaining_faults(f"Cannot restore {args.file}"):
        count = restore(args.file, replace=args.replace)
    print(f"Restored the database and {count} files from {args.file}")
    return 0
