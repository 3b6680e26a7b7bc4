"""What the page does in a browser when `osa` serves it. tests/install covers the server's side."""

import sys

import pytest
from dashboard_driver import (
    go_to,
    press,
    settle,
    tiles,
    verdict,
)
from playwright.sync_api import expect
from served import ROOT, served


@pytest.fixture(scope="module")
def osa(tmp_path_factory):
    with served(
        [sys.executable, "-m", "osa"], tmp_path_factory.mktemp("osa"), PYTHONPATH=str(ROOT)
    ) as running:
        yield running


def watch(page, server):
    """A list that gains whatever the page tries to load from elsewhere. None of it is let out."""
    attempts = []

    def stop(route):
        attempts.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith(f"{server.url}/"), stop)
    page.on("console", lambda line: "Content Security Policy" in line.text and attempts.append(line.text))
    return attempts


def test_neither_page_nor_server_contacts_anything_outside(new_page, osa):
    page = new_page(osa)
    attempts = watch(page, osa)
    page.goto("/")
    with page.expect_download():
        press(page, "Download a template")
    press(page, "Small office")
    expect(verdict(page)).to_contain_text("Penalty")
    expect(tiles(page).first).to_be_visible()
    for title in ("Constraints", "Trade-offs", "Data"):
        go_to(page, title)
    # A headless browser fetches no tab icon, so look at where it would come from.
    icon = page.locator("link[rel~=icon]").evaluate("link => link.href")
    assert icon.startswith((osa.url, "data:")), "Material page icons come from Google: use an emoji or a file"
    assert attempts == []
    assert osa.reached_outside() == []


def test_the_page_follows_a_dark_system_has_no_deploy_button_and_may_load_nothing_foreign(new_page, osa):
    page = new_page(osa, color_scheme="dark")
    watch(page, osa)
    page.goto("/")
    settle(page)
    expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(17, 22, 29)")
    expect(page.get_by_role("button", name="Deploy")).to_have_count(0)

    with page.expect_console_message(lambda line: "another-site.png" in line.text) as complaint:
        page.evaluate(f"new Image().src = 'http://localhost:{osa.port}/another-site.png'")
    assert "Content Security Policy" in complaint.value.text
