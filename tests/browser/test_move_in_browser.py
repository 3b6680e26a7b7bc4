"""Planning a move, from today's allocation to the list for the movers."""

import re

from dashboard_driver import (
    chart,
    choose,
    click,
    click_mark,
    download,
    enter,
    figure,
    go_to,
    open_tab,
    press,
    solve,
    solve_until_there_is_a_plan,
    tiles,
    verdict,
)
from made_up_data import THREE_ROOMS, dataset_of
from playwright.sync_api import expect

from osa.analysis.assessment import Assessment
from osa.analysis.moves import moves
from osa.files import SAMPLES, load_paths
from osa.planning.result import Result, Status
from osa.planning.scorer import score

MOVE = SAMPLES["move"].load().dataset


def test_from_today_to_the_move_list(page, server, tmp_path):
    problem, id = MOVE.problem(), server.workspace(MOVE)
    page.goto(f"/plan?w={id}")
    today = Assessment(problem, Result(Status.UNKNOWN, problem.today)).today.score.penalty
    expect(verdict(page)).to_contain_text(f"Today's allocation has a penalty of {today:,.2f}")
    expect(tiles(page)).to_have_count(len(problem.rooms))

    solve_until_there_is_a_plan(page)
    plan = server.snapshot(id).plan
    change = score(problem, plan).penalty - today
    expect(page.get_by_test_id("stMetricDelta").first).to_have_text(f"{change:+,.2f}")
    click(page.get_by_text("Colour by team"))
    expect(chart(page).locator(".legendtext")).to_contain_text(["Data"])
    newcomer = next(entity for entity in problem.entities if not entity.current_room)
    choose(page, "Find a person", newcomer.label)
    expect(chart(page).locator(".annotation")).to_have_text(newcomer.label)

    open_tab(page, "Stack plan")
    expect(chart(page, "stack").locator(".plan").filter(has_text="Today")).to_have_count(len(problem.floors))
    open_tab(page, "Move list")
    moved = sum(problem.entity[move.entity].people for move in moves(problem.today, plan) if move.origin)
    expect(figure(page, "People who move")).to_have_text(f"{moved:.0f}")
    expect(page.get_by_role("tabpanel", name="Move list")).to_contain_text(f"{moved:.0f} people move")
    expect(page.locator("[role=gridcell]").first).to_have_text(
        problem.entity[moves(problem.today, plan)[0].entity].label
    )

    press(page, "Download")
    assert load_paths([download(page, "Workbook (Excel)", tmp_path)]).plan == plan
    assert newcomer.label in download(page, "Report (web page)", tmp_path).read_text(encoding="utf-8")
    page.keyboard.press("Escape")

    press(page, "What do the first moves buy?")
    expect(chart(page, "sweep").locator(".xtitle")).to_contain_text("People who move")
    assert server.snapshot(id).plan == plan


def test_rooms_and_floors_close_with_a_click(page, server):
    id = server.workspace(dataset_of(**THREE_ROOMS))
    page.goto(f"/constraints?w={id}")
    open_tab(page, "Rooms in use")
    click(page.locator(".st-key-floors").get_by_text("Floor 2"))
    expect(page.get_by_text("1.0 m² to spare")).to_be_visible()
    solve(page, "Penalty 14.00")  # Bo and Cy overuse 102 by 1, Ann leaves 2 unused, and Bo is not with her.

    go_to(page, "Plan")
    click_mark(page, tiles(page).filter(has_text="101"))
    press(page, "Close room")
    expect(verdict(page)).to_contain_text("without an open room")
    press(page, "Close floor")
    expect(verdict(page)).to_contain_text(re.compile(r"leaves [^,]+, .+ and .+ without an open room"))
    solve(page, "No plan can")
    expect(page.locator(".st-key-shortage-0")).to_contain_text("Reopen")
    press(page, "Reopen floor")
    press(page, "Back")
    expect(verdict(page)).to_contain_text("Penalty 14.00: the best possible")
    expect(figure(page, "Unused")).to_have_text("2.0")


def test_so_many_of_a_split_team_move_and_swap(page, server):
    zones = [("room", "seats", "floor"), ("North", 10, 1), ("South", 10, 2)]
    teams = [
        ("entity", "people", "split", "current room"),
        ("Sales", 9, "yes", "North"),
        ("Law", 6, "yes", "South"),
    ]
    page.goto(f"/plan?w={server.workspace(dataset_of(rooms=zones, entities=teams))}")
    expect(chart(page, "stack").locator(".block", has_text="Sales")).to_have_text("Sales9")
    press(page, "Sales: 9 in North")
    panel = page.locator(".st-key-entity-panel")
    enter(panel.get_by_role("spinbutton", name="How many"), "2")
    expect(panel).to_contain_text("Next best rooms")  # There are desks for two, though not for nine.
    choose(page, "Swap with", "Law in South")
    expect(panel).to_contain_text("2 of Sales to South and 2 of Law to North.")
    press(page, "Swap")
    expect(panel).to_contain_text("7 in North, 2 in South")
    expect(figure(page, "People who move")).to_have_text("4")
    expect(page.get_by_test_id("stMain")).not_to_contain_text(re.compile("#|m²"))
