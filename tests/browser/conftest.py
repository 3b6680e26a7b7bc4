"""A real server and a real Chromium.

`page` is a tab with no cookies, and so a workspace of its own, whose `goto("/plan")` goes to the shared
`server`. Leave no script or listener on it. `start_server` is for tests that kill or restart one.
Work a page with the gestures in dashboard_driver.py, which wait for it before and after.
"""

import os

import pytest
from dashboard_driver import PATIENCE, Server, launch_chromium, new_context
from playwright.sync_api import Error, expect, sync_playwright

expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error as error:
            reason = f"no Chromium: install it, or run `playwright install chromium` ({error.message[:80]})"
            pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    from osa.solver import warm_up

    warm_up()  # Once, rather than in each server's worker.
    with Server(tmp_path_factory.mktemp("server") / "home") as server:
        yield server


@pytest.fixture
def start_server(browser, tmp_path):
    """Starts servers that share one store, and stops them afterwards."""
    servers = []

    def start(**options):
        servers.append(Server(tmp_path / "home", **options))
        return servers[-1]

    yield start
    for server in servers:
        server.stop()


def _context(browser, server, **options):
    defaults = {"base_url": server.url, "viewport": {"width": 1366, "height": 768}}
    # Drawing animations without a graphics card takes a core from the other tests.
    return new_context(browser, reduced_motion="reduce", **defaults | options)


def _exceptions(*contexts):
    pages = (page for context in contexts for page in context.pages)
    return [text for page in pages for text in page.get_by_test_id("stException").all_inner_texts()]


@pytest.fixture
def new_page(browser):
    """Opens a page in a browser of its own. The test fails if one is left showing an exception."""
    contexts = []

    def open_page(server, **options):
        contexts.append(_context(browser, server, **options))
        return contexts[-1].new_page()

    yield open_page
    exceptions = _exceptions(*contexts)
    for context in contexts:
        context.close()
    assert not exceptions


@pytest.fixture(scope="session")
def warm_page(browser, server):
    """A new tab spends seconds compiling Streamlit's scripts and Plotly's, so one serves many tests."""
    return _context(browser, server).new_page()


@pytest.fixture
def page(warm_page, server):
    page, size = warm_page, warm_page.viewport_size
    yield page
    exceptions = _exceptions(page.context)
    for other in set(page.context.pages) - {page}:
        other.close()
    page.goto("about:blank")
    page.set_viewport_size(size)
    page.mouse.move(0, 0)
    page.context.clear_cookies()
    server.stop_solving()
    assert not exceptions


@pytest.fixture
def requested(page):
    """The addresses that the page asks for."""
    addresses = []

    def note(request):
        addresses.append(request.url)

    page.on("request", note)
    yield addresses
    page.remove_listener("request", note)
