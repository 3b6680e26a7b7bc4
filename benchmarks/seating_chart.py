"""Times a seating chart of 500 desks in Chromium: `python benchmarks/seating_chart.py`."""

import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "browser")]

from dashboard_driver import Server, launch_chromium, new_context, settle  # noqa: E402
from playwright.sync_api import sync_playwright  # noqa: E402

import osa  # noqa: E402
from osa.files import load  # noqa: E402

FLOORS, DESKS, ZONE, TEAM, TURNS = 2, 500, 36, 12, 5

# The clock runs in the page, from the input event to the frame after the one in which the answer is there.
STOPWATCH = """(chart, [event, selector]) => { window.timing = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`never drawn: ${selector}`)), 30000);
    document.addEventListener(event, ({timeStamp}) => {
        const check = () => requestAnimationFrame(
            chart.querySelector(selector) ? () => resolve((performance.now() - timeStamp) / 1000) : check);
        check();
    }, {capture: true, once: true});
})}"""


def office():
    """Made up. Every tenth desk is free."""
    seats, staff = ["desk,floor,zone,occupant"], ["name,department,team"]
    for floor in range(1, FLOORS + 1):
        for n in range(DESKS):
            name = f"Person {floor}x{n}" if n % 10 else ""
            seats.append(f"D{floor}-{n},{floor},Zone {floor}-{n // ZONE},{name}")
            if name:
                staff.append(f"{name},Department {floor}-{n // (5 * TEAM)},Team {floor}-{n // TEAM}")
    files = [("seats.csv", "\n".join(seats).encode()), ("staff.csv", "\n".join(staff).encode())]
    return load(files, suggested=True).dataset


def timed(page, action, event, selector):
    page.locator(".whole").evaluate(STOPWATCH, [event, selector])
    action()
    seconds = page.evaluate("window.timing")
    settle(page)
    return seconds


def middle(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def redraw(page, floor):
    click = partial(page.mouse.click, *middle(page.get_by_role("button", name=f"Floor {floor}")))
    return timed(page, click, "click", f"[data-desk=D{floor}-0]")


def drag(page, turn):
    """To a free desk in the next zone: until the card says what it would break, and from the drop."""
    origin, target = f"[data-desk=D1-{turn + 1}]", f"[data-desk=D1-{40 + 10 * turn}]"
    page.mouse.move(*middle(page.locator(origin)))
    page.mouse.down()
    hold = partial(page.mouse.move, *middle(page.locator(target)))
    priced = timed(page, hold, "pointermove", ".card:not([hidden]) .soft")
    return priced, timed(page, page.mouse.up, "pointerup", f"{target} .person")


def main():
    dataset = office()
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        workspace = server.workspace(dataset, result=osa.Result(osa.Status.FEASIBLE, dataset.problem().today))
        page = new_context(launch_chromium(playwright), viewport={"width": 1366, "height": 1000}).new_page()
        page.goto(f"{server.url}/plan?w={workspace}")
        page.locator(".person").first.wait_for()
        settle(page)
        redraws = [redraw(page, floor) for floor in (2, 1) * 3]
        priced, dropped = zip(*(drag(page, turn) for turn in range(TURNS)), strict=True)
    for what, times, target in (
        (f"Redraw {DESKS} desks", redraws, 1.5),
        ("Hold to what it would break", priced, 1),
        ("Drop to its result", dropped, 1),
    ):
        print(
            f"{what}: median {statistics.median(times):.2f} s, worst {max(times):.2f} s (target {target} s)"
        )


if __name__ == "__main__":
    main()
