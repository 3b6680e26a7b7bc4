"""Solving one problem under several settings, passing plans between them."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace

from osa.analysis.sweeps import Point
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import score
from osa.solver.solving import solve


def sweep(
    problem: Problem,
    points: Sequence[Point],
    *,
    seconds_each: float,
    start: Plan | None = None,
    threads: int | None = None,
    stop: threading.Event | None = None,
) -> Iterator[list[Result | None]]:
    """Yield the results of all points each time one finishes. None stands for those still to come.

    Every point holds the best of all plans found for any point, so softening never shows as worse.
    """
    problems = [point.settings.apply(problem) for point in points]
    results: list[Result | None] = [None] * len(points)
    plans = [] if start is None else [start]
    for number, variant in enumerate(problems):
        if stop and stop.is_set():
            return
        best = min(plans, key=lambda plan: _rank(variant, plan), default=None)
        results[number] = result = solve(
            variant, time_limit=seconds_each, seed=number, start=best, threads=threads, stop=stop
        )
        if result.plan is not None:
            plans.append(result.plan)
            results = [
                old and _with_plan(other, old, result.plan)
                for other, old in zip(problems, results, strict=True)
            ]
        yield list(results)


def _rank(problem: Problem, plan: Plan) -> tuple[int, float]:
    scored = score(problem, plan)
    return len(scored.homeless) + sum(violation.hard for violation in scored.violations), scored.penalty


def _with_plan(problem: Problem, result: Result, plan: Plan) -> Result:
    scored = score(problem, plan)
    if not scored.valid or (result.score and scored.penalty >= result.score.penalty):
        return result
    proven = result.bound is not None and scored.penalty <= result.bound
    return replace(result, status=Status.OPTIMAL if proven else Status.FEASIBLE, plan=plan, score=scored)
