"""Time the reading of a whole-estate export, and the refusal of files that are past the limits.

python benchmarks/reading.py [--rooms N] [--browser]
"""

import argparse
import csv
import io
import random
import statistics
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "browser")]

import xlsxwriter  # noqa: E402

from osa.files import InputError, load  # noqa: E402
from osa.files.formats import limits  # noqa: E402

HEADERS = ["Building Code", "Floor Code", "Room Code", "Room Name", "Room Type", "Net Area (m²)", "Capacity"]
HEADERS += ["Division", "Cost Centre", "Perimeter", "Surveyed", "Notes"]
TYPES = ["Office"] * 3 + ["Corridor"] * 3 + ["Toilet", "Store", "Plant", "Lab"]
RUNS = 3


def estate(rooms: int) -> list[list[object]]:
    rng, rows = random.Random(0), [["Estate export"], [], HEADERS]
    for index in range(rooms):
        use, floor = rng.choice(TYPES), index // 50 % 5
        area = "" if use in ("Corridor", "Store") and rng.random() < 0.2 else rng.randint(40, 400) / 10
        place = [f"B{index // 250:03}", f"{floor:02}", f"{floor}{index % 50:02}"]
        rows.append(
            [*place, f"{use} {index}", use, area, rng.randint(0, 4), "Science", 4100, 14.2, "2024", ""]
        )
    return rows


def hr_export(people: int) -> list[list[object]]:
    """Its managers, leavers and current rooms are found only by what the cells hold."""
    headers = ["Badge", "Name", "Mail", "Team", "Size", "Line", "Workspace", "Building", "Status", "End date"]
    rows: list[list[object]] = [headers]
    for index in range(people):
        manager = f"p{index // 20 * 20}@example.org" if index % 20 else ""
        status = ["Left", "2020-01-31"] if index % 50 == 7 else ["Active", ""]
        place = [f"{index % 5}{index % 50:02}", f"B{index % 4:03}"]
        rows.append(
            [index, f"P{index}", f"p{index}@example.org", f"T{index // 20}", 9, manager, *place, *status]
        )
    return rows


def as_xlsx(rows: list[list[object]]) -> bytes:
    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return content.getvalue()


def as_csv(rows: list[list[object]]) -> bytes:
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def with_sheet(xml: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(as_xlsx([["a"]]))) as source:
        members = {name: source.read(name) for name in source.namelist()}
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in (members | {"xl/worksheets/sheet1.xml": xml}).items():
            archive.writestr(name, data)
    return content.getvalue()


def report(what: str, action: Callable[[], float | None]) -> None:
    """An action may time itself, to leave its set-up out."""
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        seconds.append(action() or time.perf_counter() - start)
    print(f"{what:<50} {statistics.median(seconds):5.2f} s", flush=True)


def read(files: list[tuple[str, bytes]]) -> None:
    load(files).dataset.problem()


def refuse(data: bytes) -> None:
    try:
        load([("file", data)])
    except InputError as error:
        assert "limit" in str(error), error
    else:
        raise AssertionError("it was read")


def in_browser(files: list[tuple[str, bytes]], rooms: int) -> None:
    from dashboard_driver import Server, launch_chromium, new_context, settle
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        browser, pages = launch_chromium(playwright), []

        def upload() -> float:
            pages.append(page := new_context(browser).new_page())
            page.goto(server.url)
            settle(page)
            page.wait_for_timeout(5000)  # Let the solver's worker finish starting.
            start = time.perf_counter()
            # A name of its own, or the server would have the dataset cached from the last run.
            given = [
                {"name": f"{len(pages)}{name}", "mimeType": "text/csv", "buffer": b} for name, b in files
            ]
            page.locator("input[type=file]").set_input_files(given)
            page.get_by_text("Ready to plan").wait_for()
            settle(page)
            return time.perf_counter() - start

        def open_tab(name: str) -> float:
            page = pages[-1]
            page.get_by_role("tab", name="How it was read").click()
            page.get_by_text("What was assumed").wait_for()
            start = time.perf_counter()
            page.get_by_role("tab", name=name, exact=True).click()
            page.get_by_text("Edits are saved").wait_for()
            settle(page)
            return time.perf_counter() - start

        report(f"Upload {rooms:,} rooms as xlsx, until shown", upload)
        report(f"Open the editable table of {rooms:,} rooms", lambda: open_tab("Rooms"))
        report("Open the editable table of 5,000 entities", lambda: open_tab("Entities"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rooms", type=int, default=25_000)
    parser.add_argument("--browser", action="store_true", help="time the Data page in Chromium instead")
    options = parser.parse_args()
    rows = estate(options.rooms)
    staff = (
        "staff.csv",
        as_csv([["Name", "Team", "Size"], *([f"P{i}", f"T{i // 20}", 9] for i in range(5000))]),
    )
    if options.browser:
        in_browser([("estate.xlsx", as_xlsx(rows)), staff], options.rooms)
        return
    for name, data in (("xlsx", as_xlsx(rows)), ("CSV", as_csv(rows))):
        report(f"Read {options.rooms:,} rooms as {name}", lambda data=data: read([("estate", data), staff]))
    files = [("estate", as_csv(estate(1000))), ("hr", as_csv(hr_export(5000)))]
    report("Read an HR export of 5,000 with 1,000 rooms", lambda: read(files))
    row = b'<row r="%d">' + b'<c r="A1"><v>1</v></c>' * 20 + b"</row>"
    for what, make in {
        "a CSV with too many rows": lambda: b"101,12.5,1\n" * 4_000_000,
        "a CSV with too many columns": lambda: b"1," * 20_000_000,
        "a workbook that unpacks too large": lambda: with_sheet(b" " * (limits.UNPACKED_BYTES + 1)),
        "a workbook with too many rows": lambda: with_sheet(
            b"".join(row.replace(b"A1", b"A%d" % i) % i for i in range(1, limits.ROWS + 2))
        ),
    }.items():
        data = make()
        report(f"Refuse {what}", lambda data=data: refuse(data))


if __name__ == "__main__":
    main()
