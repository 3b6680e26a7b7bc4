"""Every part of the solver against trying all plans with the scorer."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from small_problems import every_plan, optimum, possible, random_problem

from osa import Mode, Status, score, solve
from osa.domain.contradictions import contradictions
from osa.domain.kinds import KINDS
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.bounds import packing_bound
from osa.solver.exact.options import all_options
from osa.solver.exact.paper import paper
from osa.solver.exact.tight import tight
from osa.solver.translating import instance_of, placement_of, plan_of

SEEDS = range(150)
FORMULATIONS = {
    "tight": lambda instance: tight(instance, all_options(instance)),
    "tight with pair rows": lambda instance: tight(instance, all_options(instance, most_pieces=1)),
    "paper, pairwise": paper,
    "paper, summed": lambda instance: paper(instance, pairwise_rows=0),
}


@pytest.fixture(scope="module")
def cases():
    return [(seed, problem, optimum(problem)) for seed in SEEDS for problem in [random_problem(seed)]]


def test_the_cases_cover_every_kind_mode_and_outcome(cases):
    constraints = [(problem, c) for _, problem, _ in cases for c in problem.constraints]
    assert {(c.kind, c.mode) for _, c in constraints} == set(itertools.product(KINDS, Mode))
    assert {c.kind for problem, c in constraints if problem.cost(c) == 0} == set(KINDS)
    assert 20 < sum(best is None for *_, best in cases) < 100


@pytest.mark.parametrize("name", FORMULATIONS)
def test_each_formulation_has_the_true_optimum(cases, name):
    """HiGHS alone, with no start: the search cannot hide a wrong row."""
    for seed, problem, best in cases:
        instance = instance_of(problem)
        outcome = highs.optimise(instance, FORMULATIONS[name](instance), Clock.of(60))
        if best is None:
            assert outcome.bound == np.inf, seed
        else:
            scored = score(problem, plan_of(problem, outcome.placement))
            assert scored.valid, seed
            assert (scored.penalty, outcome.bound) == pytest.approx((best, best), abs=1e-4), seed


@pytest.mark.parametrize("name", FORMULATIONS)
def test_a_start_satisfies_every_row_at_the_plans_own_penalty(cases, name):
    for seed, problem, _ in cases[:60]:
        instance = instance_of(problem)
        formulation = FORMULATIONS[name](instance)
        programme = formulation.programme
        matrix, lower, upper = programme.rows()
        for plan in itertools.islice(every_plan(problem), 0, None, 23):
            if (scored := score(problem, plan)).valid:
                values = formulation.values(placement_of(problem, plan))
                assert np.all((matrix @ values >= lower - 1e-7) & (matrix @ values <= upper + 1e-7)), seed
                assert programme.cost @ values + programme.constant == pytest.approx(scored.penalty), seed


@pytest.mark.parametrize("formulation", ["tight", "paper"])
def test_solve_proves_the_true_optimum_and_never_overstates(cases, formulation):
    for seed, problem, best in cases:
        seen = []
        result = solve(problem, seed=seed, formulation=formulation, on_progress=seen.append)
        if best is None:
            assert (result.status, result.plan) == (Status.INFEASIBLE, None), seed
            continue
        assert result.status is Status.OPTIMAL, seed
        assert result.penalty == pytest.approx(best), seed
        for step in [*seen, result]:
            assert step.bound <= best + 1e-4, seed
            assert step.plan is None or score(problem, step.plan).valid, seed


def test_the_cheap_bound_is_a_bound_and_often_a_close_one(cases):
    pairs = [(packing_bound(instance_of(p), Clock.of(60)), best) for _, p, best in cases if best is not None]
    assert all(bound <= best + 1e-6 for bound, best in pairs)
    assert sum(bound > 0.9 * best for bound, best in pairs) > 10


def test_a_plain_contradiction_is_a_true_one():
    found = 0
    for seed in range(400):
        problem = random_problem(seed, hard=0.7)
        for contradiction in contradictions(problem):
            assert not possible(problem, contradiction.constraints), (seed, contradiction.message)
            found += 1
    assert found > 100


def test_a_conflict_is_minimal_and_the_softening_is_the_cheapest():
    sizes = []
    for seed in range(250):
        problem = random_problem(seed, hard=0.6, entities=4, constraints=12)
        # Most random problems fail on one rule alone, which would test little.
        problem = replace(
            problem, constraints=tuple(c for c in problem.constraints if possible(problem, [c]))
        )
        if possible(problem, problem.constraints):
            continue
        why = solve(problem).explanation
        assert why.minimal and why.cheapest, seed
        assert not possible(problem, why.conflict), seed
        for fewer in itertools.combinations(why.conflict, len(why.conflict) - 1):
            assert possible(problem, fewer), seed
        assert possible(problem, [c for c in problem.constraints if c not in why.soften]), seed
        least = min(
            sum(problem.cost(v.constraint) for v in score(problem, plan).violations if v.hard)
            for plan in every_plan(problem)
        )
        assert sum(map(problem.cost, why.soften)) == pytest.approx(least), seed
        sizes.append(len(why.conflict))
    assert len(sizes) > 40 and max(sizes) >= 3
