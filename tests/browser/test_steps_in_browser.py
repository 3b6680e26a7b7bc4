"""Undo and Redo on the page, and what the Plan page offers when it is stuck or looks at one day."""

from dashboard_driver import choose, click, enter, press, solve, verdict
from made_up_data import dataset_of
from playwright.sync_api import expect


def test_the_only_way_out_stands_open_and_is_undone_and_redone_as_one_step(page, server):
    too_few_private_rooms = dataset_of(
        rooms=[("room", "area"), ("A", 40)],
        entities=[("entity", "size"), ("Ann", 10), ("Bo", 10)],
        constraints=[("kind", "subject", "mode"), ("not_sharing", "everyone", "hard")],
    )
    page.goto(f"/plan?w={server.workspace(too_few_private_rooms)}")
    solve(page, "No plan can meet")
    press(page, "Soften it and solve")
    expect(verdict(page)).to_contain_text("the best possible")
    press(page, "Undo")
    expect(page.get_by_test_id("stToast")).to_contain_text("Undone: Soften it and solve")
    expect(verdict(page)).to_contain_text("No plan can meet")
    press(page, "Redo")
    expect(verdict(page)).to_contain_text("the best possible")


def test_a_room_shows_the_day_s_people_and_five_of_a_team_count_as_five(page, server):
    hybrid = dataset_of(
        rooms=[("room", "desks"), ("A", 8), ("B", 8)],
        staff=[
            ("team", "head count", "days", "current room"),
            ("Sales", 6, "Mon", "A"),
            ("Legal", 2, "Fri", "A"),
        ],
    )
    page.goto(f"/plan?w={server.workspace(hybrid.with_suggested())}")
    click(page.get_by_role("radio", name="Fri"))
    choose(page, "Open a room", "A")
    expect(page.locator(".st-key-occupants").get_by_role("button")).to_contain_text(["2 of Legal"])
    expect(page.locator(".st-key-occupants")).not_to_contain_text("Sales")
    choose(page, "Find a person", "Sales")
    enter(page.get_by_role("spinbutton", name="How many"), "5")
    choose(page, "Move to", "B")
    press(page, "Move")
    expect(page.locator(".st-key-entity-panel")).to_contain_text("25.00 5 of Sales should stay in A")
