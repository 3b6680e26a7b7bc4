from dataclasses import replace

import numpy as np
import pytest
from small_problems import random_problem

from osa import Mode, score
from osa.solver.clock import Clock
from osa.solver.search import kernel
from osa.solver.search.annealer import Annealer
from osa.solver.translating import instance_of, plan_of


def placed_at_random(problem, seed):
    instance, rng = instance_of(problem), np.random.default_rng(seed)
    annealer = Annealer(instance, rng)
    annealer.hard_weight = 1e3  # above every soft weight, so that none of them is lightened
    annealer.place(rng.integers(instance.rooms, size=instance.entities))
    return annealer.state


def scored(problem, state):
    return score(problem, plan_of(problem, state.entities["room"]))


def test_every_move_changes_the_cost_as_the_scorer_says():
    """Refused moves too: they must leave no trace."""
    movers = set()
    for seed in range(40):
        problem = random_problem(seed, hard=0, entities=10, rooms=6, constraints=30)
        state = placed_at_random(problem, seed)
        for step in range(200):
            rooms, before = state.entities["room"].copy(), scored(problem, state).penalty
            allowance = 1e18 if step % 2 else 5.0
            change = kernel.try_move(state, allowance)
            moved = int((state.entities["room"] != rooms).sum())
            if change == np.inf:
                assert moved == 0
            else:
                assert change < allowance
                assert change == pytest.approx(scored(problem, state).penalty - before, abs=1e-6), seed
            movers.add(moved)
    assert movers >= {0, 1, 2, 3, 4, 5}


def test_the_audit_counts_what_the_scorer_counts():
    for seed in range(60):
        problem = random_problem(seed, hard=0.4, entities=10, rooms=6, constraints=30)
        state, instance = placed_at_random(problem, seed), instance_of(problem)
        for _ in range(20):
            kernel.try_move(state, 1e18)
            truth = scored(problem, state)
            expected = pytest.approx((sum(v.hard for v in truth.violations), truth.penalty), abs=1e-6)
            broken, cost = kernel.audit(state, 1.0, 1.0, 1.0)
            assert (broken, cost + instance.constant) == expected, seed
            assert instance.rank(state.entities["room"]) == expected, seed


def test_the_scale_of_the_weights_does_not_change_the_search():
    """A power of two scales every sum exactly, so the very same moves must be made."""
    problem = random_problem(3, entities=40, rooms=25, constraints=80)
    constraints = tuple(replace(c, weight=problem.cost(c) * 1024) for c in problem.constraints)
    weights = {name: problem.weight(name) * 1024 for name in ("underuse", "overuse")}
    found = []
    for variant in (problem, replace(problem, constraints=constraints, weights=weights)):
        annealer = Annealer(instance_of(variant), np.random.default_rng(0))
        found.append(annealer.run(np.zeros(len(problem.entities), int), 20_000, 1, Clock.of(600)))
    assert any(c.mode == Mode.HARD for c in constraints) and len(set(found[0])) > 3
    assert found[0].tolist() == found[1].tolist()
