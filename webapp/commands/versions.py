"""List the versions, or download, upload, cancel, resume or delete one."""

import argparse
from pathlib import Path

from webapp.commands._training import print_table, site, wait


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION")
    download = actions.add_parser("download", help="write a version to a file")
    download.add_argument("version", metavar="VERSION")
    download.add_argument(
        "--as", dest="form", choices=["version", "model", "c"], default="version", help="default: for another site"
    )
    download.add_argument("--out", type=Path, default=Path(), metavar="DIR")
    actions.add_parser("upload", help="add a version from another site").add_argument("file", type=Path, metavar="FILE")
    for action in ("cancel", "resume", "delete"):
        actions.add_parser(action, help=f"{action} a version").add_argument("version", metavar="VERSION")


def run(args: argparse.Namespace) -> int:
    with site():
        from webapp.recognizers.api.forms import VersionForm, checked
        from webapp.recognizers.services import exchange, versions, work

        if args.action is None:
            _list()
        elif args.action == "upload":
            with args.file.open("rb") as file:
                print(exchange.receive(file).name)
        elif args.action == "download":
            content, name = exchange.exported(checked(VersionForm, vars(args))["version"], args.form)
            args.out.mkdir(parents=True, exist_ok=True)
            (args.out / name).write_bytes(content)
            print(args.out / name)
        else:
            version = checked(VersionForm, vars(args))["version"]
            {"cancel": work.cancel, "resume": work.resume, "delete": versions.delete}[args.action](version)
            if args.action == "resume":
                wait([version])
    return 0


def _list() -> None:
    from webapp.recognizers.models import Kind
    from webapp.recognizers.services import promotions, sweeps, versions

    in_use = [promotions.in_use(kind) for kind in Kind]
    rows = (
        (
            version.name,
            version.kind,
            "in use" if version in in_use else version.status,
            version.snapshot_name or version.origin,
            " ".join(f"{name}={value}" for name, value in sweeps.departures(version.options).items()),
        )
        for version in versions.all_versions()
    )
    print_table(("name", "kind", "status", "from", "options"), *rows)
