"""The workbook that leaves the app, and the template."""

import io
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from file_makers import INPUTS, faults, files, saved

from osa.files import SaveError, load, load_paths, save, save_nearby, template, write_workbook
from osa.files.guessing.choices import with_columns
from osa.model.adjacency import Adjacency
from osa.planning.result import Explanation, Result, Status
from osa.planning.scorer import score
from osa.planning.settings import Settings
from osa.rules.kinds import KINDS
from osa.rules.rule import Constraint, Mode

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


ZONES = 'Zone,Floor,Desks,Rent\n2 North,2,52,"£12,500"\n2 South,2,44,"£9,000"\n3 East,3,9,\n'
TEAMS = "Team,Headcount,Days,Choices\nEngineering,85,,\nLegal,6,Mon-Wed,3 East; 2 South\n"
SPREAD = {f"Engineering#{n}": "2 South" if 10 < n < 44 else "2 North" for n in range(1, 86)}
SPREAD |= {f"Legal#{n}": "2 South" for n in range(1, 7)}


def by_desks():
    distances = "from,to,distance\n2 North,2 South,100 ft\nfloor: 2,floor: 3,40\n"
    near = ",Engineering,Legal,\nEngineering,,high,see below\nLegal,,,\n"
    dataset = load(files(ZONES, TEAMS, distances=distances, near=near)).dataset.with_suggested()
    return dataset.with_rules([Constraint("within", "each group", limit=12.5)])


def test_a_plan_by_desks_leads_with_the_planners_figures_and_counts_split_teams():
    book = opened(exported(by_desks(), plan=SPREAD))
    summary = [row[:2] for row in rows(book["Summary"]) if row]
    assert summary[1:5] == [
        ("The plan",),
        ("Teams on one floor", "2 of 2"),
        ("Rooms over-full", 0),
        ("Desks free", 14),
    ]
    # Of 105 desks, 14 are spare on three days and 20 on two.
    assert {("No plan can avoid", 16.4), ("Second choice", 6), ("Desks needed", 91)} <= set(summary)
    assert ("Engineering", 85, "floor 2", "Engineering: 52 in 2 North, 33 in 2 South") in rows(
        book["By team"]
    )
    days = [row for row in rows(book["By day"]) if row[0] == "2 South"]
    assert [row[-1] for row in days[2:4]] == ["33 of Engineering; 6 of Legal", "33 of Engineering"]
    assert any(row[3] == "kept for 0 of 2 teams" for row in rows(book["By rule"]))
    shown = [sheet for sheet in book if sheet.title not in ("Settings", "How it was read")]
    words = " ".join(str(cell) for sheet in shown for row in rows(sheet) for cell in row)
    assert ("m²" in words, "Engineering#" in words) == (False, False)


def test_sets_limits_splits_days_costs_and_distances_survive_the_export():
    dataset = first = by_desks()
    settings = Settings(pins={"Engineering#11": "2 South"}).with_mode(first.reading.listed[:1], Mode.OFF)
    for _ in range(2):
        loaded = load([("plan.xlsx", exported(dataset, settings, SPREAD))])
        dataset = loaded.dataset
        assert (dataset.problem(), loaded.settings, loaded.plan) == (first.problem(), settings, SPREAD)
    newer = load([("rules.csv", b"kind,subject\nnot_sharing,Legal\n")], onto=dataset).dataset
    assert set(first.reading.listed) < set(newer.reading.listed)


def test_counts_changed_in_excel_move_members():
    book = opened(exported(by_desks(), plan=SPREAD))
    column = rows(book["Allocation"])[0].index("How many") + 1
    book["Allocation"].cell(2, column, 50), book["Allocation"].cell(3, column, 35)
    plan = load([("plan.xlsx", saved(book))]).plan
    assert [id for id in SPREAD if plan[id] != SPREAD[id]] == ["Engineering#84", "Engineering#85"]


