"""What `solve` promises besides the optimum."""

import json
import os
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from small_problems import first_answer, optimum, possible, random_problem

import osa
from osa import Constraint, Entity, Mode, Problem, Room, Settings, Status, score, solve
from osa.analysis.moves import moves
from osa.analysis.sweeps import share_points
from osa.files import SAMPLES
from osa.rules.kinds import KINDS
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.explaining import feasibility
from osa.solver.search.recombining import recombined
from osa.solver.search.settling import settle
from osa.solver.sweep import sweep
from osa.solver.translating import instance_of


def corridor(count, *constraints, floors=1):
    """As many like rooms as like people, so that every one-to-one plan is as good as any other."""
    rooms = tuple(Room(f"r{n}", 10, str(n % floors)) for n in range(count))
    return Problem(rooms, tuple(Entity(f"e{n}", 10) for n in range(count)), constraints)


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


def test_a_fallback_that_is_no_valid_plan_is_passed_over():
    assert solve(corridor(3), fallback={"e0": "gone", "nobody": "r1"}).penalty == 0


def test_a_previous_plan_that_is_still_best_is_kept():
    start = {f"e{n}": f"r{n * 7 % 30}" for n in range(30)}
    assert solve(corridor(30), start=start).plan == start


@pytest.mark.parametrize("mode", [Mode.SOFT, Mode.HARD])
def test_a_new_wish_moves_only_those_who_must(mode):
    start = {f"e{n}": f"r{n}" for n in range(30)}
    result = solve(corridor(30, Constraint("allocation", "e0", ("r5",), mode)), start=start)
    assert result.penalty == 0
    assert {move.entity for move in moves(start, result.plan)} == {"e0", "e5"}


def test_teams_that_traded_floors_for_nothing_go_back():
    # Every single step of the way back parts someone from their team.
    teams = (Constraint("group_by", f"e{n}", (f"e{n % 2}",)) for n in range(2, 20))
    instance = instance_of(corridor(20, *teams, Constraint("allocation", "e0", ("r2", "r3")), floors=2))
    previous = np.arange(20)
    traded = previous ^ 1
    traded[[0, 2]] = traded[[2, 0]]
    board = Board(instance, traded, previous)
    assert (board.best.penalty, board.best.moves) == (0, 20)
    settle(board, 0, 2, Clock.of(600))
    assert board.best.penalty == 0
    assert board.movers().tolist() == [0, 2]


def test_fewer_moves_never_outweigh_the_smallest_wish():
    instance = instance_of(corridor(4, Constraint("allocation", "e0", ("r1",), weight=1e-3)))
    board = Board(instance, np.array([1, 2, 3, 0]), previous=np.arange(4))
    assert not board.offer(np.arange(4))
    assert board.offer(np.array([1, 0, 2, 3]))
    assert not board.offer(np.array([1, 0, 3, 2]))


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


def test_recombining_takes_the_good_half_of_each_parent():
    instance = instance_of(corridor(4, *(Constraint("allocation", f"e{n}", (f"r{n}",)) for n in range(4))))
    parents = [np.array([0, 1, 3, 2]), np.array([1, 0, 2, 3])]
    assert recombined(instance, parents, parents[0], Clock.of(60)).tolist() == [0, 1, 2, 3]


def test_a_campus_too_large_for_the_full_model_is_solved():
    teams = [Constraint("group_by", f"e{n}", (f"e{n - n % 5}",)) for n in range(800) if n % 5]
    result = solve(corridor(800, *teams, floors=16), time_limit=600)
    assert (result.status, result.penalty) == (Status.OPTIMAL, 0)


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


def test_softening_never_shows_as_worse_in_a_sweep(monkeypatch):
    monkeypatch.setattr("osa.solver.sweep.solve", first_answer)
    problem = SAMPLES["department"].load().dataset.problem()
    points = share_points(problem, Settings(), "same_room", count=4)
    # First plans, which are not optimal, and the softest first, so only passing plans on can keep the order.
    snapshots = list(sweep(problem, points[::-1], seconds_each=3600))
    assert [sum(result is not None for result in results) for results in snapshots] == [1, 2, 3, 4]
    penalties = [result.penalty for result in snapshots[-1] if result.plan]
    assert len(penalties) > 1 and penalties == sorted(penalties)
    for point, result in zip(points[::-1], snapshots[-1], strict=True):
        assert result.plan is None or score(point.settings.apply(problem), result.plan) == result.score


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
