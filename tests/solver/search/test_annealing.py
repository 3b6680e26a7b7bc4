from dataclasses import replace

import numpy as np
import pytest
from small_problems import random_company, random_problem

from osa import Mode, score
from osa.solver.clock import Clock
from osa.solver.instance import SHAPES
from osa.solver.search.annealer import Annealer
from osa.solver.search.compiled import kernel
from osa.solver.search.parts import part_of
from osa.solver.translating import instance_of, plan_of

EACH_MAKER = pytest.mark.parametrize("make", [random_problem, random_company])


def placed_at_random(problem, seed):
    instance, rng = instance_of(problem), np.random.default_rng(seed)
    annealer = Annealer(instance, rng)
    annealer.hard_weight = 1e6  # above every soft weight, so that none of them is lightened
    annealer.place(rng.integers(instance.rooms, size=instance.entities))
    kernel.refresh(annealer.state)
    return annealer.state


def scored(problem, state):
    return score(problem, plan_of(problem, state.entities["room"]))


@EACH_MAKER
def test_every_move_changes_the_cost_as_the_scorer_says(make):
    """Refused moves too: they must leave no trace."""
    movers = set()
    for seed in range(40):
        problem = make(seed, hard=0, entities=10, rooms=6, constraints=20)
        state = placed_at_random(problem, seed)
        before = scored(problem, state).penalty
        for step in range(150):
            rooms = state.entities["room"].copy()
            allowance = 1e18 if step % 2 else 5.0
            change = kernel.try_move(state, allowance)
            moved = int((state.entities["room"] != rooms).sum())
            if change == np.inf:
                assert moved == 0
            else:
                assert change < allowance
                before += change
                assert before == pytest.approx(scored(problem, state).penalty, abs=1e-5), seed
            movers.add(moved)
    assert movers >= {0, 1, 2, 3, 4, 5}


@EACH_MAKER
@pytest.mark.slow
def test_the_audit_counts_what_the_scorer_counts(make):
    for seed in range(60):
        problem = make(seed, hard=0.4, entities=10, rooms=6, constraints=20)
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


@EACH_MAKER
def test_a_part_changes_in_cost_as_the_whole_does(make):
    """By its own ranking, and by the moves of the compiled code, which must leave the held where they are."""
    rng, held = np.random.default_rng(0), 0
    for seed in range(80):
        whole = instance_of(make(seed, hard=0, entities=9, rooms=7, constraints=15))
        placement = rng.integers(whole.rooms, size=whole.entities)
        part = part_of(whole, np.union1d(placement[:1], rng.integers(whole.rooms, size=3)), placement)
        annealer = Annealer(part.instance, rng)
        annealer.hard_weight = 1e6
        annealer.place(part.start)
        kernel.refresh(annealer.state)
        expected, outside = (
            whole.rank(placement)[1],
            whole.rank(placement)[1] - part.instance.rank(part.start)[1],
        )
        for _ in range(3):
            changes = [kernel.try_move(annealer.state, 1e18) for _ in range(10)]
            expected += sum(change for change in changes if change < np.inf)
            inner, changed = annealer.state.entities["room"].astype(int), placement.copy()
            entities, changed[entities] = part.changes(inner)
            assert whole.rank(changed)[1] == pytest.approx(expected, abs=1e-5), seed
            assert part.instance.rank(inner)[1] + outside == pytest.approx(expected, abs=1e-5), seed
        held += part.instance.held_entities
    assert (held > 0) == (make is random_company)


def test_a_rule_of_an_unknown_shape_is_never_scored():
    state = placed_at_random(random_company(0, hard=0), 0)
    state.rules["shape"][0] = len(SHAPES)
    with pytest.raises(ValueError, match="shape"):
        kernel.audit(state, 1.0, 1.0, 1.0)
