"""The `warraq` command."""

import argparse
import importlib
import pkgutil
import sys
from collections.abc import Sequence
from contextlib import suppress

from ocr.errors import WarraqError
from webapp import commands

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if arguments == ["--version"]:
        from importlib.metadata import version

        print(f"warraq {version('warraq')}")
        return 0
    args = _parser(arguments).parse_args(arguments)
    with suppress(KeyboardInterrupt):
        try:
            return int(args.run_command(args))
        except WarraqError as error:
            print(f"warraq: {error}", file=sys.stderr)
            return 1
    return _INTERRUPTED


def _parser(arguments: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="warraq", description="Arabic OCR for print and handwriting.")
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__) if not module.name.startswith("_")]
    # Only the command that was asked for is imported, so that none pays for another's libraries.
    chosen = [name for name in names if arguments[:1] == [name.replace("_", "-")]]
    for name in chosen or names:
        module = importlib.import_module(f"{commands.__name__}.{name}")
        summary = (module.__doc__ or "").partition("\n")[0]
        subparser = subparsers.add_parser(name.replace("_", "-"), help=summary, description=summary)
        module.add_arguments(subparser)
        subparser.set_defaults(run_command=module.run)
    return parser
