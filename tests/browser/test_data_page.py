"""The Data page, worked as a planner would."""

import json
import re
from pathlib import Path

import pytest
from dashboard_driver import (
    choose,
    click,
    enter,
    gesture,
    go_to,
    open_tab,
    press,
    settle,
    solve,
    upload,
)
from made_up_data import stored
from playwright.sync_api import expect

from osa.files import Dataset, load, load_paths, write_workbook
from osa.planning.result import Result, Status
from osa.planning.settings import Settings

INPUTS = Path(__file__).parents[1] / "files" / "inputs"
ROOMS = "room,area,floor\n101,10,1\n102,20,1\n201,30,2\n"
STAFF = "entity,size,group\nAnn,9,Sales\nBob,12,Sales\nCy,15,IT\n"


@pytest.fixture
def data(page):
    page.goto("/")
    settle(page)
    return page


def drop(page, **contents):
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": c.encode() if isinstance(c, str) else c}
        for name, c in contents.items()
    ]
    upload(page, files)


def expect_figure(page, label, value):
    expect(page.get_by_test_id("stMetric").filter(has_text=label)).to_contain_text(value)


def type_in_cell(page, row, column, text):
    """The grid is a canvas, so a cell is reached with the keys from the first one of the top row."""
    with gesture(page):
        grid(page).click(position={"x": 60, "y": 52})
        selected = page.locator("[role=gridcell][aria-selected=true]")
        expect(selected).to_have_attribute("id", re.compile(r"-0$"))
        for key in ["ArrowDown"] * row + ["ArrowRight"] * column:
            before = selected.get_attribute("id")
            page.keyboard.press(key)
            expect(selected).not_to_have_attribute("id", before)
        page.keyboard.press("Enter")
        editor = page.locator(".gdg-input")
        editor.fill(text)
        settle(page)
        editor.press("Enter")
        expect(editor).to_have_count(0)


def grid(page):
    return page.get_by_test_id("stDataFrame").locator(".dvn-scroller")


def test_six_shapes_each_pose_the_problem_that_the_command_line_solves(page, server):
    workspace = server.workspace(Dataset())
    page.goto(f"/?w={workspace}")
    for folder in sorted(path for path in INPUTS.iterdir() if path.is_dir()):
        expect(page.get_by_text("Who goes in which room?")).to_be_visible()
        upload(page, sorted(folder.iterdir()))
        expect(page.get_by_text("Ready to plan")).to_be_visible()
        aim = load_paths([folder]).dataset.usual_aim
        assert stored(server, workspace).problem() == load_paths([folder], aim=aim).dataset.problem()
        click(page.get_by_role("button", name="Start again"))
        click(page.get_by_role("button", name="Clear all data"))


def test_faults_are_placed_and_mended_in_the_table(data):
    drop(data, rooms=ROOMS.replace("20,", "**x**,"), staff=STAFF)
    expect(data.get_by_text("rooms.csv, row 3, column 'area': '**x**' is not a number.")).to_be_visible()
    expect(data.get_by_role("button", name="Solve")).to_be_disabled()
    open_tab(data, "Rooms")
    type_in_cell(data, 0, 3, "25")
    expect_figure(data, "Area available", "65.0 m²")
    for row, area, total in ((0, "11", "66.0"), (2, "32", "68.0")):
        type_in_cell(data, row, 2, area)
        expect_figure(data, "Area available", total)
    settle(data)
    grid(data).click(position={"x": 15, "y": 52})
    click(data.get_by_role("button", name="Delete row"))
    expect_figure(data, "Area available", "57.0")
    click(data.get_by_role("button", name="Add row"))
    expect(data.locator("[role=grid] tbody tr").nth(2)).to_be_attached()
    type_in_cell(data, 2, 1, "301")
    expect(data.get_by_text("row 5, column 'area': Room '301' has no area.")).to_be_visible()
    data.reload()
    expect(data.get_by_text("Room '301' has no area.").first).to_be_visible()
    type_in_cell(data, 0, 3, "3")
    expect_figure(data, "Area available", "60.0")


def test_a_bad_file_leaves_the_data_and_a_newer_one_replaces_its_table(data):
    drop(data, rooms=ROOMS, staff=STAFF)
    expect_figure(data, "Area needed", "36.0")
    drop(data, june="entity,size\nAnn,9\n", plan=b"%PDF-1.7")
    expect(data.get_by_text("plan.csv: This PDF file is damaged")).to_be_visible()
    expect_figure(data, "Area needed", "36.0")
    drop(data, june="entity,size\nAnn,9\n")
    press(data, "Replace the old one")
    expect(data.get_by_text("Left: Bob and Cy.")).to_be_visible()
    expect_figure(data, "Area needed", "9.0")


