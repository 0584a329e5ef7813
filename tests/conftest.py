pytest_plugins = ["tests.fixtures.in_process", "tests.fixtures.live_site", "tests.fixtures.chromium"]
