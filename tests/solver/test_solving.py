"""What `solve` promises besides the optimum."""

import json
import os
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from small_problems import corridor, optimum, random_problem

import osa
from osa import Constraint, Entity, Mode, Problem, Room, Settings, Status, solve
from osa.files import SAMPLES


@pytest.mark.parametrize(
    ("name", "hard", "value"),
    [
        ("nott1c", "same_room allocation", 414.58),
        ("nott1c", "same_room", 305.73),
        ("nott1d", "same_room allocation", 202.73),
        ("nott1d", "same_room", 202.73),
        ("nott1e", "same_room allocation", 177.70),
        ("nott1e", "same_room", 177.70),
    ],
)
@pytest.mark.slow
def test_the_quick_values_of_table_1_are_proven(instances, name, hard, value):
    problem = Settings(dict.fromkeys(hard.split(), Mode.HARD)).apply(osa.read(instances / f"{name}.txt"))
    result = solve(problem, time_limit=600)
    assert (result.status, result.penalty, result.bound) == (Status.OPTIMAL, value, value)


def test_a_fallback_that_is_no_valid_plan_is_passed_over():
    assert solve(corridor(3), fallback={"e0": "gone", "nobody": "r1"}).penalty == 0


def test_stop_keeps_the_best_plan_so_far():
    problem, stop, seen = SAMPLES["department"].load().dataset.problem(), threading.Event(), []

    def stop_at_first_plan(result):
        if result.plan:
            seen.append(result)
            stop.set()

    result = solve(problem, time_limit=3600, on_progress=stop_at_first_plan, stop=stop)
    assert result.status is Status.FEASIBLE
    assert result.bound < result.penalty <= seen[0].penalty


@pytest.mark.parametrize("factor", [1e-3, 1e3])
@pytest.mark.slow
def test_the_scale_of_the_weights_does_not_change_the_optimum(factor):
    for seed in range(25):
        problem = random_problem(seed, hard=0.05)
        if (best := optimum(problem)) is not None:
            constraints = tuple(replace(c, weight=problem.cost(c) * factor) for c in problem.constraints)
            weights = {name: problem.weight(name) * factor for name in ("underuse", "overuse")}
            result = solve(replace(problem, constraints=constraints, weights=weights))
            assert (result.status, result.penalty) == (Status.OPTIMAL, pytest.approx(best * factor)), seed


def test_a_small_wish_does_not_hide_behind_a_large_one():
    clash = [Constraint("allocation", "e0", (room,), weight=1e6) for room in ("r0", "r1")]
    problem = corridor(6, *clash, Constraint("allocation", "e1", ("r0",), weight=0.01))
    for formulation in ("tight", "paper"):
        assert solve(problem, formulation=formulation).penalty == 1e6


def test_a_campus_too_large_for_the_full_model_is_solved():
    teams = [Constraint("group_by", f"e{n}", (f"e{n - n % 5}",)) for n in range(800) if n % 5]
    result = solve(corridor(800, *teams, floors=16), time_limit=600)
    assert (result.status, result.penalty) == (Status.OPTIMAL, 0)


def test_problems_with_no_entities_or_no_rooms():
    assert solve(Problem((Room("r", 4),), ())).penalty == 4
    assert solve(Problem((), ())).plan == {}
    assert solve(Problem((Room("r", 4, available=False),), (Entity("e", 1),))).status is Status.INFEASIBLE


@pytest.mark.slow
def test_a_cold_cache_still_gives_the_optimum(tmp_path):
    folder = Path(__file__).parents[1] / "files" / "inputs" / "clean"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-m", "osa", "solve", folder, "--json"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["objective"] == 26
