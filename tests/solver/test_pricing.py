"""The price of insisting."""

import pytest
from small_problems import every_plan, optimum, random_company

from osa import Constraint, Entity, Mode, Problem, Room, Settings, Status, score
from osa.planning.result import Price, Result
from osa.solver.pricing import price

ROOMS = tuple(Room(f"r{n}", 10) for n in range(12))
PEOPLE = tuple(Entity(f"e{n}", 10) for n in range(12))
IN_ORDER = {f"e{n}": f"r{n}" for n in range(12)}


def priced(*rules, plan=IN_ORDER, **options):
    """The first rule is insisted on."""
    problem = Problem(ROOMS, PEOPLE, rules)
    return price(
        problem, Settings().with_mode(rules[:1], Mode.HARD).apply(problem), plan, time_limit=600, **options
    )


def wish(entity, room, weight, mode=Mode.SOFT):
    return Constraint("allocation", entity, (room,), mode, weight)


def test_a_price_is_proven_and_moves_only_those_who_must():
    found = priced(wish("e0", "r1", 3), wish("e1", "r1", 10))
    assert found.summary() == "Insisting costs 7.00 points, and no cheaper way exists."
    assert found.baseline.plan == IN_ORDER and not found.improves_on(3)
    assert {e for e, room in found.insisted.plan.items() if room != IN_ORDER[e]} == {"e0", "e1"}


def test_a_better_plan_is_offered_and_priced_against():
    found = priced(wish("e0", "r1", 3), wish("e1", "r1", 10), wish("e5", "r6", 50))
    assert (found.baseline.penalty, found.points, found.improves_on(53)) == (3, 7, True)
    assert {e for e, room in found.baseline.plan.items() if room != IN_ORDER[e]} == {"e5", "e6"}
    assert {e for e, room in found.insisted.plan.items() if room != found.baseline.plan[e]} == {"e0", "e1"}


def test_what_cannot_be_had_has_no_price_but_a_reason():
    found = priced(wish("e0", "r1", 3), wish("e0", "r0", 3, Mode.HARD))
    assert (found.points, found.insisted.status) == (None, Status.INFEASIBLE)
    assert len(found.insisted.explanation.conflict) == 2


def test_an_unproven_price_is_only_the_most_it_costs():
    problem = Problem(ROOMS, PEOPLE, (wish("e0", "r1", 3),))
    results = [
        Result(Status.FEASIBLE, plan, score(problem, plan)) for plan in (IN_ORDER, IN_ORDER | {"e0": "r1"})
    ]
    assert Price(*results).summary() == "Insisting costs at most 27.00 points: a cheaper way may exist."


@pytest.mark.slow
def test_the_price_is_the_true_one_even_from_the_worst_plan():
    points = []
    for seed in range(10, 25):
        problem = random_company(seed, hard=0.1, entities=4)
        valid = [(s, plan) for plan in every_plan(problem) if (s := score(problem, plan)).valid]
        if not valid or not (broken := min(valid, key=lambda pair: pair[0].penalty)[0].violations):
            continue
        insisting = Settings().with_mode([broken[0].constraint], Mode.HARD).apply(problem)
        seen, worst = [], max(valid, key=lambda pair: pair[0].penalty)[1]
        found = price(problem, insisting, worst, time_limit=600, on_progress=seen.append)
        if (best := optimum(insisting)) is not None:
            assert found.proven and found.points == pytest.approx(
                max(0, best - optimum(problem)), abs=1e-4
            ), seed
            points.append(found.points)
        for step in seen:
            if step.insisted.plan:
                assert step.baseline.penalty <= score(problem, step.insisted.plan).penalty + 1e-6, seed
                assert step.insisted.bound <= best + 1e-4, seed
    assert sum(map(bool, points)) > 1