def test_a_chosen_column_is_remembered_for_the_next_file(data):
    drop(data, rooms="Room,Extent,Spread\n101,40,47\n", staff=STAFF)
    expect(data.get_by_text("has no 'area' column")).to_be_visible()
    assert "--" not in data.get_by_test_id("stMain").inner_text()
    click(data.locator(".st-key-answer-0-area-1 button"))
    expect_figure(data, "Area available", "40.0")
    click(data.get_by_text("Change", exact=True).first)
    choose(data, re.compile("Area$"), "Spread · 47")
    expect_figure(data, "Area available", "47.0")
    drop(data, newer="Room,Extent,Spread\n101,40,55\n")
    expect_figure(data, "Area available", "55.0")


def test_lists_whose_headers_are_nonsense_are_read_by_hand_in_ten_picks_and_solved(page, server):
    one = "Zib,Quo,Fen\n" + "".join(f"K{n},{n % 2 + 2},{n // 3}\n" for n in range(1, 5))
    two = "Wug,Dax,Blick,Toma\n" + "".join(
        f"p{n},{'xy'[n % 2]},K{n % 4 + 1},{0.5 if n == 3 else 1}\n" for n in range(7)
    )
    workspace = server.workspace(Dataset())
    page.goto(f"/?w={workspace}")
    drop(page, one=one, two=two)
    picks = [
        ("Each row of one", "A room"), ("Room number", "Zib"), ("Number of desks", "Quo"), ("Floor", "Fen"),
        ("Each row of two", "A person"), ("Name or id", "Wug"), ("Team", "Dax"), ("Room today", "Blick"),
    ]  # fmt: skip
    for box, option in picks:
        choose(page, box, option)
    problem = stored(server, workspace).problem()
    assert [(room.id, room.seats, room.floor) for room in problem.rooms][::3] == [
        ("K1", 3, "0"),
        ("K4", 2, "1"),
    ]
    assert [(e.id, e.group, e.current_room) for e in problem.entities][-2:] == [
        ("p5", "y", "K2"),
        ("p6", "x", "K3"),
    ]
    solve(page, "best possible")
    expect(page.locator(".st-key-caveat")).to_contain_text("could change the answer: the column 'Toma'")
    go_to(page, "Data")
    press(page, "Dismiss")
    go_to(page, "Plan")
    expect(page.locator(".st-key-verdict")).to_contain_text("best possible")
    expect(page.locator(".st-key-caveat")).to_have_count(0)


def test_bad_rows_are_told_once_and_left_out_and_a_name_in_two_columns_is_found(data):
    rows = "".join(f"First{n},Last{n},{'ask' if n % 10 == 5 else 1}\n" for n in range(30))
    drop(data, rooms=ROOMS, staff=f"First name,Last name,Size\n{rows}")
    expect(data.get_by_test_id("stAlert")).to_contain_text("3 rows are like this: 7, 17 and 27.")
    press(data, "Leave out these 3 rows")
    expect_figure(data, "People", "27")
    open_tab(data, "People")
    enter(data.get_by_role("textbox", name="Search the people"), "first12 last12")
    expect(data.locator("[role=grid] tbody tr").first).to_contain_text("Last12")
    press(data, "Bring back")
    expect(data.get_by_role("button", name="Solve")).to_be_disabled()


def test_suggestions_are_on_once_both_files_are_in_and_stay_as_the_planner_leaves_them(data):
    drop(data, rooms=ROOMS)
    expect(data.get_by_text("Now add your staff list")).to_be_visible()
    drop(data, staff=STAFF)
    expect_figure(data, "Rules", "2")
    click(data.get_by_text("Give each team rooms of its own."))
    expect_figure(data, "Rules", "1")
    drop(data, staff=STAFF + "Di,9,IT\n")
    expect_figure(data, "People", "4")
    expect_figure(data, "Rules", "1")


def test_rooms_that_are_no_workplace_are_ticked_and_adjacency_derived(data):
    estate = "room,area,type\n101,10,Office\n102,20,Office\n104,50,Corridor\n106,4,Toilet\n"
    drop(data, estate=estate, staff=STAFF)
    expect_figure(data, "Area available", "30.0")
    expect(data.get_by_role("checkbox", name="Toilet")).not_to_be_checked()
    click(data.locator(".st-key-workplaces").get_by_text("Corridor"))
    expect_figure(data, "Area available", "80.0")
    data.reload()
    open_tab(data, "Rooms to plan with")
    choose(data, "Room types", "Office")
    expect_figure(data, "Area available", "30.0")
    data.keyboard.press("Escape")
    open_tab(data, "Adjacency")
    click(data.get_by_text("From consecutive room numbers"))
    expect(data.get_by_text("This gives 1 pair of adjacent rooms")).to_be_visible()


