"""How soon a drag in the stack plan shows its result, with 500 made-up desks. The target is 1 s."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from osa.files import load

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "browser"))
from dashboard_driver import Server, launch_chromium, new_context, open_tab


def office():
    """Five floors, each with four zones of 25 desks. A department has a zone, but for five desks."""
    rows = ["desk,floor,zone,occupant,department,team"]
    for zone in range(20):
        for n in range(25):
            who = f"Person {zone}-{n},Dept {zone:02},Team {zone}-{n // 10}" if n < 20 else ",,"
            rows.append(f"D{zone}-{n},{zone // 4 + 1},Zone {zone},{who}")
    return load([("seats.csv", "\n".join(rows).encode())], suggested=True).dataset


def seconds_until(page, action, selector):
    started = time.perf_counter()
    action()
    page.locator(selector).element_handle()
    return time.perf_counter() - started


def main():
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        page = new_context(launch_chromium(playwright), viewport={"width": 1366, "height": 1100}).new_page()
        page.goto(f"{server.url}/plan?w={server.workspace(office())}")
        open_tab(page, "Stack plan")
        page.locator("button.block", has_text="Dept 00").hover()
        page.mouse.down()
        previews = [
            seconds_until(
                page, page.locator("button.block", has_text=name).hover, f".told .title:has-text('{name}')"
            )
            for name in ("Dept 05", "Dept 09", "Dept 13", "Dept 17")
        ]
        drop = seconds_until(page, page.mouse.up, "button.block[title^='Dept 00'][title$='Floor 5']")
    print(f"What it would break: {statistics.median(previews):.2f} s. The drop: {drop:.2f} s.")


if __name__ == "__main__":
    main()
