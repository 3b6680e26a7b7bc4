"""What is shown of a stored plan is scored afresh, and claims no more than still holds."""

from dataclasses import replace

import pytest
from made_up_data import THREE_ROOMS, dataset_of

from osa.planning.result import Result, Status
from osa.planning.settings import Settings
from osa.rules.rule import Mode
from osa.session.work import Work
from osa.store import Attempt, Snapshot

PROBLEM = dataset_of(**THREE_ROOMS).problem()
APART = {"Ann": "201", "Bo": "102", "Cy": "101"}
TOGETHER = {"Ann": "102", "Bo": "102", "Cy": "101"}
PROVEN = Snapshot("data").after(Attempt("data", Settings(), Result(Status.OPTIMAL, APART, bound=21)))
MUST_SHARE = Settings({"same_room": Mode.HARD})


def work(snapshot=PROVEN, problem=PROBLEM, **changes):
    return Work(replace(snapshot, **changes), problem)


def test_settings_that_pose_the_same_problem_keep_the_proof():
    result = work(settings=Settings({"same_room": Mode.SOFT}, {"overuse": 2})).result
    assert (result.status, result.penalty) == (Status.OPTIMAL, 21)


@pytest.mark.parametrize(
    "changes",
    [
        {"dataset": "newer"},
        {"settings": Settings(weights={"overuse": 3})},
        {"settings": Settings(pins={"Cy": "101"})},
        {"settings": Settings({"not_sharing": Mode.OFF})},
    ],
)
def test_any_other_change_drops_proof_and_bound(changes):
    result = work(**changes).result
    assert (result.status, result.bound, result.penalty) == (Status.FEASIBLE, None, 21)


@pytest.mark.parametrize("settings", [MUST_SHARE, Settings(available={"201": False})])
def test_a_plan_that_has_become_invalid_is_not_feasible(settings):
    assert work(settings=settings).result.status is Status.UNKNOWN


def test_impossible_is_said_only_of_the_settings_it_was_proven_for():
    failed = PROVEN.after(Attempt("data", MUST_SHARE, Result(Status.INFEASIBLE)))
    assert work(failed, settings=MUST_SHARE).failure.status is Status.INFEASIBLE
    assert work(failed).failure is None


def test_a_plan_outlasts_data_that_drops_one_of_its_rooms():
    shown = work(problem=replace(PROBLEM, rooms=PROBLEM.rooms[:2]), dataset="newer")
    assert shown.plan == {"Bo": "102", "Cy": "101"}
    assert shown.score.homeless == ("Ann",)


def test_the_change_is_the_price_of_the_switch_and_not_of_the_slider():
    settings = MUST_SHARE.with_weight("underuse", 100)
    after = PROVEN.after(Attempt("data", settings, Result(Status.FEASIBLE, TOGETHER)))
    assert work(after, settings=settings).since_previous.cost == 50 - 10


def test_switching_a_rule_off_is_no_gain_by_itself():
    settings = Settings({"same_room": Mode.OFF})
    after = PROVEN.after(Attempt("data", settings, Result(Status.FEASIBLE, APART)))
    assert work(after, settings=settings).since_previous.cost == 0
