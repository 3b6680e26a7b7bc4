"""Quotas and thread counts that differ from this machine's."""

import math
import threading

import numpy as np
import pytest
from small_problems import optimum, random_company

from benchmarks.companies import Shape, company
from osa import Status, solve
from osa.solver import threads
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.search import greedy
from osa.solver.search.regional import RegionalSearch, Regions
from osa.solver.translating import instance_of, placement_of


@pytest.mark.parametrize(
    ("own", "files", "quota"),
    [
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/pod/box", {"pod/cpu.max": "150000 100000", "pod/box/cpu.max": "400000 100000"}, 1.5),
        (
            "3:cpu,cpuacct:/docker/1\n2:memory:/",
            {"cpu,cpuacct/cpu.cfs_quota_us": "300000", "cpu,cpuacct/cpu.cfs_period_us": "100000"},
            3,
        ),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
        ("", {}, math.inf),
    ],
)
def test_the_quota_is_the_least_of_the_control_groups(tmp_path, own, files, quota):
    for name, text in {**files, "own": own}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert threads.cpu_quota(tmp_path, tmp_path / "own") == quota


def test_a_quota_limits_the_cores(monkeypatch):
    monkeypatch.setattr(threads, "cpu_quota", lambda: 0.5)
    assert threads.cores() == 1


@pytest.mark.parametrize("count", [1, 5])
def test_a_solve_runs_on_as_many_threads_as_it_is_given(count):
    before, seen, stop = set(threading.enumerate()), set(), threading.Event()

    def look(_):
        seen.update(t for t in set(threading.enumerate()) - before if t.name.startswith("osa-solver"))
        if seen:
            stop.set()

    solve(company(Shape(200, on_a_floor=60, squeeze=0.1)).problem, threads=count, on_progress=look, stop=stop)
    assert len(seen) == count


def test_one_thread_both_searches_and_proves():
    problem = random_company(1, hard=0)
    result = solve(problem, threads=1)
    assert result.status is Status.OPTIMAL and result.penalty == pytest.approx(optimum(problem))
    with pytest.raises(ValueError, match="at least 1"):
        solve(problem, threads=0)


def test_a_searcher_with_no_region_sleeps(monkeypatch):
    problem = company(Shape(500)).problem
    instance, waits = instance_of(problem), []
    board = Board(instance, greedy.completed(instance, placement_of(problem, {})))
    monkeypatch.setattr(Clock, "wait", lambda _, seconds: waits.append(seconds))
    searcher = RegionalSearch(board, Regions(np.ones(instance.rooms, bool)), np.random.default_rng(0))
    searcher.anneal_region(Clock.of(600))
    assert len(waits) == 1 and waits[0] > 0.01
