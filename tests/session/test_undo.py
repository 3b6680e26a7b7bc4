"""Each action is one named step, and Undo and Redo restore exactly."""

from made_up_work import OFFICE, STAFF, Planner

from osa.analysis.conflicts import Conflict
from osa.files.table import Role
from osa.rules.rule import Constraint, Mode


def test_undo_after_reset_all_brings_the_weights_back_and_keeps_the_plan(planner):
    planner.solve()
    planner.session.rules.set_weight("keep_together", 40)
    planner.session.rules.set_weight("overuse", 7.5)
    before = planner.session.snapshot
    planner.session.rules.reset_all()
    planner.session.history.undo()
    assert planner.session.snapshot == before
    assert before.plan and before.settings.weights == {"keep_together": 40, "overuse": 7.5}


def test_of_three_changes_one_goes_back_and_is_named_even_after_a_restart(planner):
    planner.session.rules.set_kind("same_room", Mode.HARD)
    planner.edit(Role.ROOMS, 1, "area", "31")
    two = planner.session.snapshot
    planner.session.rules.set_kind("stay", Mode.OFF)
    three = planner.session.snapshot
    planner.restart()
    planner.session.history.undo()
    assert (planner.session.snapshot, planner.tab.news) == (two, ["Undone: Switched Stay off"])
    planner.restart()
    planner.session.history.redo()
    assert (planner.session.snapshot, planner.tab.news) == (three, ["Redone: Switched Stay off"])


def test_a_cell_changed_and_changed_back_is_two_steps(planner):
    planner.solve()
    planner.edit(Role.ROOMS, 1, "area", "31")
    planner.edit(Role.ROOMS, 1, "area", "30")
    planner.session.history.undo()
    assert planner.session.problem.room["101"].area == 31
    assert planner.session.snapshot.plan


def test_a_column_choice_that_is_undone_does_not_read_the_next_file(planner):
    def team_in_the_next_file():
        other = Planner()
        other.tab.workspace = f"other {len(other.session.history.other_work())}"
        other.upload(**OFFICE)
        return other.session.problem.entity["Ann"].group

    planner.read_team_from("squad")
    assert team_in_the_next_file() == "Red"
    planner.session.history.undo()
    assert team_in_the_next_file() == "Sales"
    planner.session.history.redo()
    assert team_in_the_next_file() == "Red"
    planner.session.history.go_back(planner.session.history.steps()[-1])
    assert team_in_the_next_file() == "Sales"


def test_a_reopening_that_is_undone_stays_so():
    planner = Planner()
    planner.upload(
        rooms="room,area,type\n1,60,Office\n2,9,Toilet\n", staff=STAFF.replace("current room", "was")
    )
    planner.session.seating.reopen(["2"])
    assert planner.session.problem.room["2"].available
    planner.session.history.undo()
    planner.session.rules.set_weight("overuse", 3)
    assert not planner.session.problem.room["2"].available


def test_steps_are_named_for_what_changed(planner):
    planner.solve()
    planner.solve()
    planner.session.seating.close(["301"])
    planner.solve()
    planner.move("Hal", "101", pin=False)
    planner.session.seating.pin(["Hal"])
    planner.edit(Role.ENTITIES, 2, "size", "11")
    planner.read_team_from("squad")
    assert planner.steps()[::-1] == [
        "Opened rooms.csv, staff.csv and rules.csv",
        "Solved after: Opened rooms.csv, staff.csv and rules.csv",
        "Solved again, for up to 10 s",
        "Closed room 301",
        "Solved after: Closed room 301",
        "Moved Hal to room 101",
        "Pinned Hal",
        "Changed size in row 3 of staff.csv from 10 to 11",
        "Read squad as the team in staff.csv",
    ]


def test_a_way_out_and_its_solve_are_one_step(planner):
    planner.session.rules.set_all(Mode.HARD)
    planner.solve()
    session = planner.session
    stuck, explanation = session.snapshot, session.work.failure.explanation
    session.solving.take_way_out(Conflict(session.problem, explanation).way_out, None, explanation.witness)
    planner.runner.run()
    solved = planner.session.snapshot
    assert planner.session.work.score.valid and solved.plan
    planner.session.history.undo()
    assert planner.session.snapshot == stuck
    planner.session.history.redo()
    assert planner.session.snapshot == solved


def test_a_change_that_stops_a_solve_says_so_until_the_next(planner):
    planner.session.solving.solve()
    planner.session.rules.add(Constraint("not_sharing", "Hal"))
    planner.runner.run()
    assert planner.session.snapshot.plan is None
    told = planner.session.solving.overtaken()
    assert "The solve was stopped" in told and "Hal should have a private room" in told
    planner.session.rules.set_weight("stay", 1)
    assert not planner.session.solving.overtaken()


def test_a_restored_workbook_keeps_its_mark_of_an_edit_by_hand_and_gains_none(planner):
    def restored():
        planner.session.intake.upload([("plan.xlsx", planner.session.downloads.workbook()())])
        planner.restart()
        return planner.session.work.assessment.by_hand

    planner.solve()
    assert not restored()
    planner.move("Hal", "101")
    assert restored() and restored()
