"""The price of insisting on a rule. It is never negative, however the two searches fare."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from osa.domain.model import Plan
from osa.domain.problem import Problem
from osa.domain.result import Price, Result, Status
from osa.domain.scorer import score
from osa.solver.clock import Clock
from osa.solver.solving import solve

FIRST_SEARCH = 0.5
"""The share of the time for the first plan that insists. The rest checks the baseline, and spares moves."""


def price(
    problem: Problem,
    insisting: Problem,
    plan: Plan,
    *,
    bound: float | None = None,
    time_limit: float = 10.0,
    on_progress: Callable[[Price], None] | None = None,
    stop: threading.Event | None = None,
    **options: Any,
) -> Price:
    """`insisting` is `problem` with more made hard. `plan` and `bound` are what is known of `problem`.

    A search that insists may simply be luckier than the one that made `plan`. So what it finds is also a
    start for the problem as it stands, and the better plan of the two becomes the baseline.
    The options are those of `solve`.
    """
    clock = Clock.of(time_limit, stop)
    found = _compared(problem, _rated(problem, plan, bound), Result(Status.UNKNOWN))

    def search(which: Problem, share: float, start: Plan | None, best: Plan | None, **more: Any) -> Result:
        seconds = max(share * clock.left, 1e-3)
        return solve(which, time_limit=seconds, start=start, fallback=best, stop=stop, **options, **more)

    def take(insisted: Result) -> None:
        nonlocal found
        found = _compared(problem, found.baseline, _with_bound(insisted, found.insisted.bound))
        if on_progress:
            on_progress(found)

    take(search(insisting, FIRST_SEARCH, plan, None, on_progress=take))
    if found.insisted.plan is None:
        if found.insisted.status is Status.UNKNOWN and not clock.over:
            take(search(insisting, 1, plan, None, on_progress=take))
        return found
    if found.baseline.status is not Status.OPTIMAL and not clock.over:
        # Without the demand, the new plan may beat the baseline. Of equal plans, the planner keeps theirs.
        relaxed = search(problem, 0.5, found.insisted.plan, None)
        found = Price(_better(found.baseline, relaxed), found.insisted)
        if found.baseline.plan is not plan and found.points and not clock.over:
            take(search(insisting, 1, found.baseline.plan, found.insisted.plan))
            return found
    if found.insisted.status is not Status.OPTIMAL and found.points and not clock.over:
        take(search(insisting, 1, found.baseline.plan, found.insisted.plan))
    return found


def _compared(problem: Problem, baseline: Result, insisted: Result) -> Price:
    """A plan that insists is also a plan for the problem as it stands, and a bound holds the other way."""
    if insisted.plan is None:
        return Price(baseline, insisted)
    baseline = _better(baseline, _rated(problem, insisted.plan, None))
    return Price(baseline, _with_bound(insisted, baseline.bound))


def _rated(problem: Problem, plan: Plan, bound: float | None) -> Result:
    scored = score(problem, plan)
    rated = Result(Status.FEASIBLE, plan, scored) if scored.valid else Result(Status.UNKNOWN)
    return _with_bound(rated, bound)


def _better(old: Result, new: Result) -> Result:
    is_better = new.penalty is not None and (old.penalty is None or new.penalty < old.penalty - 1e-6)
    return _with_bound(new, old.bound) if is_better else _with_bound(old, new.bound)


def _with_bound(result: Result, bound: float | None) -> Result:
    """The result, with another bound on its problem taken into account."""
    if bound is None or result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return result
    if result.penalty is not None and bound >= result.penalty - 1e-9:
        return replace(result, status=Status.OPTIMAL, bound=result.penalty)
    return result if result.bound is not None and result.bound >= bound else replace(result, bound=bound)
