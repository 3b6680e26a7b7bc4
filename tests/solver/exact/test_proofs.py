"""Proofs and bounds on problems that are too large, or too lopsided, for the random small ones."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from small_problems import optimum, random_company, random_problem

from osa import Constraint, Entity, Mode, Problem, Room, Settings, Status, score, solve
from osa.analysis.ways_out import with_desks
from osa.files.samples import SAMPLES
from osa.model import Unit
from osa.rules.members import with_yielded
from osa.solver.clock import Clock
from osa.solver.exact import floors, highs
from osa.solver.exact.cohorts import Cohorts
from osa.solver.exact.floors import floor_bound
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import tight
from osa.solver.translating import instance_of


def problem_of(rooms, entities, *rules, **more):
    return Problem(tuple(rooms), tuple(entities), with_yielded(rooms, entities, rules), **more)


def by_highs(problem, exact=None):
    instance = instance_of(problem)
    outcome = highs.optimise(instance, tight(instance, all_options(instance), exact), Clock.of(600))
    return outcome.bound, None if outcome.placement is None else instance.rank(outcome.placement)


@pytest.mark.slow
def test_a_huge_weight_hides_no_small_wish_in_the_sample():
    weights = {"overuse": 1e9, "stay": 0.1, "group_by": 0.1, "adjacency": 0.1}
    problem = Settings(weights=weights).apply(SAMPLES["move"].load().dataset.problem())
    result = solve(problem, time_limit=600)
    assert (result.status, result.penalty) == (Status.OPTIMAL, pytest.approx(106.5))


@pytest.mark.slow
@pytest.mark.parametrize("huge", ["overuse", "underuse", "same_room"])
def test_no_bound_is_overstated_however_far_the_weights_span(huge):
    proven = 0
    for seed in range(14):
        problem = (random_problem, random_company)[seed % 2](seed, hard=0.05, entities=4)
        constraints = tuple(replace(c, weight=None) for c in problem.constraints)
        weights = {c.kind: 0.01 for c in constraints} | {"underuse": 0.01, "overuse": 0.01, huge: 1e9}
        problem = replace(problem, constraints=constraints, weights=weights)
        if (best := optimum(problem)) is not None:
            bound, (_, penalty) = by_highs(problem)
            assert bound < best + 1e-3, seed
            assert penalty == pytest.approx(best, rel=1e-6) and bound == pytest.approx(
                best, rel=1e-5, abs=1e-3
            ), seed
            proven += bound > best - 1e-3
    assert proven > 1


def test_split_teams_are_counted_so_hundreds_are_proven_at_once():
    zones = [
        Room(f"z{n}", seats, str(n // 2), seats=seats) for n, seats in enumerate([52, 48, 60, 40, 30, 30])
    ]
    rows = [Entity(name, count, people=count) for name, count in (("Eng", 110), ("Ops", 90), ("Sales", 55))]
    people = [member for row in rows for member in row.split_up()]
    problem = problem_of(zones, people, Constraint("keep_together", "each group"), unit=Unit.DESKS)
    assert len(all_options(instance_of(problem))) == 3 * 6
    # Five desks are free, and ten engineers are on a second floor.
    assert by_highs(problem) == (pytest.approx(5 + 8 * (10 + 1)), (0, pytest.approx(93)))


def test_counted_members_keep_their_rooms_where_they_can():
    cohorts = Cohorts.alike(
        instance_of(problem_of([Room("a", 9), Room("b", 9)], Entity("T", 4, people=4).split_up()))
    )
    assert cohorts.placement(np.array([[1, 3]]), like=np.array([1, 0, 1, 0])).tolist() == [1, 0, 1, 1]


def test_a_rule_about_everyone_does_not_grow_as_subjects_times_targets():
    def nonzeros(count):
        people = [Entity(f"p{n}", 1 + n / 100, group="AB"[n % 2]) for n in range(count)]
        rules = [
            Constraint(kind, "A", ("B",)) for kind in ("adjacency", "not_same_room", "away_from", "within")
        ]
        instance = instance_of(problem_of([Room(f"r{n}", 50, str(n % 2)) for n in range(6)], people, *rules))
        return tight(instance, all_options(instance)).programme.rows()[0].nnz

    assert nonzeros(400) < 4.2 * nonzeros(100)


@pytest.mark.slow
def test_the_bound_by_floors_knows_which_to_give_up_on_a_campus():
    # Eight floors of 1,000 desks. Two have 300 people each and the others 900, so two can go for 600 moves.
    rooms = [Room(f"{floor}-{n}", 50, str(floor), seats=10) for floor in range(8) for n in range(100)]
    people = [
        Entity(f"{room.id}-{n}", 5, current_room=room.id)
        for room in rooms
        for n in range(3 if room.floor < "2" else 9)
    ]
    instance = instance_of(problem_of(rooms, people, Constraint("vacate", "each floor")))
    assert floor_bound(instance, Clock.of(600)) == pytest.approx(instance.constant + 6 * 5_000 + 600 * 5)


def test_teams_are_bounded_one_by_one_where_the_model_of_floors_is_too_large(monkeypatch):
    monkeypatch.setattr(floors, "MOST_CELLS", 0)
    rooms = [Room(f"r{n}", 50, str(n)) for n in range(3)]
    today = {"A": "0001", "B": "1122", "C": "2222"}
    people = [
        Entity(f"{team}{n}", 5, group=team, current_room=f"r{at}")
        for team, ats in today.items()
        for n, at in enumerate(ats)
    ]
    instance = instance_of(problem_of(rooms, people, Constraint("keep_together", "each group")))
    assert floor_bound(instance, Clock.of(600)) == pytest.approx(instance.constant + 3 * 5)


def test_bounded_distances_know_how_many_a_room_holds():
    rooms = [Room(f"r{n}", 5, seats=1, x=10 * n, y=0) for n in range(5)]
    people = [Entity(name, 5, group="T") for name in "abcde"]
    team = problem_of(rooms, people, Constraint("within", "T", limit=5))
    assert by_highs(team, exact=False)[0] == pytest.approx(20 - 5)

    flows = [Constraint("within", a, (b,), limit=0) for a, b in itertools.combinations("abcde", 2)]
    assert by_highs(problem_of(rooms, people, *flows), exact=False)[0] == pytest.approx(10 * 20)


@pytest.mark.slow
@pytest.mark.parametrize("only_these_rooms", [True, False])
def test_the_way_out_spreads_those_who_lack_a_desk(only_these_rooms):
    rooms = [Room(f"r{n}", 12, "1", seats=1) for n in range(8)]
    people = [Entity(f"p{n}", 5, group="T") for n in range(12)]
    rules = []
    if not only_these_rooms:  # no shortage, and no plain contradiction either
        rooms += [Room(f"s{n}", 12, "2", seats=1) for n in range(8)]
        rules = [Constraint("group_by", f"p{n}", ("p0",), Mode.HARD, weight=1_000) for n in range(1, 12)]
    problem = problem_of(rooms, people, *rules)
    why = solve(problem, time_limit=600).explanation
    assert max(map(len, score(problem, why.witness).occupants.values())) == 2
    way = with_desks(problem, why)
    assert (way.label, way.soften) == ("Add 4 desks", ())
    assert score(way.apply(problem), why.witness).valid
