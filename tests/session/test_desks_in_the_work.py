"""Desks go wherever a plan does: pins, moves by hand, the store, the workbook, the report and the JSON."""

import json

import osa
from osa.analysis.assessment import Assessment
from osa.cli.printing import as_json
from osa.files import load, write_workbook
from osa.report import write_report
from osa.session.proposals import Proposal, pins_for
from osa.session.work import Work
from osa.store import Attempt, Snapshot, codec

SEATS = "desk,floor,zone,occupant\nA1,1,North,Ann\nA2,1,North,Bo\nA3,1,North,\nB1,2,South,Cy\nB2,2,South,\n"
STAFF = "name,team\nAnn,Ops\nBo,Ops\nCy,Tax\nDi,Tax\n"
DATASET = load([("seats.csv", SEATS.encode()), ("staff.csv", STAFF.encode())], suggested=True).dataset
TODAY = {"Ann": "A1", "Bo": "A2", "Cy": "B1"}
PLAN = {"Ann": "North", "Bo": "North", "Cy": "South", "Di": "South"}


def work():
    found = osa.Result(osa.Status.FEASIBLE, PLAN)
    return Work(Snapshot("data").after(Attempt("data", osa.Settings(), found)), DATASET.problem())


def test_a_solve_gives_everyone_a_desk_and_says_that_its_proof_is_of_rooms():
    result = osa.solve(DATASET.problem())
    assert result.desks == TODAY | {"Di": "B2"} == json.loads(as_json(DATASET.problem(), result))["desks"]
    assert result.summary().endswith("the best possible choice of rooms.")


def test_a_pin_to_a_desk_moves_its_person_there_and_that_is_a_move():
    problem = osa.Settings(pins={"Ann": "desk: A3"}).apply(DATASET.problem())
    assessed = Assessment(problem, osa.solve(problem))
    assert assessed.desks["Ann"] == "A3" and assessed.figures.people_moving == 1
    assert [(move.who, move.from_desk, move.to_desk) for move in assessed.moves.movers] == [
        ("Ann", "A1", "A3")
    ]


def test_whoever_is_at_the_desk_takes_the_one_that_is_freed():
    proposal = Proposal.to_desks(work(), {"Ann": "B1"})
    assert proposal.assessment.desks == {"Ann": "B1", "Bo": "A2", "Cy": "A1", "Di": "B2"}
    assert pins_for(proposal.assessment, proposal.places) == {"Ann": "desk: B1", "Cy": "desk: A1"}
    assert proposal.plan == PLAN | {"Ann": "South", "Cy": "North"}


def test_desks_chosen_by_hand_outlast_the_store_and_the_workbook_and_are_in_the_report():
    edited = Proposal.to_desks(work(), {"Ann": "A3"}).assessment
    assert codec.load_found(codec.dump_found([edited.result]))[0].desks == edited.desks
    restored = load([("plan.xlsx", write_workbook(DATASET, osa.Settings(), edited.result))])
    assert restored.desks == edited.desks == TODAY | {"Ann": "A3", "Di": "B2"}
    assert "<b>A3</b> North" in write_report(edited.problem, edited.result).partition("Move list")[2]
