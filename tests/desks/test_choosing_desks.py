"""Who gets which desk, once the rooms are settled."""

import itertools
import math
import random
from collections import Counter

import pytest

from osa import Settings
from osa.desks.choosing import choose_desks
from osa.desks.faults import desk_faults
from osa.desks.layout import places
from osa.model import WEEKDAYS, Desk, Entity, Room, Unit
from osa.planning.building import build_problem
from osa.planning.problem import Problem
from osa.rules.rule import Constraint, Mode


def person(id, team="", days="", desk="", **more):
    today = {"current_desk": desk, "current_room": "R"} if desk else {}
    return Entity(id, 1, group=team, days=tuple(days.split()), **today, **more)


def office(count, people, rules=(), standing=(), across=1000):
    """One room, with desks D0 onwards a metre apart."""
    desks = [
        Desk(f"D{n}", "R", features=("standing",) * (n in standing), x=n % across, y=n // across)
        for n in range(count)
    ]
    return build_problem([Room("R", 1)], people, rules, unit=Unit.DESKS, desks=desks)


def seat(problem, kept=None):
    return choose_desks(problem, dict.fromkeys(problem.entity, "R"), kept)


def gap(problem, desks, some, others):
    where = places(problem.desks)
    return min(math.dist(where[desks[a]], where[desks[b]]) for a in some for b in others)


def is_one_block(problem, desks, ids):
    block, left = [ids[0]], list(ids[1:])
    while near := [id for id in left if gap(problem, desks, [id], block) < 1.5]:
        block, left = block + near, [id for id in left if id not in near]
    return not left


def test_a_pin_beats_a_hard_rule_which_beats_a_soft_one_which_beats_today():
    people = [person("today", desk="D0"), person("soft"), person("hard"), person("pinned")]
    rules = [Constraint("allocation", "soft", ("D0",), weight=900)]
    assert seat(office(4, people, rules))["soft"] == "D0"
    rules.append(Constraint("allocation", "hard", ("D0",), Mode.HARD))
    assert seat(office(4, people, rules))["hard"] == "D0"
    assert seat(Settings(pins={"pinned": "desk: D0"}).apply(office(4, people, rules)))["pinned"] == "D0"


def test_a_need_takes_the_free_desk_that_meets_it_and_moves_someone_only_when_it_must():
    people = [person("Ann", desk="D0"), person("Bo", needs=("standing",))]
    assert seat(office(5, people, standing=(0, 4))) == {"Ann": "D0", "Bo": "D4"}
    assert seat(office(5, people, standing=(0,))) == {"Ann": "D1", "Bo": "D0"}


def test_the_earlier_choice_is_given():
    assert seat(office(5, [person("Ann")], [Constraint("choice", "Ann", ("D3", "D1"))])) == {"Ann": "D3"}


def test_kept_desks_come_before_todays_and_newcomers_sit_next_to_their_team():
    people = [person("Ann", "Ops", desk="D3"), person("Bo", "Tax", desk="D9"), person("Cy", "Tax")]
    assert seat(office(10, people), {"Ann": "D0"}) == {"Ann": "D0", "Bo": "D9", "Cy": "D8"}


def test_todays_desks_count_for_nothing_once_staying_is_switched_off():
    people = [person("Ann", "Ops", desk="D0"), person("Bo", "Ops", desk="D9")]
    problem = office(10, people, [Constraint("stay", "everyone", mode=Mode.OFF)])
    assert gap(problem, seat(problem), ["Ann"], ["Bo"]) == 1


def test_teams_and_departments_are_blocks_and_spare_desks_lie_outside():
    sizes = {("X", "a"): 7, ("Y", "b"): 9, ("X", "c"): 5, ("Y", "d"): 6, ("Z", "e"): 8}
    people = [
        person(f"{team}{n}", team, columns={"Dept": department})
        for (department, team), size in sizes.items()
        for n in range(size)
    ]
    plain = office(80, people, across=10)
    problem = Problem(plain.rooms, plain.entities, desks=plain.desks, levels=("Dept", "Team"))
    desks = seat(problem)
    for teams in ("a", "b", "c", "d", "e", "ac", "bd", "abcde"):
        assert is_one_block(problem, desks, [id for id in desks if id[0] in teams]), teams


def test_teams_tied_by_beside_adjoin():
    people = [person(f"{team}{n}", team) for team in "abcde" for n in range(4)]
    a, e = ([each.id for each in people if each.group == team] for team in "ae")
    plain, tied = office(20, people), office(20, people, [Constraint("beside", "group: a", ("group: e",))])
    assert gap(plain, seat(plain), a, e) > 1 == gap(tied, seat(tied), a, e)


def test_a_team_that_is_new_to_a_room_takes_the_desks_next_to_the_one_that_it_is_tied_to():
    people = [person("Ann", "Sales", desk="D11"), person("Bo", "Web"), person("Cy", "Web")]
    desks = seat(office(12, people, [Constraint("beside", "group: Web", ("group: Sales",))]))
    assert {desks["Bo"], desks["Cy"]} == {"D9", "D10"}


def test_people_share_only_when_desks_are_short_and_one_moves_so_that_nobody_changes_by_day():
    people = [person("Ann", days="Mon Tue", desk="D0"), person("Bo", days="Fri", desk="D1"), person("Cy")]
    assert seat(office(3, people)) == {"Ann": "D0", "Bo": "D1", "Cy": "D2"}
    desks = seat(office(2, people))
    assert desks["Ann"] == desks["Bo"] != desks["Cy"] and desks["Cy"] in ("D0", "D1")


def test_where_no_desk_is_free_on_all_their_days_one_person_has_two():
    people = [person("Ann", days="Mon Tue"), person("Bo", days="Tue Wed"), person("Cy", days="Mon Wed")]
    assert sorted(isinstance(desk, str) for desk in seat(office(2, people)).values()) == [False, True, True]


def test_a_row_of_three_keeps_desks_free_beside_it_and_a_machine_has_one_only_if_it_is_spare():
    people = [person("Audit", people=3, desk="D0"), person("Ann"), person("Printer", people=0, desk="D4")]
    assert seat(office(5, [*people, person("Server", people=0)])) == {
        "Audit": "D0", "Ann": "D3", "Printer": "D4",
    }  # fmt: skip
    assert "Printer" not in seat(office(5, [*people, person("Bo")]))


def random_office(rng, most=8):
    count = rng.randint(1, most)
    ids = [f"D{n}" for n in range(count)]
    people = [
        person(
            f"P{n}",
            rng.choice("abc"),
            " ".join(day for day in WEEKDAYS if rng.random() < 0.4),
            rng.choice([*ids, *[""] * count]),
        )
        for n in range(rng.randint(1, 2 * count))
    ]
    return count, ids, people


@pytest.mark.parametrize("seed", range(4))
def test_no_desk_has_two_people_on_a_day_and_all_whom_the_room_holds_have_one(seed):
    rng, held = random.Random(seed), 0
    for _ in range(60):
        count, ids, people = random_office(rng)
        kinds = rng.choices(["allocation", "non_allocation", "choice"], k=rng.randint(0, 3))
        rules = [
            Constraint(kind, rng.choice(people).id, (rng.choice(ids),), rng.choice(list(Mode)))
            for kind in kinds
        ]
        problem = office(count, people, rules, across=3)
        kept = {each.id: rng.choice(ids) for each in people if rng.random() < 0.3}
        desks = seat(problem, kept)
        slots = Counter(s for id in desks for s in problem.entity[id].desk_by_day(desks[id]).items())
        assert set(slots.values()) == {1} and {desk for _, desk in slots} <= set(ids)
        assert desks == seat(problem, kept)
        if all(sum(each.is_in(day) for each in people) <= count for day in WEEKDAYS):
            held += 1
            assert all(set(p.desk_by_day(desks[p.id])) == set(p.days or WEEKDAYS) for p in people)
            assert seat(problem, desks) == desks
    assert held > 20


def test_everyone_keeps_one_desk_all_week_wherever_brute_force_finds_a_way():
    rng, possible = random.Random(0), 0
    for _ in range(150):
        count, ids, people = random_office(rng, most=3)
        days = [person.days or WEEKDAYS for person in people]
        ways = itertools.product(ids, repeat=len(people))
        if any(
            len({(k, d) for k, its in zip(w, days, strict=True) for d in its}) == sum(map(len, days))
            for w in ways
        ):
            possible += 1
            problem = office(count, people)
            desks = seat(problem)
            assert all(isinstance(desk, str) for desk in desks.values())
            assert not desk_faults(problem, dict.fromkeys(problem.entity, "R"), desks)
    assert possible > 40
