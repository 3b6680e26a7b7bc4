"""Retakes docs/images from the made-up samples: `python benchmarks/screenshots.py [SAMPLE...]`."""

import sys
import tempfile
from pathlib import Path
from secrets import token_hex

ROOT = Path(__file__).parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "browser")]

from dashboard_driver import (  # noqa: E402
    PATIENCE,
    Server,
    choose,
    go_to,
    launch_chromium,
    new_context,
    open_tab,
    press,
    settle,
    solve,
    switch,
)
from playwright.sync_api import expect, sync_playwright  # noqa: E402

from osa.files import SAMPLES  # noqa: E402
from osa.solver import warm_up  # noqa: E402

IMAGES = ROOT / "docs" / "images"


def shoot(page, name, height=800):
    page.set_viewport_size({"width": 1366, "height": max(height, 800)})
    settle(page)
    page.evaluate(
        "document.activeElement.blur(); document.querySelector('[data-testid=stMain]').scrollTo(0, 0)"
    )
    page.mouse.move(0, 0)
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)
    page.wait_for_timeout(2000)  # Charts and drawers give no sign of having finished.
    page.screenshot(path=IMAGES / f"{name}.png", clip={"x": 0, "y": 0, "width": 1366, "height": height})
    print(name, flush=True)


def save(page, name):
    go_to(page, "Trade-offs")
    page.get_by_role("textbox", name="Scenario name").fill(name)
    press(page, "Save scenario")
    expect(page.locator(".st-key-scenarios")).to_contain_text(name)


def sweep_ends(page):
    expect(page.locator(".st-key-progress")).to_contain_text("Sweeping")
    expect(page.locator(".st-key-progress")).to_be_hidden()


def open_plan(page, server):
    page.goto(f"/plan?w={server.workspace(SAMPLES['open_plan'].load().dataset, seconds=10)}")
    solve(page, "Penalty")
    shoot(page, "seating-chart", 840)


def company(page, server):
    tables = SAMPLES["company"].path.with_suffix("")
    page.goto(f"/?w={token_hex(6)}")
    page.locator("input[type=file]").set_input_files([tables / "rooms.csv", tables / "entities.csv"])
    expect(page.get_by_text("Suggested rules")).to_be_visible()
    shoot(page, "data", 700)
    page.goto(f"/plan?w={server.workspace(SAMPLES['company'].load().dataset, seconds=10)}")
    solve(page, "Penalty")
    shoot(page, "dashboard", 760)


def hybrid(page, server):
    page.goto(f"/space?w={server.workspace(SAMPLES['hybrid'].load().dataset, seconds=10)}")
    press(page, "Find out")
    expect(page.get_by_role("button", name="See who moves")).to_be_visible()
    expect(page.locator(".st-key-progress")).to_be_hidden()
    shoot(page, "spare-space", 1100)


def drawn_office(page, server):
    page.goto(f"/plan?w={server.workspace(SAMPLES['drawn_office'].load().dataset, seconds=10)}")
    solve(page, "Penalty")
    open_tab(page, "Rooms")
    shoot(page, "floor-plan", 690)


def department(page, server):
    dataset = SAMPLES["department"].load().dataset
    page.goto(f"/plan?w={server.workspace(dataset, seconds=10)}")
    solve(page, "Penalty")
    choose(page, "Find a person", dataset.problem().entities[8].label)
    shoot(page, "overrule")
    open_tab(page, "Violated constraints")
    press(page, "What if this were hard?")
    expect(page.get_by_role("button", name="Discard")).to_be_visible()
    shoot(page, "what-if")
    save(page, "As filed")

    open_tab(page, "Sweeps")
    choose(page, "Sweep", "Each kind hard in turn")
    choose(page, "Time for each point", "2 s")
    press(page, "Run sweep")
    sweep_ends(page)
    shoot(page, "sweep")

    go_to(page, "Constraints")
    switch(page, "group_by", "Hard")
    solve(page, "Penalty")
    shoot(page, "constraints")
    save(page, "Teams together")
    open_tab(page, "Compare")
    shoot(page, "compare")

    go_to(page, "Constraints")
    press(page, "All hard")
    solve(page, "No plan can")
    shoot(page, "conflict")


def move(page, server):
    page.goto(f"/plan?w={server.workspace(SAMPLES['move'].load().dataset, seconds=10)}")
    shoot(page, "move-today")
    solve(page, "Penalty")
    open_tab(page, "Stack plan")
    shoot(page, "stack-plan", 780)
    open_tab(page, "Move list")
    shoot(page, "move-list", 700)
    press(page, "What do the first moves buy?")
    sweep_ends(page)
    shoot(page, "stay-sweep", 720)


def main():
    warm_up()
    expect.set_options(timeout=PATIENCE * 1000)
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        page = new_context(
            launch_chromium(playwright), base_url=server.url, viewport={"width": 1366, "height": 800}
        ).new_page()
        for walk in (open_plan, company, hybrid, drawn_office, department, move):
            if walk.__name__ in sys.argv[1:] or not sys.argv[1:]:
                walk(page, server)


if __name__ == "__main__":
    main()
