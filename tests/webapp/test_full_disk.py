"""The site runs on a small disk of its own, in a private mount namespace, and the test fills it."""

import shutil
import sqlite3
import subprocess
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.fixtures.live_site import LiveSite, wait_for
from tests.fixtures.scans import blank_scan

pytestmark = pytest.mark.live

ON_A_SMALL_DISK = ["unshare", "--user", "--map-root-user", "--mount", "sh", "-c"]
# The shell stands in the folder as it was before the mount, and so can copy it onto the new disk.
MOUNT = 'cd "$0" && mount -t tmpfs -o size=40m none "$0" && cp -a . "$0" && cd / && exec "$@"'


@pytest.fixture
def site(tmp_path):
    site = LiveSite(tmp_path)
    site.wrapper = [*ON_A_SMALL_DISK, MOUNT, site.data]
    site.data.mkdir()
    if not shutil.which("unshare") or subprocess.run([*site.wrapper, "true"], capture_output=True).returncode:
        pytest.skip("a small disk cannot be mounted here")
    site.reader = site.add_user()
    try:
        site.start()
        site.disk = Path(f"/proc/{site.process.pid}/root{site.data}")
        yield site
    finally:
        site.stop()


def fill(folder, leaving=0):
    with suppress(OSError), (folder / "ballast").open("ab", buffering=0) as ballast:
        while shutil.disk_usage(folder).free > leaving:
            ballast.write(bytes(4096))


def rename_until_refused(site, path):
    """Returns the last name that was saved, and the refusal."""
    saved = None
    for number in range(2000):
        answer = site.request("PATCH", path, site.reader, {"name": f"name {number}"})
        if answer.status != 200:
            return saved, answer
        saved = f"name {number}"
    raise AssertionError("The database never ran out of room.")


def test_a_full_disk_is_named_and_loses_nothing(site, tmp_path):
    first = site.upload(site.reader, blank_scan())
    site.finished(site.reader, first)
    workers = site.processes("--queues=reading")
    for process in workers:
        process.suspend()
    accepted = site.upload(site.reader, blank_scan(3))

    fill(site.disk, leaving=2**19)
    for process in workers:
        process.resume()
    form = {"file": SimpleUploadedFile("large.tif", bytes(5 * 2**20))}
    refusal = site.request("POST", "/api/v1/documents/", site.reader, form=form)
    assert (refusal.status, refusal.json()["code"]) == (507, "disk_full")
    assert site.health()["disk"] is False
    assert b"disk is full, so reading waits" in site.request("GET", "/").body
    assert site.request("PATCH", first, site.reader, {"name": "saved in the reserve"}).status == 200
    time.sleep(1)
    assert site.request("GET", accepted, site.reader).json()["progress"]["queued"] == 3

    fill(site.disk)
    saved, refusal = rename_until_refused(site, first)
    assert (refusal.status, refusal.json()["code"]) == (507, "disk_full")
    assert site.request("GET", first, site.reader).json()["name"] == (saved or "saved in the reserve")

    (site.disk / "ballast").unlink()
    assert site.finished(site.reader, accepted)["progress"]["done"] == 3
    wait_for(lambda: all(site.health().values()))
    everything = site.processes()
    for process in everything:
        process.suspend()
    for path in site.disk.glob("warraq.sqlite3*"):
        shutil.copy(path, tmp_path)
    for process in everything:
        process.resume()
    with closing(sqlite3.connect(tmp_path / "warraq.sqlite3")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert database.execute("SELECT COUNT(*) FROM documents_document").fetchone() == (2,)
