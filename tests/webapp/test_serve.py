"""`warraq serve`, as real processes."""

import os
import signal
import subprocess
import sys

from tests.fixtures.live_site import wait_for
from tests.fixtures.scans import blank_scan


def living():
    """Each process's parent and command line."""
    table = subprocess.check_output(["ps", "-A", "-ww", "-o", "pid=,ppid=,stat=,args="], text=True, errors="replace")
    rows = (line.split(None, 3) for line in table.splitlines())
    return {int(pid): (int(parent), command) for pid, parent, state, command in rows if not state.startswith("Z")}


def descendants(ancestor, table=None):
    table = table or living()
    found = {pid: command for pid, (parent, command) in table.items() if parent == ancestor}
    return found | {pid: command for child in found for pid, command in descendants(child, table).items()}


def test_a_second_server_on_one_folder_says_why_it_will_not_start(live_site):
    refusal = live_site.command("serve", "--port", "0")
    assert refusal.returncode == 1
    assert f"(process {live_site.process.pid}) is already running" in refusal.stderr


def test_a_busy_port_is_named(live_site, tmp_path):
    port = live_site.url.rpartition(":")[2]
    command, variables = [sys.executable, "-m", "webapp", "serve", "--port", port], {"WARRAQ_DATA": str(tmp_path)}
    refusal = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, timeout=60)
    assert f"{port}: Address already in use" in refusal.stderr


def test_a_name_that_is_taken_is_refused(live_site):
    assert "already exists" in live_site.command("adduser", live_site.add_user().name).stderr


def test_an_upload_outlives_a_kill_and_an_emptied_broker_and_ctrl_c_leaves_nothing(start_site):
    site = start_site(("--workers", "0"))
    assert f"{site.url}/accounts/setup/" in site.log.read_text()
    account = site.add_user()
    path = site.upload(account, blank_scan(3))
    started = descendants(site.process.pid)
    site.process.kill()
    site.process.wait()
    wait_for(lambda: not started.keys() & living().keys())

    site.arguments = ("--workers", "1")
    assert site.start().finished(account, path)["progress"]["done"] == 3

    started = descendants(site.process.pid)
    site.stop()
    assert site.process.returncode == 0
    wait_for(lambda: not started.keys() & living().keys(), seconds=10)
    assert "Traceback" not in site.log.read_text()


def test_a_killed_broker_is_restarted_and_reading_goes_on(start_site):
    site = start_site()
    account = site.add_user()
    (broker,) = [pid for pid, command in descendants(site.process.pid).items() if "valkey-server" in command]
    os.kill(broker, signal.SIGKILL)
    assert site.finished(account, site.upload(account, blank_scan(2)))["status"] == "done"
    assert site.request("GET", "/healthz").status == 200


def test_a_page_that_outlasts_the_stall_limit_fails_after_its_attempts(start_site, sample_page):
    site = start_site(WARRAQ_JOB_STALL_SECONDS="0.01", WARRAQ_JOB_LOST_SECONDS="0.5")
    account = site.add_user()
    (page,) = site.finished(account, site.upload(account, sample_page.read_bytes()))["pages"]
    assert page["error_code"] == "worker_lost"
