"""Two plans are compared under one set of rules."""

from dataclasses import replace

import pytest

from osa import Constraint, Entity, Mode, Problem, Room, Settings
from osa.analysis.assessment import assess
from osa.analysis.comparison import Comparison

ROOMS = (Room("1", 20, "1"), Room("2", 20, "2"))
STAFF = (Entity("Ann", 10, group="Ops"), Entity("Bo", 10, group="Ops"))
SHARE, NEAR = Constraint("same_room", "Ann", ("Bo",)), Constraint("within", "Ops", limit=5)
APART, TOGETHER = {"Ann": "1", "Bo": "2"}, {"Ann": "1", "Bo": "1"}


def scenario(plan, *rules, settings=None, staff=STAFF):
    return assess((settings or Settings()).apply(Problem(ROOMS, staff, rules)), plan)


def penalties(old, new, base="old"):
    return list(Comparison({"old": old, "new": new}, base).figures()["Penalty"].values())


@pytest.mark.parametrize("base", ["old", "new"])
def test_a_rule_that_only_one_has_is_charged_to_both(base):
    old, new = scenario(APART), scenario(TOGETHER, SHARE)
    assert penalties(old, new, base) == ["30.00", "20.00"]
    _, change = Comparison({"old": old, "new": new}, "old").change("new")
    assert (len(change.mended), change.broken) == (1, ())


def test_no_violation_is_free_by_being_off_in_one_or_hard_in_the_other():
    strict = scenario(TOGETHER, replace(SHARE, mode=Mode.HARD))
    careless = scenario(APART, SHARE, settings=Settings({"same_room": Mode.OFF}, {"underuse": 0}))
    assert penalties(strict, careless) == ["20.00", "30.00"]


def test_a_rule_at_another_distance_is_a_difference_and_is_charged_once():
    old, new = scenario(APART, NEAR), scenario(APART, replace(NEAR, limit=10))
    assert penalties(old, new) == ["30.00", "30.00"]
    assert Comparison({"old": old, "new": new}, "old").differences() == {
        "Ops should be within 5 m of each other": {"old": "soft", "new": "no such rule"},
        "Ops should be within 10 m of each other": {"old": "no such rule", "new": "soft"},
    }


def test_a_rule_about_someone_whom_the_other_data_lacks_is_passed_over():
    old, new = scenario(APART, SHARE), scenario({"Ann": "1"}, staff=STAFF[:1])
    assert Comparison({"old": old, "new": new}, "old").has_other_data
    assert penalties(old, new) == ["30.00", "30.00"]


def test_chairs_that_a_hard_rule_bars_are_no_free_desks_here_either():
    rooms = (Room("1", 20, seats=3), Room("M", 20, seats=9))
    barred = Problem(rooms, STAFF, (Constraint("non_allocation", "everyone", ("M",), Mode.HARD),))
    plans = dict.fromkeys(("old", "new"), assess(barred, TOGETHER))
    assert Comparison(plans, "old").figures()["Desks free"] == {"old": "1", "new": "1"}
