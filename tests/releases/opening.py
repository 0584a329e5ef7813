"""A released data folder, and the check that a running site holds all of it."""

import hashlib
import json
import shutil
from pathlib import Path

from tests.fixtures.live_site import Account

PASSWORD = "only for the tests"
_DERIVED = ("error", "doubtful")  # worked out afresh each time, so a later release may put them better


class Release:
    def __init__(self, folder):
        self.folder, self.record = folder, json.loads((folder / "expected.json").read_text("utf-8"))
        self.things = self.record["things"]
        self.accounts = {name: Account(name, PASSWORD, token) for name, token in self.record["tokens"].items()}

    def copy_to(self, site):
        shutil.copytree(self.folder / "data", site.data)
        return site

    def assert_held_by(self, site):
        for who, answers in self.record["kept"].items():
            for path, expected in answers.items():
                answer = site.request("GET", path, self.accounts[who])
                assert answer.status == 200, path
                assert _as_far_as(expected, summary(answer.headers["Content-Type"], answer.body)) == expected, path
        again = site.request(
            "POST", f"/api/v1/samples/{self.things['voted']}/vote/", self.accounts["other"], {"verdict": "right"}
        )
        assert again.json()["code"] == "voted_already"
        assert site.finished(self.accounts["other"], self.record["waiting"])["status"] == "done"


def releases():
    """The oldest first."""
    folders = (path.parent for path in Path(__file__).parent.glob("*/expected.json"))
    return [Release(path) for path in sorted(folders, key=lambda path: [*map(int, path.name.split("."))])]


def summary(media_type, body):
    if media_type.startswith("application/json"):
        return json.loads(body, object_hook=lambda fields: {k: v for k, v in fields.items() if k not in _DERIVED})
    return body.decode() if media_type.startswith("text/plain") else hashlib.sha256(body).hexdigest()


def _as_far_as(expected, found):
    """What was found, without the fields that later releases have added."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return {key: _as_far_as(expected[key], value) for key, value in found.items() if key in expected}
    if isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        return [_as_far_as(*pair) for pair in zip(expected, found, strict=True)]
    return found
