"""Train a recognizer or fine-tune a line model on a snapshot, and print the new versions' names."""

import argparse
import json

from webapp.commands._training import site, snapshot_named, wait


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("snapshot", metavar="SNAPSHOT", help="its id or its name")
    parser.add_argument(
        "options", nargs="*", type=_option, metavar="OPTION=VALUE", help="preset=wavelet level=1,2,3 tries three levels"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--note", default="")
    parser.add_argument("--no-wait", action="store_true", help="leave it to the site's training worker")


def run(args: argparse.Namespace) -> int:
    with site():
        from webapp.recognizers.api.forms import NewTraining, checked
        from webapp.recognizers.services import training

        asked = vars(args) | {"snapshot": snapshot_named(args.snapshot).pk, "options": dict(args.options)}
        started = training.start(**checked(NewTraining, asked))
        print(*(version.name for version in started), sep="\n", flush=True)
        if not args.no_wait:
            wait(started)
    return 0


def _option(text: str) -> tuple[str, list[object]]:
    name, equals, values = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form OPTION=VALUE")
    return name, list(map(_value, values.split(",")))


def _value(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text
