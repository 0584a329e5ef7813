"""Bring the database up to this release. `serve` and `worker` do this by themselves."""

import argparse

from webapp.launcher.startup import load_django, migrate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(args: argparse.Namespace) -> int:
    load_django()
    migrate()
    return 0
