"""A real server and a real Chromium.

`page` is a fresh browser, with its own workspace, whose `goto("/plan")` goes to the shared `server`.
`start_server` is for tests that kill or restart one. The helpers are in dashboard_driver.py.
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

    warm_up()  # So that a short solve is not spent waiting for the compiler.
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


@pytest.fixture
def new_page(browser):
    """Opens a page in a browser of its own. The test fails if one is left showing an exception."""
    contexts = []

    def open_page(server, **options):
        defaults = {"base_url": server.url, "viewport": {"width": 1366, "height": 768}}
        # Drawing animations without a graphics card takes a core from the other tests.
        contexts.append(new_context(browser, reduced_motion="reduce", **defaults | options))
        return contexts[-1].new_page()

    yield open_page
    pages = [page for context in contexts for page in context.pages]
    exceptions = [text for page in pages for text in page.get_by_test_id("stException").all_inner_texts()]
    for context in contexts:
        context.close()
    assert not exceptions


@pytest.fixture
def page(new_page, server):
    return new_page(server)
