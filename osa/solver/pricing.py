"""The price of insisting on a rule. It is never negative, however the two searches fare."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Price, Result, Status
from osa.planning.scorer import score
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import Ranked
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
    baseline, insisted = _rated(problem, plan, bound), Result(Status.UNKNOWN)
    # A choice costs by its rank while it is soft and nothing once it is hard, so insisting can lower a bound.
    only_restricts = _soft_choices(problem) == _soft_choices(insisting)

    def search(which: Problem, share: float, start: Plan, **more: Any) -> Result:
        seconds = max(share * clock.left, 1e-3)
        return solve(
            which, time_limit=seconds, start=start, fallback=insisted.plan, stop=stop, **options, **more
        )

    def take(found: Result) -> None:
        nonlocal baseline, insisted
        insisted = _with_bound(found, insisted.bound)
        if insisted.plan is not None:
            baseline = _better(baseline, _rated(problem, insisted.plan, None))
            insisted = _with_bound(insisted, baseline.bound if only_restricts else None)
        if on_progress:
            on_progress(Price(baseline, insisted))

    take(search(insisting, FIRST_SEARCH, plan, on_progress=take))
    if insisted.plan is not None and baseline.status is not Status.OPTIMAL and not clock.over:
        relaxed = search(problem, 0.5, plan)
        # Of equal plans the planner keeps theirs, or else gets the one that was sought close to it.
        baseline = _better(baseline, relaxed) if baseline.plan is plan else _better(relaxed, baseline)
        take(insisted)
    is_settled = insisted.status is Status.INFEASIBLE or (
        insisted.status is Status.OPTIMAL and baseline.plan is plan
    )
    if not is_settled and not clock.over:
        take(search(insisting, 1, baseline.plan or plan))
    return Price(baseline, insisted)


def _soft_choices(problem: Problem) -> list[Constraint]:
    return [c for c in problem.constraints if kind_of(c.kind).has_form(Ranked) and c.mode == Mode.SOFT]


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