def test_one_number_is_asked_for_and_standards_refine_it(data):
    drop(data, rooms=ROOMS, staff="Name,Job title\nAnn,Clerk\nBob,Clerk\n")
    data.get_by_role("spinbutton", name="Area for a person").fill("11")
    assert "--" not in data.get_by_test_id("stMain").inner_text()
    press(data, "Use this")
    expect_figure(data, "Area needed", "22.0")
    open_tab(data, "Standards")
    click(data.get_by_role("button", name="Add the 1 role"))
    expect(data.get_by_text("Edits are saved")).to_be_visible()
    type_in_cell(data, 0, 2, "7,5")
    expect_figure(data, "Area needed", "15.0")


def test_leavers_are_brought_back_and_an_unused_file_is_said(data):
    staff = "name,size,status\nAnn,9,Active\nBob,12,Terminated\nCy,15,Active\n"
    drop(data, rooms=ROOMS, staff=staff, **{"*menu*": "dish,price\nSoup,4\n"})
    expect(data.locator(".st-key-unused")).to_contain_text("*menu*.csv (1 row)")
    press(data, "Dismiss")
    expect(data.locator(".st-key-unused")).to_have_count(0)
    expect_figure(data, "People", "2")
    press(data, "Bring back")
    choose(data, "Row to bring back", "Bob")
    expect_figure(data, "People", "3")


def test_rival_columns_are_settled_by_a_click_and_a_second_list_is_joined(page, server):
    staff = "Name,Size,Ylempi,Toinen\nAnn Aho,9,,\nBo Berg,9,Ann Aho,Ann Aho\n" + "".join(
        f"{name},9,Bo Berg,Ann Aho\n" for name in ("Cy Cole", "Di Dunn", "Ed Eze", "Flo Fry")
    )
    phones = "Employee,Room,Extension\nAnn Aho,101,11\nBo Berg,101,12\nCy Cole,102,13\n"
    workspace = server.workspace(Dataset())
    page.goto(f"/?w={workspace}")
    drop(page, rooms=ROOMS, staff=staff, phones=phones)
    expect(page.get_by_text("Which column of staff.csv is the manager?")).to_be_visible()
    press(page, "Ylempi · Ann Aho, Bo Berg")
    expect(page.get_by_text("Ready to plan")).to_be_visible()
    assert stored(server, workspace).problem().entity["Flo Fry"].head == "Bo Berg"
    expect_figure(page, "People", "6")
    expect_figure(page, "Seated today", "3")


def test_a_newer_staff_list_keeps_the_work_and_sets_aside_what_names_a_leaver(page, server):
    files = {"rooms": ROOMS, "staff": STAFF, "rules": "kind,subject\nnot_sharing,Bob\nnot_sharing,Ann\n"}
    dataset = load([(f"{name}.csv", content.encode()) for name, content in files.items()]).dataset
    plan = {"Ann": "101", "Bob": "102", "Cy": "201"}
    workbook = write_workbook(
        dataset, Settings(pins={"Bob": "102", "Cy": "201"}), Result(Status.FEASIBLE, plan)
    )
    workspace = server.workspace(Dataset())
    page.goto(f"/?w={workspace}")
    drop(page, plan=workbook)
    expect(page.get_by_text("the plan are restored")).to_be_visible()
    drop(page, june="entity,size,group\nAnn,9,IT\nCy,15,IT\nDi,9,Sales\n")
    for line in ("Joined: Di.", "Left: Bob.", "Ann (Sales to IT)", "Bob in 102", "1 of 2 pins"):
        expect(page.get_by_test_id("stAlert")).to_contain_text(line)
    expect(page.get_by_role("button", name="Solve")).to_be_enabled()
    assert [rule.subject for rule in stored(server, workspace).problem().constraints] == ["Ann"]
    assert (server.snapshot(workspace).plan, server.snapshot(workspace).settings.pins["Cy"]) == (plan, "201")


def test_work_from_the_first_release_is_offered_the_better_reading(page, server):
    rooms = b"room,area,type\n101,40,Office\n102,5,Toilet\n"
    stored = json.loads(load([("rooms.csv", rooms), ("staff.csv", STAFF.encode())]).dataset.to_json())
    dataset = Dataset.from_json(json.dumps(stored | {"format": 1}))
    page.goto(f"/?w={server.workspace(dataset)}")
    expect_figure(page, "Area available", "45.0")
    press(page, "Read them again")
    expect_figure(page, "Area available", "40.0")
    press(page, "Undo")
    expect_figure(page, "Area available", "45.0")
    press(page, "Keep it as it is")
    expect(page.locator(".st-key-better-reading")).to_have_count(0)


def test_an_exported_workbook_restores_its_plan(data):
    dataset = load([("r.csv", ROOMS.encode()), ("s.csv", STAFF.encode())]).dataset
    result = Result(Status.FEASIBLE, {"Ann": "101", "Bob": "101", "Cy": "201"})
    drop(data, plan=write_workbook(dataset, Settings(weights={"overuse": 3}), result))
    expect(data.get_by_text("the plan are restored")).to_be_visible()
    go_to(data, "Plan")
    expect(data.get_by_text("Penalty 68.00").first).to_be_visible()
