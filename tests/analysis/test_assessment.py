"""One assessment gives every figure and claim."""

import io
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from osa import Constraint, Entity, Mode, Result, Room, Settings, Status, Unit, build_problem
from osa.analysis.assessment import Assessment, assess
from osa.analysis.loads import floor_load
from osa.analysis.spare_space import places
from osa.files import load, write_workbook
from osa.report import write_report

ROOMS = (
    Room("A", 0, "1", seats=4),
    Room("B", 0, "2", seats=2),
    Room("M", 0, "1", type="Meeting room", seats=10),
)
KEEP_OUT = Constraint("non_allocation", "everyone", ("M",), Mode.HARD)
TODAY = {"p0": "A", "p1": "A", "p2": "B"}


def office(people=3, *rules, today=TODAY):
    staff = [Entity(f"p{n}", 1, current_room=today.get(f"p{n}", "")) for n in range(people)]
    return build_problem(ROOMS, staff, rules, unit=Unit.DESKS)


def test_chairs_that_nobody_may_use_are_not_free_desks():
    assert assess(office(), TODAY).figures.desks_free == 13
    barred = assess(office(3, KEEP_OUT), TODAY)
    assert (barred.figures.desks_free, barred.supply.desks, barred.balance) == (3, 6, "3 desks to spare")
    assert floor_load(barred.problem, barred.score, ROOMS[0].storey) == (2, 4)
    assert [line.desks for line in places(barred.problem)] == [0, 4, 2]


def test_a_barred_room_counts_for_the_one_who_may_sit_there():
    but_one = replace(KEEP_OUT, subject="everyone except p0")
    assessed = assess(office(8, but_one), {})
    assert (assessed.supply.desks, assessed.balance, assessed.shortages[0].short) == (7, "1 desk short", 1)


def test_desks_beside_someone_who_must_be_alone_are_neither_free_nor_to_spare():
    alone = Constraint("not_sharing", "p2", mode=Mode.HARD)
    assert assess(office(3, KEEP_OUT, alone), TODAY).figures.desks_free == 2
    assert assess(office(6, KEEP_OUT, alone), {}).balance == "1 desk short"


def test_today_has_the_rooms_that_the_plan_closes_and_no_pins():
    problem = Settings(available={"B": False}, pins={"p2": "A"}).apply(office(3, KEEP_OUT))
    plan = dict.fromkeys(TODAY, "A")
    assessed = assess(problem, plan)
    today = assessed.today
    assert (today.score.valid, today.figures.desks_free, assessed.figures.desks_free) == (True, 3, 1)
    report = write_report(problem, assessed.result)
    cells = re.findall(r"<td>([^<]+)</td><td class=.number.>([^<]+)</td><td class=.number.>([^<]+)<", report)
    assert {("People without an open room", "0", "0"), ("Rooms occupied", "2 of 2", "1 of 1")} <= set(cells)


def test_before_a_solve_the_report_does_not_compare_today_with_itself():
    report = write_report(office(), Result(Status.UNKNOWN, TODAY))
    assert "Nothing has been solved yet" in report and "Compared with today" not in report


@pytest.mark.parametrize(
    ("claim", "status", "bound"),
    [
        (Result(Status.OPTIMAL, TODAY, bound=13), Status.OPTIMAL, 13),
        (Result(Status.OPTIMAL, TODAY, bound=9), Status.FEASIBLE, None),
        (Result(Status.FEASIBLE, TODAY, bound=9), Status.FEASIBLE, 9),
        (Result(Status.FEASIBLE, TODAY, bound=14), Status.FEASIBLE, None),
        (Result(Status.OPTIMAL, {"p0": "A"}, bound=15), Status.UNKNOWN, None),
    ],
)
def test_a_proof_is_claimed_only_for_the_penalty_that_it_proved(claim, status, bound):
    result = Assessment(office(), claim).result
    assert (result.status, result.bound) == (status, bound)


def test_a_move_says_which_of_two_namesakes():
    staff = [Entity(id, 1, "Ann Lee", current_room="A") for id in ("E1", "E2")]
    problem, plan = build_problem(ROOMS, staff, unit=Unit.DESKS), {"E1": "A", "E2": "B"}
    assert [line.who for line in assess(problem, plan).moves.lines] == ["Ann Lee (E2)"]
    assert (
        "<td>Ann Lee (E2)</td>"
        in write_report(problem, Result(Status.FEASIBLE, plan)).partition("Move list")[2]
    )


def test_the_workbook_counts_rooms_and_desks_as_the_data_page_does():
    tables = {
        "rooms.csv": "room,type,desks\nA,Office,4\nB,Office,2\nM,Meeting room,10\n",
        "staff.csv": "name,team\nAnn,Ops\nBo,Ops\n",
    }
    dataset = load([(name, text.encode()) for name, text in tables.items()], suggested=True).dataset
    book = write_workbook(dataset, Settings(), Result(Status.FEASIBLE, {"Ann": "A", "Bo": "A"}))
    summary = {row[0]: row[1] for row in load_workbook(io.BytesIO(book))["Summary"].values}
    labels = ("Rooms in use", "Rooms occupied", "Desks available", "Desks free")
    assert [summary[label] for label in labels] == [2, 1, 6, 4]
