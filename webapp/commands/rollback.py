"""Undo the latest promotion."""

import argparse

from ocr.errors import WarraqError
from webapp.commands._training import KINDS, site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", choices=KINDS)


def run(args: argparse.Namespace) -> int:
    with site():
        from webapp.recognizers.models import Promotion
        from webapp.recognizers.services import promotions

        if (latest := Promotion.objects.standing(args.kind).first()) is None:
            raise WarraqError("The site reads with the shipped version, so there is nothing to roll back.")
        print(f"The site now reads with {promotions.roll_back(latest).name}.")
    return 0
