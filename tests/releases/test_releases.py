"""Every release opens every earlier release's data. Never make a released folder again to pass this."""

import pytest

from tests.fixtures.live_site import LiveSite
from tests.releases.opening import releases

pytestmark = pytest.mark.live


@pytest.mark.parametrize("release", releases(), ids=lambda release: release.folder.name)
def test_a_released_data_folder_opens_whole(release, tmp_path):
    with release.copy_to(LiveSite(tmp_path)) as site:
        release.assert_held_by(site)
        for who, addresses in release.record["open"].items():
            account = site.sign_in(release.accounts[who])
            assert b"/accounts/sign-out/" in site.request("GET", "/", account).body
            assert [path for path in addresses if site.request("GET", path, account).status != 200] == []
        owner, document = release.accounts["owner"], f"/api/v1/documents/{release.things['document']}/"
        assert site.request("POST", f"{document}read/", owner, {}).status < 300
        assert site.finished(owner, document)["status"] == "done"
        assert "سطر صححه إنسان" in site.request("GET", f"{document}export/txt/", owner).body.decode()
        assert "Traceback" not in site.log.read_text()
