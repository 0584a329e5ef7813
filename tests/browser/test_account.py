from playwright.sync_api import expect

from tests.fixtures.live_site import Account


def test_a_token_made_on_the_site_opens_the_api_until_it_is_revoked(member_page, live_site):
    page = member_page
    page.goto("/accounts/tokens/")
    page.fill("[name=name]", "scanner")
    page.click("text=Create a token")
    script = Account("", "", page.text_content("#secret"))
    assert live_site.request("GET", "/api/v1/documents/", script).status == 200

    page.click("tr:has-text('scanner') button")
    page.click("dialog .danger")
    expect(page.locator(".toast")).to_contain_text("revoked")
    assert live_site.request("GET", "/api/v1/documents/", script).status == 401


def test_the_chosen_theme_outlasts_the_page(page):
    page.goto("/")
    page.click("#theme-switch")
    page.goto("/api/docs/")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
