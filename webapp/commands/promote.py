"""Have the site read with a version."""

import argparse

from ocr.errors import WarraqError
from webapp.commands._training import site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("version", metavar="VERSION")
    parser.add_argument("--despite-warnings", action="store_true", help="even if it is worse, or was never compared")


def run(args: argparse.Namespace) -> int:
    with site():
        from webapp.recognizers.api.forms import NewPromotion, checked
        from webapp.recognizers.services import promotions

        try:
            promotion = promotions.promote(**checked(NewPromotion, vars(args)))
        except WarraqError as error:
            if error.code != "promotion_warning":
                raise
            raise WarraqError(f"{error} Add --despite-warnings to promote it anyway.") from error
        print(f"The site now reads with {promotion.version.name}.")
    return 0
