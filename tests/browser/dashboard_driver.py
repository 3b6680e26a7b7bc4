"""Starting the dashboard and working it in a browser, for tests, timings and screenshots."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex

from playwright.sync_api import expect

from osa.planning.settings import Settings
from osa.store import Attempt, Snapshot, Store

APP = Path(__file__).parents[2] / "app.py"
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
"""The shell draws pages alike, and spends nothing on a window that nobody sees."""
PATIENCE = 60
"""Seconds, after which a wait is taken to be in vain. No test that passes waits for them to run out."""
AMPLE = 1800
"""A time limit that no test reaches: its solves end with a proof, or are stopped."""
_CENTRE = """element => {
    element.scrollIntoViewIfNeeded();
    const box = element.getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
}"""


class Server:
    def __init__(self, home, port=None):
        self.home = home
        self.port = port or _free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        options = {
            "server.address": "127.0.0.1",
            "server.port": self.port,
            "server.headless": "true",
            "server.fileWatcherType": "none",
            "browser.gatherUsageStats": "false",
        }
        self.process = subprocess.Popen(
            [sys.executable, "-m", "streamlit", "run", APP, *(f"--{k}={v}" for k, v in options.items())],
            env=os.environ | {"OSA_HOME": str(home)},
            cwd=APP.parent,
            stdout=subprocess.DEVNULL,
        )
        wait_until(self._listening)

    @property
    def store(self):
        return Store(self.home)

    def empty_workspace(self, seconds=AMPLE):
        id = token_hex(6)
        self.store.remember(f"seconds/{id}", str(seconds))
        return id

    def workspace(self, dataset, settings=None, seconds=AMPLE, result=None):
        """The id of a new workspace that holds this data, to open as `/plan?w=ID`."""
        id = self.empty_workspace(seconds)
        snapshot = Snapshot(settings=settings or Settings())
        self.store.workspaces.update(
            id, lambda _: snapshot, seen=0, author="", dataset=dataset.to_json(), step="Opened"
        )
        if result:
            self.store.workspaces.update(
                id,
                lambda old: old.after(Attempt(old.dataset, old.settings, result)),
                seen=1,
                author="",
                step="Solved",
            )
        return id

    def snapshot(self, workspace):
        return self.store.workspaces.get(workspace).snapshot

    def stop_solving(self):
        """So that what one test leaves running holds up no other."""
        jobs = self.store.jobs
        for id in jobs.owners():
            jobs.stop(jobs.get(id).workspace)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def _listening(self):
        assert self.process.poll() is None, "the server did not start"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


def launch_chromium(playwright):
    """The one on PATH, else Playwright's own."""
    found = (shutil.which(name) for name in BROWSERS)
    # Without a graphics card, imitating one takes a third of the time.
    return playwright.chromium.launch(executable_path=next(filter(None, found), None), args=["--disable-gpu"])


def new_context(browser, **options):
    """A browser in whose pages `settle` works, and `blocked` lists what the server's policy has stopped."""
    context = browser.new_context(**options)
    context.add_init_script(path=Path(__file__).with_name("settled.js"))
    context.add_init_script(
        "window.blocked = []; addEventListener('securitypolicyviolation', it => blocked.push(it.blockedURI))"
    )
    context.set_default_timeout(PATIENCE * 1000)
    return context


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def settle(page):
    """Wait until every request has been answered, and the answer drawn."""
    page.evaluate("seconds => settled(seconds)", PATIENCE)


@contextmanager
def gesture(page):
    """It begins on a page at rest, so that it meets nothing that is about to go, and leaves one."""
    settle(page)
    yield
    settle(page)


def click(element):
    with gesture(element.page):
        element.click()


def enter(box, text):
    """Type into a box, and press Enter."""
    with gesture(box.page):
        box.fill(text)
        box.press("Enter")


def upload(page, files):
    """Uploading takes several requests, and has ended when the box is empty again."""
    with gesture(page):
        box = page.locator("input[type=file]").element_handle()
        box.set_input_files(files)
        page.wait_for_function("box => !box.isConnected", arg=box, polling=50)


def go_to(page, title):
    """Follow a link in the navigation bar."""
    click(page.get_by_test_id("stTopNavLink").filter(has_text=title))
    expect(page).to_have_title(f"{title} · OSA")


def choose(page, label, option):
    """Pick the first option of a select box that holds this text."""
    box = page.get_by_role("combobox", name=label)
    with gesture(page):
        if box.is_editable() and box.input_value() == option:  # typing the same text would open no list
            return
        box.scroll_into_view_if_needed()
        settle(page)  # Scrolling shuts an open list.
        box.fill(option) if box.is_editable() else box.click()
        page.get_by_role("option").filter(has_text=option).first.click()


def press(page, name):
    click(page.get_by_role("button", name=re.compile(rf"^(\w+ )?{re.escape(name)}$")).first)


def download(page, name, folder):
    """Press a download button, and give the path of the file."""
    with page.expect_download() as started:
        press(page, name)
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def open_tab(page, name):
    click(page.get_by_role("tab", name=name, exact=True))
    expect(page.get_by_role("tabpanel", name=name, exact=True)).not_to_be_empty()


def switch(page, kind, mode):
    """Set a kind's switch on the Constraints page, and wait until it has been saved."""
    click(page.locator(f".st-key-mode-{kind}").get_by_role("radio", name=mode))


def verdict(page):
    """Absent while a solve runs."""
    return page.locator(".st-key-verdict")


def solve(page, expected):
    """Press Solve, and wait for a verdict that holds this text, which the one before must not."""
    press(page, "Solve")
    expect(verdict(page)).to_contain_text(expected)
    settle(page)


def solve_until_there_is_a_plan(page):
    """Press Solve and then Stop, unless a proof comes first."""
    press(page, "Solve")
    page.wait_for_function(
        """() => {
            const progress = document.querySelector(".st-key-progress");
            if (progress?.textContent.includes("Best penalty")) progress.querySelector("button").click();
            return !progress?.textContent && document.querySelector(".st-key-verdict");
        }""",
        polling=100,
    )
    settle(page)


def figure(page, label):
    metric = page.get_by_test_id("stMetric").filter(has_text=label)
    return metric.get_by_test_id("stMetricValue")


def chart(page, key="heatmap"):
    """While a chart is redrawn, Streamlit keeps the old one beside it for a moment."""
    return page.locator(f".st-key-{key}:not([data-stale=true])")


def tiles(page, key="heatmap"):
    """The labels of the heatmap's rooms."""
    return chart(page, key).locator(".bartext")


def point_at(page, element):
    """Plotly lays a transparent sheet over its marks, so the mouse goes to where they are."""
    page.mouse.move(0, 0)
    expect(page.locator(".hoverlayer .hovertext")).to_have_count(0)

    def is_hovered():
        """Plotly draws in its own time, and forgets the mouse whenever it does."""
        place = element.evaluate(_CENTRE)
        page.mouse.move(*place)
        return page.locator(".hoverlayer .hovertext").count() and element.evaluate(_CENTRE) == place

    wait_until(is_hovered)


def click_mark(page, element):
    with gesture(page):
        point_at(page, element)
        click_in_place(page)


def click_in_place(page):
    """On a chart, and not so soon after the last click that Plotly takes it for a double one."""
    page.wait_for_function(
        """() => [...document.querySelectorAll(".js-plotly-plot")]
            .every(plot => Date.now() - (plot._mouseDownTime ?? 0) > plot._context.doubleClickDelay)"""
    )
    page.mouse.down()
    page.mouse.up()


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
