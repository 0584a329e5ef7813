"""Say whether each part of the site is working, and exit with 1 if one is not."""

import argparse
import socket

from webapp.launcher.startup import explaining_faults, load_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--worker", action="store_true", help="ask only whether this machine has a living worker")


def run(args: argparse.Namespace) -> int:
    load_django()
    from webapp.jobs.presence import living
    from webapp.operations import health

    with explaining_faults("Cannot ask the database"):
        here = living().filter(node__startswith=f"{socket.gethostname()}-")
        results = {"worker": here.exists()} if args.worker else health.check(health.CHECKS)
    for name, passed in results.items():
        print(f"{name}: {'ok' if passed else 'FAILING'}")
    return 0 if all(results.values()) else 1
