"""Shortages, their ways out, and the other plain contradictions."""

from dataclasses import replace

import pytest
from small_problems import optimum, possible, random_company

from osa import Constraint, Entity, Mode, Problem, Room
from osa.analysis.contradictions import contradictions
from osa.analysis.shortages import Lack, shortages
from osa.model import Unit
from osa.rules.members import with_yielded
from osa.rules.shapes import InRooms


def estate(rooms, entities, *rules, **more):
    hard = [Constraint(kind, subject, tuple(targets), Mode.HARD) for kind, subject, *targets in rules]
    return Problem(tuple(rooms), tuple(entities), with_yielded(rooms, entities, hard), **more)


def staff(count, prefix="p", **more):
    return [Entity(f"{prefix}{n}", 5, **more) for n in range(count)]


OFFICES = [Room("A", 35, "1", seats=4), Room("B", 32, "1", seats=4), Room("C", 10, "1", seats=2)]


def test_extra_desks_are_the_fewest_and_go_where_there_is_area():
    problem = estate(OFFICES, staff(14))
    (shortage,) = shortages(problem)
    assert (shortage.message, shortage.blocking) == ("14 people and 10 desks: 4 short.", True)
    (way,) = shortage.ways_out
    assert way.seats == {"A": 6, "B": 6}
    assert way.message == "Add 4 desks: 2 in A and 2 in B. That still leaves 5 m² a person."
    assert not shortages(way.apply(problem))


def test_extra_desks_without_area_say_so():
    desks, area = shortages(estate(OFFICES, staff(17)))
    assert desks.ways_out[0].message.endswith("No room has area for 2 of them, at 5 m² a person.")
    assert (area.message, area.blocking) == ("85 m² needed and 77 m² available: 8 m² short.", False)


def test_a_plan_by_desks_has_one_shortage_and_its_area_follows_new_desks():
    rooms = [Room("North", 50, seats=50), Room("South", 25, seats=25), Room("Hall", 0)]
    people = Entity("Sales", 81, people=81).split_up()
    problem = estate(rooms, people, ("non_allocation", "everyone", "Hall"), unit=Unit.DESKS)
    (shortage,) = shortages(problem)
    assert (shortage.message, shortage.blocking) == ("81 people and 75 desks: 6 short.", True)
    assert [room.area for room in shortage.ways_out[0].apply(problem).rooms] == [54, 27, 0]


def test_the_smallest_closed_space_that_suffices_is_reopened_and_never_a_toilet():
    closed = [Room("D", 40, seats=6), Room("E", 11, seats=2), Room("F", 7, seats=1), Room("G", 20, seats=3)]
    closed.append(Room("WC", 16, type="Toilet"))
    rooms = [*OFFICES, *(replace(room, available=False) for room in closed)]
    (desks,) = shortages(estate(rooms, staff(13)))
    assert desks.ways_out[1].reopen == ("E", "F")
    _, area = shortages(estate(rooms, staff(18)))
    assert area.ways_out[0].reopen == ("E", "F")


def test_a_floor_that_must_be_left_empty_counts_as_gone_and_can_be_kept():
    problem = estate([*OFFICES, Room("D", 40, "2", seats=6)], staff(12), ("vacate", "floor: 2"))
    (shortage,) = shortages(problem)
    assert shortage.message == "12 people and 10 desks: 2 short."
    assert shortage.ways_out[1].message.startswith("Keep floor 2, with 40 m² and 6 desks")
    assert not shortages(shortage.ways_out[1].apply(problem))


def test_only_the_busiest_day_counts():
    early, late = staff(9, days=("Mon", "Tue")), staff(9, "q", days=("Thu",))
    assert not shortages(estate(OFFICES, early + late))
    (shortage,) = shortages(estate(OFFICES, early + late + staff(2, "r", days=("Tue",))))
    assert shortage.message == "11 people on Tuesday and 10 desks: 1 short."


def test_a_private_room_takes_its_other_desks_with_it():
    problem = estate(OFFICES, staff(10), ("not_sharing", "p0"))
    (shortage,) = shortages(problem)
    assert shortage.message == "10 people and 10 desks, of which private rooms leave 1 unused: 1 short."
    assert shortage.ways_out[0].seats == {"A": 5}


def test_too_few_labs():
    rooms = [*OFFICES, Room("L", 30, type="Lab", seats=2), Room("M", 9, type="Lab", seats=1, available=False)]
    (shortage,) = shortages(estate(rooms, staff(2) + staff(3, "q", needs=("lab",))))
    assert shortage.message == "For those who need lab, 3 people and 2 desks: 1 short."
    assert [(way.seats, way.reopen) for way in shortage.ways_out] == [({"L": 3}, ()), ({}, ("M",))]


def test_desks_that_are_not_recorded_are_not_short():
    assert not shortages(estate([*OFFICES, Room("D", 100)], staff(20)))


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (
            [("allocation", "p0", "R0"), ("allocation", "p0", "R1")],
            "These cannot hold together: p0 must be in R0 and p0 must be in R1.",
        ),
        (
            [("allocation", "p0", "R0"), ("vacate", "R0")],
            "These cannot hold together: p0 must be in R0 and R0 must be left empty.",
        ),
        ([("vacate", "each room")], "Every available room must be left empty."),
        (
            [("not_sharing", "p0"), ("not_sharing", "p1")],
            "2 private rooms and one for everyone else needed, and 2 rooms available: 1 short.",
        ),
        ([("capacity", "each room")], "25 m² needed and 20 m² available: 5 m² short."),
        ([("needs", "p0", "lab")], "p0 must have a room with lab, but no such room is available."),
    ],
)
def test_plain_contradictions_are_named_only_while_hard(rules, message):
    problem = estate([Room("R0", 10), Room("R1", 10)], staff(5), *rules)
    assert [found.message for found in contradictions(problem)] == [message]
    softened = tuple(replace(c, mode=Mode.SOFT) for c in problem.constraints)
    assert not contradictions(replace(problem, constraints=softened))


def test_a_team_that_no_floor_can_seat():
    rooms = [*OFFICES, Room("D", 40, "2", seats=6)]
    (found,) = contradictions(estate(rooms, staff(11, group="Sales"), ("keep_together", "each group")))
    assert found.message.endswith("but it has 11 people and no floor has more than 10 desks.")


def test_a_blocking_shortage_leaves_no_plan_and_each_way_out_ends_it():
    lacks, ways = set(), 0
    kinds = ["not_sharing", "capacity", "vacate", "needs", "non_allocation", "allocation"]
    for seed in range(500):
        problem = random_company(seed, hard=0.8, rooms=3, constraints=3, kinds=kinds)
        everyone_may_go_anywhere = not any(isinstance(shape, InRooms) for _, shape in problem.asked)
        for shortage in shortages(problem):
            if shortage.blocking:
                lacks.add(shortage.lack)
                assert optimum(problem) is None and not possible(problem, shortage.constraints), seed
            for way in shortage.ways_out if everyone_may_go_anywhere else ():
                assert shortage.lack not in [left.lack for left in shortages(way.apply(problem))], seed
                ways += 1
    assert lacks == set(Lack) and ways > 10
