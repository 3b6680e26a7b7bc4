"""The workbook that leaves the app, and the template."""

import io
from dataclasses import replace

import openpyxl
import pytest
from file_makers import INPUTS, faults, files, saved

from osa.domain.kinds import KINDS
from osa.domain.model import Mode
from osa.domain.result import Explanation, Result, Status
from osa.domain.scorer import score
from osa.domain.settings import Settings
from osa.files import load, load_paths, template, write_workbook
from osa.files.building.adjacency import Adjacency
from osa.files.guessing.choices import with_columns

ROOMS = "Room No.,Area,Floor,Cost centre\nA1,10,1,0042\nA2,20,1,=1+1\nB1,30,2,<r>x</r>\nTotal,60,,\n"
STAFF = "entity,size,current room\n=SUM(A1),9,A1\n<b>,12,A1\nCy,15,\n"
PLAN = {"=SUM(A1)": "A1", "<b>": "B1", "Cy": "B1"}


def exported(dataset=None, settings=None, plan=PLAN):
    dataset, settings = dataset or load(files(ROOMS, STAFF)).dataset, settings or Settings()
    result = Result(Status.OPTIMAL, plan, score(settings.apply(dataset.problem()), plan))
    return write_workbook(dataset, settings, result)


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def rows(sheet):
    return [tuple(cell for cell in row if cell is not None) for row in sheet.iter_rows(values_only=True)]


def test_the_sheets_say_what_the_scorer_says():
    book = opened(exported())
    assert ("Penalty 29.00: the best possible.",) in rows(book["Summary"])
    assert ("Total", 29) in rows(book["Summary"])
    assert rows(book["Allocation"])[1] == ("=SUM(A1)", 9, "A1", "1")
    assert rows(book["Room usage"])[3] == ("B1", "2", 30, 27, 0.9, 3, 0, "<b>; Cy")
    assert rows(book["Violations"])[1:] == [
        (
            "Stay",
            "<b> should stay in A1, but is in B1 on floor 2",
            "soft",
            5,
            "Everyone should stay where they are",
        )
    ]
    assert rows(book["Move list"])[1:] == [("<b>", "A1", "1", "B1", "2"), ("Cy", "New", "B1", "2")]


def test_the_planners_own_columns_come_back_and_text_stays_text():
    book = opened(exported())
    assert [row[-1].strip() for row in rows(book["Rooms"])] == ["Cost centre", "0042", "=1+1", "<r>x</r>"]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


@pytest.mark.parametrize("shape", ["drawing-schedule", "european", "square-feet", "two-buildings"])
def test_an_export_of_an_export_is_the_same_problem(shape):
    dataset = first = load_paths([INPUTS / shape]).dataset
    plan = {entity: first.problem().rooms[0].id for entity in first.problem().entity}
    for _ in range(2):
        loaded = load([("plan.xlsx", exported(dataset, plan=plan))])
        dataset = loaded.dataset
        assert (dataset.problem(), loaded.settings, loaded.plan) == (first.problem(), Settings(), plan)


def test_a_public_instance_survives_the_export(instances):
    dataset = load_paths([instances / "nott1.txt"]).dataset
    plan = dict.fromkeys(dataset.problem().entity, "3")
    loaded = load([("plan.xlsx", exported(dataset, plan=plan))])
    assert (loaded.dataset.problem(), loaded.plan) == (dataset.problem(), plan)


def test_choices_about_the_data_survive_the_export():
    rooms = (
        "room,area,seats,type\nLevel 1\nA1,10,1,Office\nA2,20,1,Office\nLevel 2\nB1,30,1,Office\nB2,9,1,WC\n"
    )
    dataset = load(files(rooms, STAFF), only={"type": ["Office"]}).dataset
    without_seats = with_columns(dataset.tables[0], {"room": 0, "area": 1, "type": 3})
    dataset = replace(dataset.with_table(0, without_seats), adjacency=Adjacency.NUMBERS)
    again = load([("plan.xlsx", exported(dataset))]).dataset
    assert again.problem() == dataset.problem()
    assert len(replace(again, only={}).problem().rooms) == 4


def test_edits_made_in_excel_are_read():
    book = opened(exported())
    book["Rooms"].insert_cols(1)
    book["Rooms"]["A1"], book["Rooms"]["A2"], book["Rooms"]["C2"] = "Seats", 4, 11
    book["Allocation"]["C2"] = "a2"
    book["Settings"]["C2"] = 7
    loaded = load([("plan.xlsx", saved(book))])
    room = loaded.dataset.problem().room["A1"]
    assert (room.area, room.seats, loaded.plan["=SUM(A1)"]) == (11, 4, "A2")
    assert loaded.settings == Settings(weights={"underuse": 7})


def test_bad_edits_made_in_excel_are_reported():
    book = opened(exported())
    book["Allocation"]["C2"] = "Z9"
    loaded = load([("plan.xlsx", saved(book))])
    assert loaded.plan is None
    assert "no known room to =SUM(A1)" in loaded.notes[-1]
    book["Settings"]["C2"] = -1
    (fault,) = faults([("plan.xlsx", saved(book))])
    assert (fault.sheet, fault.row) == ("Settings", 2)


def test_a_newer_file_beside_an_export_replaces_its_table():
    loaded = load([("plan.xlsx", exported()), ("new.csv", b"room,area\nA1,5\nB1,6\n")])
    assert ([room.area for room in loaded.dataset.problem().rooms], loaded.plan) == ([5, 6], PLAN)


def test_a_plan_that_breaks_a_hard_constraint_is_not_passed_off_as_valid():
    book = opened(exported(settings=Settings({"stay": Mode.HARD})))
    assert "not valid" in book["Summary"]["A2"].value


def test_with_no_plan_the_summary_lists_the_conflict():
    dataset = load(files(ROOMS, STAFF)).dataset
    result = Result(Status.INFEASIBLE, explanation=Explanation(dataset.problem().constraints[:1], True))
    data = write_workbook(dataset, Settings(), result)
    assert ("=SUM(A1) should stay in A1",) in rows(opened(data)["Summary"])
    assert load([("plan.xlsx", data)]).plan is None


def test_the_template_is_itself_a_problem_and_offers_every_kind():
    problem = load([("template.xlsx", template())]).dataset.problem()
    assert (len(problem.rooms), len(problem.entities)) == (1, 1)
    offered = [rule.formula1 for rule in opened(template())["Constraints"].data_validations.dataValidation]
    assert f'"{",".join(KINDS)}"' in offered
