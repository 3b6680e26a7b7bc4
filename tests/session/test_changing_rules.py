from dataclasses import replace

import pytest
from made_up_work import TWO_DISTANCES

from osa.files.table import Role
from osa.rules.rule import Constraint, Mode


@pytest.fixture(autouse=True)
def two_distances(planner):
    planner.upload(rules=TWO_DISTANCES)


def distances(planner):
    return {rule.limit: (rule.mode, rule.weight) for rule in planner.rules("within")}


def within(planner, metres):
    return next(rule for rule in planner.rules("within") if rule.limit == metres)


def test_one_of_two_like_rules_is_switched_and_deleted_alone(planner):
    planner.session.rules.set_mode([within(planner, 5)], Mode.OFF)
    assert distances(planner) == {60: (Mode.HARD, None), 5: (Mode.OFF, 2)}
    planner.session.rules.set_mode([within(planner, 60)], Mode.SOFT)
    planner.session.rules.delete(within(planner, 5))
    assert distances(planner) == {60: (Mode.SOFT, None)}


def test_a_like_rule_is_accepted_and_takes_nothing_from_its_twin(planner):
    planner.session.rules.delete(within(planner, 5))
    planner.session.rules.set_mode([within(planner, 60)], Mode.OFF)
    assert planner.session.rules.add(Constraint("within", "Ann", ("Flo",), limit=20))
    assert distances(planner) == {60: (Mode.OFF, None), 20: (Mode.SOFT, None)}
    assert "already" in planner.session.rules.fault(Constraint("within", "Ann", ("Flo",), limit=20))


@pytest.mark.parametrize("change", [{}, {"targets": ("Hal",)}])
def test_saving_a_rule_writes_no_switch_or_weight_into_the_data(planner, change):
    planner.session.rules.set_all(Mode.HARD)
    planner.session.rules.set_own_weight(planner.rules("same_room")[0], 3)
    (rule,) = planner.rules("same_room")
    assert planner.session.rules.rewrite(rule, replace(rule, **change))
    assert planner.rules("same_room") == [replace(rule, **change)]
    planner.session.rules.reset_all()
    assert planner.rules("same_room") == [replace(rule, mode=Mode.SOFT, weight=None, **change)]


def test_a_new_rule_keeps_its_mode_whatever_its_kind_is_switched_to(planner):
    planner.session.rules.set_kind("same_room", Mode.OFF)
    planner.session.rules.add(Constraint("same_room", "Gus", ("Hal",), Mode.HARD))
    assert {rule.subject: rule.mode for rule in planner.rules("same_room")} == {
        "Bo": Mode.OFF,
        "Gus": Mode.HARD,
    }


def test_the_weight_of_a_kind_applies_to_its_only_rule(planner):
    assert planner.session.rules.weight("not_sharing") == 100
    planner.session.rules.set_weight("not_sharing", 33)
    assert planner.session.problem.cost(*planner.rules("not_sharing")) == 33


@pytest.mark.parametrize("kind", ["not_same_room", "same_room", "away_from", "within"])
def test_a_rule_between_someone_and_themselves_is_refused(planner, kind):
    assert not planner.session.rules.add(Constraint(kind, "Ann", ("Ann",)))
    assert planner.tab.errors == ["Ann is on both sides of this rule. Choose someone else."]


def test_a_corrected_name_keeps_its_pin_its_room_and_its_rules(planner):
    planner.move("Ann", "202")
    planner.session.rules.set_mode([within(planner, 5)], Mode.OFF)
    planner.session.rules.add(Constraint("not_sharing", "everyone except Ann; Bo"))
    penalty = planner.session.work.score.penalty
    planner.edit(Role.ENTITIES, 1, "entity", "Anne")
    work = planner.session.work
    assert (work.settings.pins, work.plan["Anne"], work.score.penalty) == ({"Anne": "202"}, "202", penalty)
    assert [rule.subject for rule in planner.rules("within")] == ["Anne", "Anne"]
    assert distances(planner) == {60: (Mode.HARD, None), 5: (Mode.OFF, 2)}
    assert "everyone except Anne; Bo" in [rule.subject for rule in planner.rules("not_sharing")]


def test_a_corrected_room_number_is_followed_everywhere(planner):
    planner.move("Ann", "102")
    planner.session.seating.close(["301"])
    planner.session.rules.set_mode(planner.rules("non_allocation"), Mode.HARD)
    planner.edit(Role.ROOMS, 2, "room", "1.02")
    planner.edit(Role.ROOMS, 5, "room", "3.01")
    work = planner.session.work
    assert (work.settings.pins, work.settings.available) == ({"Ann": "1.02"}, {"3.01": False})
    assert (work.plan["Ann"], work.problem.today["Flo"], work.problem.today["Ann"]) == (
        "1.02",
        "1.02",
        "3.01",
    )
    assert work.problem.room["101"].adjacent == ("1.02",)
    assert planner.rules("non_allocation") == [Constraint("non_allocation", "Gus", ("3.01",), Mode.HARD)]


def test_a_corrected_team_keeps_the_places_of_its_members(planner):
    planner.upload(rooms="room,desks\nA,4\nB,4\n", staff="team,head count\nSales,5\nLegal,2\n")
    planner.solve()
    planner.session.seating.pin(["Sales#1"])
    planner.session.rules.add(Constraint("own_rooms", "group: Sales", mode=Mode.HARD))
    room = planner.session.work.plan["Sales#1"]
    planner.edit(Role.ENTITIES, 1, "entity", "Trade")
    assert planner.session.settings.pins == {"Trade#1": room}
    assert "group: Trade" in [rule.subject for rule in planner.rules("own_rooms")]


def test_a_written_rule_that_gave_way_is_told_and_one_that_holds_is_not(planner):
    planner.upload(
        rooms="room,desks\nA,1\nB,1\n", staff="name\nAnn\nBo\n", rules="kind,subject,target\nin,Ann,A\n"
    )
    planner.session.rules.add(Constraint("allocation", "Bo", ("B",)))
    planner.solve()
    assert planner.session.rules.not_carried_out is None
    planner.session.rules.add(Constraint("same_room", "Ann", ("Bo",)))
    assert planner.session.rules.not_carried_out is None
    planner.solve()
    assert planner.session.rules.not_carried_out.rule.kind == "same_room"
