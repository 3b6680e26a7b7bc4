"""Why no plan exists, and the way out."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from small_problems import corridor, possible, random_problem

import osa
from osa import Constraint, Mode, Settings, Status, score, solve
from osa.files import SAMPLES
from osa.rules.kinds import KINDS
from osa.solver.clock import Clock
from osa.solver.explaining import feasibility
from osa.solver.translating import instance_of


def test_nottingham_with_everything_hard_is_explained(instances):
    problem = Settings(dict.fromkeys(KINDS, Mode.HARD)).apply(osa.read(instances / "nott1d.txt"))
    why = solve(problem).explanation
    assert why.minimal and len(why.conflict) == 3
    softened = Settings().with_mode(why.soften, Mode.SOFT).apply(problem)
    assert score(softened, why.witness).valid
    assert solve(softened).plan


@pytest.mark.slow
def test_the_way_out_gives_a_plan_however_short_the_time():
    department = SAMPLES["department"].load().dataset.problem()
    problem = Settings(dict.fromkeys(KINDS, Mode.HARD)).apply(department)
    why = solve(problem).explanation
    softened = Settings().with_mode(why.soften, Mode.SOFT).apply(problem)
    assert solve(softened, time_limit=1e-6).plan is None
    assert solve(softened, time_limit=1e-6, fallback=why.witness).plan == why.witness


def test_a_conflict_is_found_on_a_campus_too_large_for_the_full_model():
    chain = [
        Constraint("group_by", "e1", ("e2",), Mode.HARD),
        Constraint("group_by", "e2", ("e3",), Mode.HARD),
        Constraint("away_from", "e3", ("e1",), Mode.HARD),
    ]
    private = [Constraint("not_sharing", f"e{n}", mode=Mode.HARD) for n in range(500)]
    result = solve(corridor(800, *private, *chain, floors=16), time_limit=600)
    assert result.status is Status.INFEASIBLE
    assert (set(result.explanation.conflict), len(result.explanation.soften)) == (set(chain), 1)


def test_a_conflict_is_not_called_minimal_when_time_ran_out():
    problem = corridor(3, *(Constraint("allocation", "e0", (room,), Mode.HARD) for room in ("r0", "r1")))
    stop = threading.Event()
    stop.set()
    problem = replace(
        problem, constraints=(Constraint("non_allocation", "e0", ("r2",), Mode.HARD), *problem.constraints)
    )
    why = solve(problem, stop=stop).explanation
    assert not why.minimal
    assert not possible(problem, why.conflict)
    assert possible(problem, set(problem.constraints) - set(why.soften))


def test_leaving_out_unnamed_entities_never_changes_whether_rules_can_hold():
    for seed in range(80):
        problem = random_problem(seed, hard=1, constraints=3)
        instance = instance_of(problem)
        rules, hint = np.arange(len(instance.rules)), np.zeros(instance.entities, int)
        assert feasibility.can_hold(instance, rules, hint, Clock.of(60)) == possible(
            problem, problem.constraints
        )