def test_the_size_and_what_is_set_aside_survive_the_export():
    old = load(
        files(entities="entity,role\nAnn,x\nBo,x\nCy,x\n", rules="kind,subject\nnot_sharing,Bo\n")
    ).dataset.with_size(7)
    new = load([("entities.csv", b"entity,role\nAnn,x\nCy,x\n")], onto=old).dataset
    again = load([("plan.xlsx", exported(new, plan={"Ann": "A1", "Cy": "A1"}))]).dataset
    assert (again.problem(), len(again.reading.set_aside)) == (new.problem(), 1)


def test_a_newcomer_added_in_excel_leaves_the_plan_of_the_others():
    book = opened(exported())
    book["Entities"].append(["Di", 9])
    loaded = load([("plan.xlsx", saved(book))])
    assert (loaded.plan, loaded.notes[-1]) == (PLAN, "The plan has no room yet for Di.")


@pytest.mark.parametrize("by_hand", [False, True])
def test_the_summary_says_when_a_plan_was_edited_by_hand(by_hand):
    data = write_workbook(
        load(files(ROOMS, STAFF)).dataset, Settings(), Result(Status.FEASIBLE, PLAN), by_hand=by_hand
    )
    assert (("This plan was edited by hand.",) in rows(opened(data)["Summary"])) == by_hand


@pytest.mark.parametrize("long", ["ab " * 30_000 + "end", "😀" * 17_000], ids=["letters", "wide letters"])
def test_a_cell_too_long_for_excel_is_not_cut(long):
    dataset = load(files(ROOMS, "entity,size,needs\nAnn,9,x\n")).dataset
    dataset = dataset.with_table(1, dataset.tables[1].with_cells({(1, 2): long}))
    data = exported(dataset, plan={"Ann": "A1"})
    cells = [cell for sheet in opened(data) for row in rows(sheet) for cell in row if isinstance(cell, str)]
    assert max(len(cell.encode("utf-16-le")) // 2 for cell in cells) <= 32_767
    assert load([("plan.xlsx", data)]).dataset.problem().entity["Ann"].needs == (long,)


def test_a_setting_about_a_long_list_of_rooms_survives_the_export():
    ids = tuple(f"R{n}" for n in range(600))
    rule = Constraint("allocation", "Ann", ids)
    dataset = load(files("room,area\n" + "".join(f"{id},9\n" for id in ids))).dataset.with_rules([rule])
    settings = Settings().with_mode([rule], Mode.HARD)
    assert load([("plan.xlsx", exported(dataset, settings, {"Ann": "R1"}))]).settings == settings


def test_saving_says_why_it_cannot_and_keeps_the_plan_nearby(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(path := tmp_path / "plan.xlsx", b"old")
    for wrong, why in (
        (tmp_path, "is a folder"),
        (tmp_path / "no" / "plan.xlsx", "no folder"),
        ("x" * 300 + ".xlsx", "too long"),
    ):
        with pytest.raises(SaveError, match=why):
            save(wrong, b"new")
    assert save_nearby("x" * 300 + ".xlsx", b"new").read_bytes() == b"new"

    def locked(partial, target, replace=Path.replace):
        """As Windows refuses a file that Excel has open."""
        if target.name == path.name:
            raise PermissionError(13, "Access is denied")
        return replace(partial, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(SaveError, match="open in Excel"):
        save(path, b"new")
    assert (save_nearby(path, b"new").name, path.read_bytes()) == ("plan (2).xlsx", b"old")
    assert len(list(tmp_path.glob("*"))) == 3


def test_with_no_plan_the_summary_says_what_is_short():
    dataset = load(files("room,seats\nA1,2\n", "team,headcount\nSales,3\n"), suggested=True).dataset
    result = Result(Status.INFEASIBLE, explanation=Explanation((), True))
    summary = rows(opened(write_workbook(dataset, Settings(), result))["Summary"])
    assert "3 people and 2 desks" in summary[summary.index(("What is short",)) + 1][0]


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_plan_that_was_edited_by_hand_is_still_marked_when_it_is_read_back(by_hand):
    dataset = load([("rooms.csv", b"room,area\nA,20\n"), ("staff.csv", b"entity,size\nAnn,9\n")]).dataset
    content = write_workbook(dataset, Settings(), Result(Status.FEASIBLE, {"Ann": "A"}), by_hand=by_hand)
    assert load([("plan.xlsx", content)]).by_hand is by_hand
