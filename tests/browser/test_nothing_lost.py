"""Work survives refreshes, restarts, crashes and other tabs."""

import psutil
from dashboard_driver import (
    click,
    go_to,
    press,
    settle,
    solve,
    switch,
    tiles,
    verdict,
    wait_until,
)
from made_up_data import THREE_ROOMS, campus, dataset_of
from playwright.sync_api import expect

from osa.planning.settings import Settings
from osa.rules.rule import Mode
from osa.store import Store

SMALL, ENDLESS = dataset_of(**THREE_ROOMS), campus(100)


def start_solving(page):
    press(page, "Solve")
    expect(page.locator(".st-key-progress")).to_contain_text("Best penalty so far")


def test_work_survives_a_refresh_a_killed_worker_and_a_killed_server(start_server, new_page):
    server = start_server()
    id = server.workspace(ENDLESS)
    page = new_page(server)
    page.goto(f"/constraints?w={id}")  # A cold server, so app.py has never run.
    switch(page, "away_from", "Off")
    start_solving(page)
    go_to(page, "Plan")
    page.reload()
    expect(page.locator(".st-key-progress")).to_contain_text("no plan can go below")

    for worker in psutil.Process(server.process.pid).children(recursive=True):
        worker.kill()
    expect(page.get_by_text("The solver was shut down")).to_contain_text(
        "best plan found by then has been kept"
    )
    expect(verdict(page)).to_contain_text("Penalty")

    start_solving(page)
    workers = psutil.Process(server.process.pid).children(recursive=True)
    page.goto("about:blank")
    server.stop()
    wait_until(lambda: not any(map(is_at_work, workers)))
    saved = server.store.jobs.active(id).results[0].plan

    restarted = start_server()
    page.goto(f"{restarted.url}/plan")  # No id: the browser remembers.
    expect(page.get_by_text("OSA was shut down in the middle of this solve")).to_be_visible()
    expect(tiles(page)).to_have_count(len(ENDLESS.problem().rooms))
    assert restarted.snapshot(id).plan == saved
    go_to(page, "Constraints")
    expect(page.locator(".st-key-mode-away_from").get_by_role("radio", name="Off")).to_be_checked()


def is_at_work(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_tab_that_is_behind_is_told_and_overwrites_nothing(page, server):
    id = server.workspace(SMALL)
    other = page.context.new_page()
    for tab in (page, other):
        tab.goto(f"/constraints?w={id}")
    switch(page, "same_room", "Hard")

    same_room = other.locator(".st-key-mode-same_room")
    click(same_room.get_by_role("radio", name="Off"))
    expect(other.get_by_text("changed in another tab")).to_be_visible()
    expect(same_room.get_by_role("radio", name="Hard")).to_be_checked()
    assert server.snapshot(id).settings.kind_modes == {"same_room": Mode.HARD}

    switch(other, "not_sharing", "Off")
    go_to(page, "Plan")
    expect(page.get_by_text("Updated with changes made in another tab")).to_be_visible()
    solve(page, "Penalty 11.00")


def test_browsers_queue_and_each_gets_its_own_plan(page, new_page, server):
    first = page
    first.goto(f"/constraints?w={server.workspace(ENDLESS)}")
    waiting = {weight: new_page(server) for weight in (1, 2)}
    for weight, page in waiting.items():
        page.goto(f"/constraints?w={server.workspace(SMALL, Settings(weights={'same_room': weight}))}")
        settle(page)
    start_solving(first)
    for place, page in waiting.items():
        press(page, "Solve")
        expect(page.locator(".st-key-progress")).to_contain_text(f"Number {place} in the queue")

    press(first, "Stop")
    expect(first.get_by_text("Stopped early, keeping the best")).to_be_visible()
    expect(verdict(first)).to_contain_text("Penalty")
    for weight, page in waiting.items():
        expect(verdict(page)).to_contain_text(f"Penalty {11 + weight}.00")


def test_a_damaged_store_is_reported_and_left_alone(start_server, new_page, tmp_path):
    path = Store(tmp_path / "home").path
    damaged = path.read_bytes()[:5000]
    path.write_bytes(damaged)
    page = new_page(start_server())
    page.goto("/plan")
    expect(page.get_by_role("alert")).to_contain_text(f"{path}, is damaged, and has been left as it is")
    assert path.read_bytes() == damaged
