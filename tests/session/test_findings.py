"""Sweeps, what-ifs and spare space say when they are old, and never undo a later decision."""

import pytest

from osa.files.table import Role
from osa.rules.rule import Mode
from osa.session.solving import Sweep
from osa.store import Purpose


def finished(planner, purpose):
    planner.runner.run()
    return planner.session.findings.latest(purpose)


def swept(planner, kind="keep_together", what=Sweep.WEIGHT):
    planner.session.solving.sweep(what, kind, 60)
    return finished(planner, Purpose.SWEEP)


def spare_space(planner):
    planner.session.solving.find_spare_space()
    return finished(planner, Purpose.SAVINGS)


def floor(job, number):
    return next(line for line in job.savings.places if line.title == f"Floor {number}")


@pytest.mark.parametrize("what", [Sweep.WEIGHT, Sweep.SHARE])
def test_a_kind_that_is_off_is_swept_as_if_on(planner, what):
    planner.session.rules.set_kind("keep_together", Mode.OFF)
    job = swept(planner, what=what)
    assert "switched on" in job.task.title and len(job.results) > 1
    planner.session.findings.open_point(job, len(job.results) - 1)
    assert planner.rules("keep_together")[0].mode == Mode.SOFT


def test_opening_an_old_sweep_keeps_what_was_decided_since(planner):
    job = swept(planner)
    planner.session.findings.open_point(job, 0)
    assert planner.session.findings.changed_since(job) == ""
    planner.session.seating.close(["202"])
    planner.edit(Role.ROOMS, 1, "area", "31")
    assert planner.session.findings.changed_since(job) == "the data"
    planner.session.history.undo()
    assert planner.session.findings.changed_since(job) == "the rooms in use"
    planner.session.history.redo()
    planner.session.findings.open_point(job, 5)
    work = planner.session.work
    assert (work.problem.room["202"].available, work.problem.room["101"].area) == (False, 31)
    assert work.problem.weight("keep_together") == job.task.posed[5].weights["keep_together"]
    assert not work.current


def test_a_kind_switched_off_after_its_sweep_stays_off(planner):
    job = swept(planner, what=Sweep.SHARE)
    planner.session.rules.set_kind("keep_together", Mode.OFF)
    planner.session.findings.open_point(job, 0)
    assert [rule.mode for rule in planner.rules("keep_together")] == [Mode.OFF]


def test_a_floor_closed_by_hand_stays_closed_but_one_closed_by_another_saving_does_not(planner):
    job = spare_space(planner)
    planner.session.findings.open_closure(job, floor(job, 3))
    planner.session.findings.open_closure(job, floor(job, 2))
    assert set(planner.session.settings.available) == {"201", "202"}
    planner.session.seating.close(["301"])
    planner.session.findings.open_closure(job, floor(job, 1))
    assert set(planner.session.settings.available) == {"101", "102", "301"}


def test_a_floor_can_go_if_its_pin_is_lifted_and_one_step_does_that(planner):
    planner.session.seating.pin(["Ann", "Bo", "Cy"])
    job = spare_space(planner)
    assert floor(job, 3).answer == "Yes if the pin of Ann is lifted"
    assert "is lifted" in job.savings.summary
    planner.session.findings.open_closure(job, floor(job, 3))
    work = planner.session.work
    assert set(work.settings.pins) == {"Bo", "Cy"}
    assert work.score.valid and work.current and work.plan["Ann"] != "301"


def test_the_report_keeps_the_savings_after_a_move_and_says_that_they_are_older(planner):
    job = spare_space(planner)
    planner.session.findings.open_closure(job, floor(job, 3))
    assert "later change" not in planner.session.downloads.report()()
    planner.move("Hal", next(room for room in ("101", "102") if room != planner.session.work.plan["Hal"]))
    report = planner.session.downloads.report()()
    assert "Which space could be given up" in report and "later change to the pins" in report


def test_an_old_what_if_is_asked_again_of_the_present_settings(planner):
    planner.solve()
    planner.session.solving.what_if_hard("Sharing", planner.rules("same_room"))
    job = finished(planner, Purpose.TRIAL)
    planner.session.seating.close(["202"])
    assert planner.session.findings.changed_since(job) == "the rooms in use"
    planner.session.findings.ask_again(job)
    planner.session.findings.keep_what_if(finished(planner, Purpose.TRIAL))
    work = planner.session.work
    assert work.plan["Bo"] == work.plan["Cy"] and "202" not in work.plan.values() and work.current
    assert planner.session.findings.latest(Purpose.TRIAL) is None
