"""Times the dashboard in Chromium: `python benchmarks/dashboard.py path/to/nott1.txt`.

Without that file it times only the floor plan. docs/benchmarks.md has the figures and the method.
"""

import argparse
import statistics
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "browser")]

from dashboard_driver import PATIENCE, Server, launch_chromium, new_context, press, settle, solve  # noqa: E402
from made_up_data import campus  # noqa: E402
from made_up_floors import drawn_building  # noqa: E402
from playwright.sync_api import expect, sync_playwright  # noqa: E402

from osa.files import load, load_paths  # noqa: E402

# The clock runs in the page, from the input event to the first frame in which the script has run,
# nothing is stale or still loading, and the element that shows the answer is there.
STOPWATCH = """([event, selector]) => { window.timing = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`never drawn: ${selector}`)), 30000);
    const app = document.querySelector("[data-testid=stApp]");
    const running = () => app.dataset.testScriptState !== "notRunning";
    document.addEventListener(event, ({timeStamp}) => {
        let ran = !document.querySelector(selector);  // A quick page can come and go within one render.
        new MutationObserver(() => ran = true).observe(app, {attributeFilter: ["data-test-script-state"]});
        const check = () => ran && !running() && document.querySelector(selector)
            && !document.querySelector("[data-stale=true], [data-testid=stSkeleton]")
            ? requestAnimationFrame(() => resolve((performance.now() - timeStamp) / 1000))
            : requestAnimationFrame(check);
        check();
    }, {capture: true, once: true});
})}"""

PAGES = {
    "Data": "[role=tabpanel] *",
    "Constraints": ".st-key-switchboard [role=radiogroup]",
    "Plan": ".st-key-heatmap .point",
    "Trade-offs": ".st-key-scenario-name",
}
PLAN_TABS = {
    "Violated constraints": ".st-key-violations button",
    "Who is where": "[data-testid=stDataFrame] canvas",
    "Stack plan": ".st-key-stack .block",
    "Rooms": ".st-key-heatmap .point",
}


def timed(page, action, selector, event="click"):
    settle(page)
    time.sleep(0.3)  # Let the last answer's animations end.
    page.evaluate(STOPWATCH, [event, selector])
    action()
    return page.evaluate("window.timing")


def switches(page, count):
    """Off, hard and soft in turn. Bare mouse clicks, since a locator's checks would share the page's time."""
    radios = page.locator(".st-key-mode-adjacency").get_by_role("radio")
    times = []
    for turn in range(count):
        box = radios.nth((turn + 2) % 3).bounding_box()
        times.append(timed(page, partial(page.mouse.click, box["x"] + 9, box["y"] + 9), ".st-key-figures"))
    return times


def report(what, target, times):
    missed = f" MISSED {target:g} s" if statistics.median(times) > target else ""
    print(f"| {what} | {statistics.median(times):.2f} s | {max(times):.2f} s |{missed}", flush=True)


def start_up(page, home):
    began = time.perf_counter()
    with Server(home) as server:
        page.goto(server.url)
        page.get_by_test_id("stFileUploader").wait_for()
        return time.perf_counter() - began


def controls(page, server, dataset, repeats):
    page.goto(f"{server.url}/constraints?w={server.workspace(dataset, seconds=5)}")
    solve(page, "Penalty")
    answer = ".st-key-figures"
    report("A switch, nott1", 0.3, switches(page, 3 * repeats))

    track = page.locator("[class*=st-key-weight-group_by]").bounding_box()
    page.locator("[class*=st-key-weight-group_by]").scroll_into_view_if_needed()

    def drag(share):
        thumb = (
            page.locator("[class*=st-key-weight-group_by]")
            .get_by_test_id("stSliderThumbValue")
            .bounding_box()
        )
        height = thumb["y"] + thumb["height"] + 6
        page.mouse.move(thumb["x"] + thumb["width"] / 2, height)
        page.mouse.down()
        page.mouse.move(track["x"] + share * track["width"], height, steps=4)
        page.mouse.up()

    shares = [0.3, 0.7, 0.5] * repeats
    report("A slider, nott1", 0.3, [timed(page, partial(drag, s), answer, "pointerup") for s in shares])


def stops(page, server, dataset, name):
    page.goto(f"{server.url}/constraints?w={server.workspace(dataset, seconds=1800)}")
    times = []
    for after in (0.2, 1, 3, 8):
        press(page, "Solve")
        expect(page.locator(".st-key-progress")).to_contain_text("Solving")
        time.sleep(after)
        times.append(timed(page, lambda: press(page, "Stop"), ".st-key-verdict"))
    report(f"Stop, {name}", 1, times)


def pages(page, server, dataset, repeats):
    id = server.workspace(dataset, seconds=10)
    page.goto(f"{server.url}/plan?w={id}")
    solve(page, "Penalty")
    times = {}
    for _ in range(repeats):
        for title, selector in PAGES.items():
            link = page.get_by_test_id("stTopNavLink").filter(has_text=title)
            times.setdefault(f"{title} page", []).append(timed(page, link.click, selector))
            for name, selector in PLAN_TABS.items() if title == "Plan" else ():
                tab = page.get_by_role("tab", name=name)
                times.setdefault(f"Plan page, {name}", []).append(timed(page, tab.click, selector))
    for what, each in times.items():
        report(f"{what}, 5,000 entities", 2, each)
    page.goto(f"{server.url}/constraints?w={id}")
    report("A switch, 5,000 entities", 2, switches(page, repeats))


def floor_plan(page, server, repeats):
    dataset = load(drawn_building(500, across=32)).dataset
    assert len(dataset.problem().floor_plans[0].outlines) == 500
    page.goto(f"{server.url}/plan?w={server.workspace(dataset, seconds=10)}")
    expect(page.locator(".st-key-heatmap .bartext")).to_have_count(500)
    box, times = page.get_by_text("Colour by team").bounding_box(), []
    for turn in range(2 * repeats):
        # Only the colours by usage have a scale.
        drawn = f".st-key-heatmap{':has(.colorbar)' if turn % 2 else ':not(:has(.colorbar))'} .bartext"
        times.append(timed(page, partial(page.mouse.click, box["x"] + 9, box["y"] + 9), drawn))
    report("Redraw a floor plan of 500 rooms", 1.5, times)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nott1", type=Path, nargs="?", help="the public instance nott1.txt")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    expect.set_options(timeout=PATIENCE * 1000)

    print("| What | Median | Slowest |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch_chromium(playwright)

        def new_page():
            return new_context(browser, viewport={"width": 1366, "height": 768}).new_page()

        with Server(Path(folder)) as server, new_page() as page:
            floor_plan(page, server, arguments.repeats)
        if not arguments.nott1:
            return
        nott1, large = load_paths([arguments.nott1]).dataset, campus(5000)
        starts = []
        for _ in range(arguments.repeats):
            with new_page() as page:
                starts.append(start_up(page, Path(folder)))
        report("Start-up to first page", 5, starts)
        with Server(Path(folder)) as server, new_page() as page:
            controls(page, server, nott1, arguments.repeats)
            stops(page, server, nott1, "nott1")
            pages(page, server, large, arguments.repeats)
            stops(page, server, large, "5,000 entities")


if __name__ == "__main__":
    main()
