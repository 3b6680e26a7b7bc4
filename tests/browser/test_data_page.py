"""The Data page, worked as a planner would."""

from pathlib import Path

import pytest
from dashboard_driver import choose, go_to, settle
from playwright.sync_api import expect

from osa.domain.result import Result, Status
from osa.domain.settings import Settings
from osa.files import load, write_workbook

INPUTS = Path(__file__).parents[1] / "files" / "inputs"
ROOMS = "room,area,floor\n101,10,1\n102,20,1\n201,30,2\n"
STAFF = "entity,size,group\nAnn,9,Sales\nBob,12,Sales\nCy,15,IT\n"


@pytest.fixture
def data(page):
    page.goto("/")
    settle(page)
    return page


def upload(page, **contents):
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": c.encode() if isinstance(c, str) else c}
        for name, c in contents.items()
    ]
    settle(page)
    page.locator("input[type=file]").set_input_files(files)


def open_tab(page, name):
    settle(page)
    page.get_by_role("tab", name=name, exact=True).click()
    expect(page.get_by_role("tab", name=name, exact=True)).to_have_attribute("aria-selected", "true")


def expect_figure(page, label, value):
    expect(page.get_by_test_id("stMetric").filter(has_text=label)).to_contain_text(value)
    settle(page)


def type_in_cell(page, row, column, text):
    """The grid is a canvas, so a cell is reached with the keys from the first one of the top row."""
    settle(page)
    page.get_by_test_id("stDataFrame").locator(".dvn-scroller").click(position={"x": 60, "y": 52})
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
        page.keyboard.press(key, delay=120)
    editor = page.locator(".gdg-input")
    editor.fill(text)
    editor.press("Enter", delay=120)


def test_six_shapes_each_solve_to_the_same_penalty(data):
    for folder in sorted(path for path in INPUTS.iterdir() if path.is_dir()):
        data.locator("input[type=file]").set_input_files(sorted(folder.iterdir()))
        expect(data.get_by_text("Ready to plan")).to_be_visible()
        settle(data)
        data.get_by_role("button", name="Solve").click()
        expect(data.get_by_text("Penalty 26.00: the best possible").first).to_be_visible()
        go_to(data, "Data")
        data.get_by_role("button", name="Start again").click()
        data.get_by_role("button", name="Clear all data").click()
        expect(data.get_by_text("Who goes in which room?")).to_be_visible()
        settle(data)


def test_faults_are_placed_and_mended_in_the_table(data):
    upload(data, rooms=ROOMS.replace("20,", "**x**,"), staff=STAFF)
    expect(data.get_by_text("rooms.csv, row 3, column 'area': '**x**' is not a number.")).to_be_visible()
    expect(data.get_by_role("button", name="Solve")).to_be_disabled()
    open_tab(data, "Rooms")
    type_in_cell(data, 0, 3, "25")
    expect_figure(data, "Area available", "65.0 m²")
    for row, area, total in ((0, "11", "66.0"), (2, "32", "68.0")):
        type_in_cell(data, row, 2, area)
        expect_figure(data, "Area available", total)
    data.get_by_test_id("stDataFrame").locator(".dvn-scroller").click(position={"x": 15, "y": 52})
    data.get_by_role("button", name="Delete row").click()
    expect_figure(data, "Area available", "57.0")
    data.get_by_role("button", name="Add row").click()
    type_in_cell(data, 2, 1, "301")
    expect(data.get_by_text("row 5, column 'area': Room '301' has no area.")).to_be_visible()
    data.reload()
    expect_figure(data, "Area available", "57.0")


def test_a_bad_file_leaves_the_data_and_a_newer_one_replaces_its_table(data):
    upload(data, rooms=ROOMS, staff=STAFF)
    expect_figure(data, "Area needed", "36.0")
    upload(data, june="entity,size\nAnn,9\n", plan=b"%PDF-1.7")
    expect(data.get_by_text("plan.csv: This is a PDF")).to_be_visible()
    expect_figure(data, "Area needed", "36.0")
    upload(data, june="entity,size\nAnn,9\n")
    expect(data.get_by_text("Entities no longer listed: Bob and Cy.")).to_be_visible()
    expect_figure(data, "Area needed", "9.0")


def test_a_chosen_column_is_remembered_for_the_next_file(data):
    upload(data, rooms="Room,Extent\n101,40\n", staff=STAFF)
    expect(data.get_by_text("have no 'area' column")).to_be_visible()
    data.get_by_text("Change", exact=True).first.click()
    data.get_by_role("combobox", name="Area", exact=True).fill("Extent")
    data.get_by_role("option", name="Extent").click()
    expect_figure(data, "Area available", "40.0")
    upload(data, newer="Room,Extent\n101,55\n")
    expect_figure(data, "Area available", "55.0")


def test_a_constraint_is_added_for_a_whole_group(data):
    upload(data, rooms=ROOMS, staff=STAFF)
    expect_figure(data, "Entities", "3")
    open_tab(data, "Constraints")
    choose(data, "Add a constraint", "Not sharing")
    expect(data.get_by_text("An entity has a room to itself.")).to_be_visible()
    settle(data)
    choose(data, "Who", "Everyone in Sales")
    data.keyboard.press("Escape")
    data.get_by_role("button", name="Add 2").click()
    expect_figure(data, "Constraints", "2")


def test_rooms_are_chosen_and_their_adjacency_derived(data):
    estate = "room,area,type\n101,10,Office\n102,20,Office\n103,50,Corridor\n104,4,Toilet\n"
    upload(data, estate=estate, staff=STAFF)
    expect_figure(data, "Area available", "84.0")
    open_tab(data, "Rooms to plan with")
    data.get_by_role("button", name="Leave out corridors").click()
    expect_figure(data, "Area available", "30.0")
    open_tab(data, "Adjacency")
    data.get_by_text("From consecutive room numbers").click()
    expect(data.get_by_text("This gives 1 pair of adjacent rooms")).to_be_visible()


def test_sizes_come_from_standards_typed_on_the_page(data):
    upload(data, rooms=ROOMS, staff="Name,Job title\nAnn,Clerk\nBob,Clerk\n")
    expect(data.get_by_text("no standard for the role 'Clerk'")).to_be_visible()
    open_tab(data, "Standards")
    data.get_by_role("button", name="Add the 1 role").click()
    expect(data.get_by_text("Edits are saved")).to_be_visible()
    type_in_cell(data, 0, 2, "7,5")
    expect_figure(data, "Area needed", "15.0")


def test_an_exported_workbook_restores_its_plan(data):
    dataset = load([("r.csv", ROOMS.encode()), ("s.csv", STAFF.encode())]).dataset
    result = Result(Status.FEASIBLE, {"Ann": "101", "Bob": "101", "Cy": "201"})
    upload(data, plan=write_workbook(dataset, Settings(weights={"overuse": 3}), result))
    expect(data.get_by_text("the plan are restored")).to_be_visible()
    go_to(data, "Plan")
    expect(data.get_by_text("Penalty 68.00").first).to_be_visible()
