"""The way out of a conflict: the plan that breaks hard rules for the fewest points, and crowds no room."""

from dataclasses import replace

import numpy as np

from osa.analysis.shortages import shortages
from osa.planning.problem import Problem
from osa.rules.shapes import Measure, Vacant
from osa.solver.arrays import Array
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.cohorts import hard_limits
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.explaining.feasibility import circles_of_trouble, reduced_to
from osa.solver.hybrid import hybrid
from osa.solver.instance import LIMIT, WITHIN, Instance
from osa.solver.threads import run
from osa.solver.translating import instance_of

ROOM_TO_GROW = 0.25
"""The share of its desks that a room can take on, and at least one, before it counts as crowded."""


def least_broken(
    problem: Problem, instance: Instance, nearest: Array, clock: Clock, seed: int, threads: int
) -> tuple[Array, bool]:
    """Says too whether it is proven that no plan breaks hard rules for fewer points."""
    elastic = _elastic(problem, instance)
    # Something must give, and all but a distance gives by a whole unit.
    least = 0.0 if len(elastic.of_shape(WITHIN)) else float(elastic.rules["weight"].min(initial=np.inf))
    if (widened := _with_missing_desks(problem)) is problem:
        has_seats = np.isfinite(hard_limits(instance)[:, Measure.PEOPLE]).any()
        board = Board(elastic, nearest)
        board.raise_bound(least)
        _solve(board, clock.within(clock.left * (0.7 if has_seats else 1)), seed, threads)
        nearest, least = board.nearest(), board.bound
        standing = instance.loads(nearest).max(axis=2) - hard_limits(instance)
        is_settled = standing[:, Measure.PEOPLE].max() <= 1
    else:
        instance, is_settled = instance_of(widened), False
    if not is_settled:
        board = Board(_by_the_desk(_elastic(widened, instance)), nearest)
        _solve(board, clock, seed, threads)
        nearest = board.nearest()
    return nearest, elastic.rank(nearest)[1] <= least + elastic.tolerance


def _elastic(problem: Problem, instance: Instance) -> Instance:
    """Only the hard rules count, each as it would if it were soft."""
    sources = (problem.asked[source] for source in instance.rules["source"])
    costs = np.array([problem.cost(c) * (s.worth if isinstance(s, Vacant) else 1) for c, s in sources])
    rules = instance.rules[instance.hard]
    # Even a constraint of no weight is not softened needlessly.
    rules["weight"] = costs[instance.hard].clip(costs[costs > 0].min(initial=1) / 100)
    return instance.with_only(rules)


def _with_missing_desks(problem: Problem) -> Problem:
    """Where desks are plainly short, the shortage knows best where more can go."""
    for _ in problem.rooms:
        ways = (way for found in shortages(problem) if found.blocking for way in found.ways_out if way.seats)
        if (way := next(ways, None)) is None:
            break
        problem = way.apply(problem)
    return problem


def _by_the_desk(elastic: Instance) -> Instance:
    """Soft seats cost the same however many stand. Here each further person costs, and a crowd far more."""
    limits = elastic.of_shape(LIMIT)
    limits = limits[limits["aspect"] == Measure.PEOPLE]
    allowance = np.floor(ROOM_TO_GROW * limits["most"]).clip(1, 20).astype(int)
    steps = np.repeat(limits, allowance - 1)
    further = 1 + np.arange(len(steps)) - np.repeat(np.cumsum(allowance - 1) - allowance + 1, allowance - 1)
    steps["weight"] *= 1 + further / steps["most"]
    steps["most"] += further
    crowds = np.repeat(limits, 3)
    crowds["weight"] *= 10 * np.repeat(allowance, 3)
    crowds["most"] += np.outer(allowance, [1, 2, 4]).ravel()
    return replace(elastic, rules=np.concatenate([elastic.rules, steps, crowds]))


def _solve(board: Board, clock: Clock, seed: int, threads: int) -> None:
    elastic = board.instance
    strict = elastic.with_only(elastic.rules.copy())
    strict.rules["weight"] = np.inf

    def bound_from_the_trouble(clock: Clock) -> None:
        """The least cost of the rules round the broken ones bounds the whole, and is quicker to prove."""
        count = 4
        while count < len(elastic.rules) and not clock.over:
            if circles := [circle[:count] for circle in circles_of_trouble(strict, board.nearest())]:
                part, _ = reduced_to(elastic, np.unique(circles))
                if part.entities and fits(part):
                    board.raise_bound(highs.optimise(part, tight(part, all_options(part)), clock).bound)
            count *= 2

    helpers = [bound_from_the_trouble] if threads > 1 else []
    run([*hybrid(board, seed, threads), *helpers], clock, board.decided)
