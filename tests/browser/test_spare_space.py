"""From two spreadsheets to the move list for the floor to give up. The company is made up."""

from dataclasses import replace
from pathlib import Path

from dashboard_driver import (
    chart,
    click,
    click_mark,
    go_to,
    press,
    settle,
    upload,
    wait_until,
)
from made_up_data import campus
from playwright.sync_api import expect

from osa.analysis.spare_space import Verdict
from osa.files.table import Role
from osa.store import Phase, Purpose

OCCUPIED = sorted((Path(__file__).parents[1] / "first_uploads" / "occupied").iterdir())


def line(page, title):
    return page.locator("[class*=st-key-savings-places-]").filter(has_text=title)


def test_three_clicks_lead_from_the_files_to_a_move_list(page, server):
    id = server.empty_workspace()
    page.goto(f"/?w={id}")
    upload(page, OCCUPIED)
    go_to(page, "Spare space")
    press(page, "Find out")
    expect(page.locator(".st-key-savings-answer")).to_contain_text(
        "Ground floor can go: it saves 362 m² and 37"
    )
    settle(page)
    expect(line(page, "Second floor")).to_contain_text("90 people and 87 desks: 3 short")
    moving = line(page, "Ground floor").locator("[data-column='People who move']").inner_text()
    assert int(moving) >= 27, "all who sit there"

    press(page, "See who moves")
    expect(page.get_by_role("tab", name="Move list")).to_have_attribute("aria-selected", "true")
    expect(page.get_by_role("tabpanel", name="Move list")).to_contain_text(f"{moving} people move")
    assert server.snapshot(id).settings.available
    click(page.get_by_test_id("stPopoverButton").filter(has_text="Download"))
    with page.expect_download() as download:
        press(page, "Report (web page)")
    assert "Ground floor can go" in download.value.path().read_text(encoding="utf-8")

    go_to(page, "Spare space")
    expect(page.get_by_test_id("stAlert")).to_have_count(0)
    click_mark(page, chart(page, "savings").locator(".point").first)
    expect(page).to_have_title("Plan · OSA")
    assert server.snapshot(id).settings.available == {}, "the first point gives up nothing"


def test_stop_keeps_what_is_known_and_changed_rules_are_pointed_out(page, server):
    roomy = campus(400).with_records(Role.ROOMS, [{"room": "Hall", "area": 3000, "floor": "<i>9</i> *a*"}])
    id = server.workspace(roomy)
    page.goto(f"/space?w={id}")
    press(page, "Find out")
    expect(line(page, "Nothing").first).to_be_visible()
    press(page, "Stop")
    job = wait_until(
        lambda: (job := server.store.jobs.latest(id, Purpose.SAVINGS)) and not job.active and job
    )
    assert job.phase is Phase.STOPPED and Verdict.WAITING in {line.verdict for line in job.savings.lines}
    expect(page.locator(".st-key-savings-answer")).to_be_visible()
    settle(page)
    expect(line(page, "Floor <i>9</i> *a*")).to_have_count(1)
    assert server.snapshot(id).plan is None

    def reweighted(snapshot):
        return replace(snapshot, settings=snapshot.settings.with_weight("stay", 9))

    server.store.workspaces.update(id, reweighted, seen=server.store.workspaces.get(id).revision, author="")
    page.reload()
    expect(page.get_by_test_id("stAlert")).to_contain_text("You have changed the weights since")
