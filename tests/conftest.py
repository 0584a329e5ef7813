import pytest

pytest.register_assert_rewrite("tests.releases.opening")
pytest_plugins = [f"tests.fixtures.{name}" for name in ("in_process", "live_site", "chromium", "services")]

_LIVE_FIXTURES = {"live_site", "start_site", "chromium"}


def pytest_itemcollected(item):
    """DATABASE_URL does not reach these, so the run on PostgreSQL leaves them out."""
    if _LIVE_FIXTURES.intersection(getattr(item, "fixturenames", ())):
        item.add_marker("live")
