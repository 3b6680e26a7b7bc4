"""Why no plan exists, and what to soften."""

import numpy as np

from osa.domain.contradictions import contradictions
from osa.domain.model import Constraint, Plan
from osa.domain.problem import Problem
from osa.domain.result import Explanation
from osa.domain.scorer import score
from osa.solver.arrays import Array
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.explaining.feasibility import can_hold, circles_of_trouble, impossible_part, reduced_to
from osa.solver.hybrid import hybrid
from osa.solver.instance import Instance
from osa.solver.threads import run
from osa.solver.translating import plan_of

SOFTENING_SECONDS = 6.0
"""A planner is waiting, and a set that is not proven the cheapest still works."""


def explain(problem: Problem, instance: Instance, nearest: Array, clock: Clock, seed: int) -> Explanation:
    """For a problem that is proven to have no plan. `nearest` is the placement that came closest."""
    conflict, minimal = _conflict(problem, instance, nearest, clock.within(0.8 * clock.left))
    witness, cheapest = _least_broken(problem, instance, nearest, clock.within(SOFTENING_SECONDS), seed)
    soften = tuple(violation.constraint for violation in score(problem, witness).violations if violation.hard)
    return Explanation(conflict, minimal, soften, cheapest, witness)


def _least_broken(
    problem: Problem, instance: Instance, nearest: Array, clock: Clock, seed: int
) -> tuple[Plan, bool]:
    """Solve with only the hard rules counted, each at its weight. Says too if the plan is proven best."""
    costs = np.array([problem.cost(problem.rules[source][0]) for source in instance.rules["source"]])
    rules = instance.rules[instance.hard]
    strict, elastic = instance.with_only(rules), instance.with_only(rules.copy())
    # Even a constraint of no weight is not softened needlessly.
    elastic.rules["weight"] = costs[instance.hard].clip(costs[costs > 0].min(initial=1) / 100)
    board = Board(elastic, nearest)

    def bound_from_the_trouble(clock: Clock) -> None:
        """The least cost of the rules round the broken ones bounds the whole, and is quicker to prove."""
        count = 4
        while count < len(rules) and not clock.over:
            if circles := [circle[:count] for circle in circles_of_trouble(strict, board.nearest())]:
                part, _ = reduced_to(elastic, np.unique(circles))
                if fits(part):
                    board.raise_bound(highs.optimise(part, tight(part, all_options(part)), clock).bound)
            count *= 2

    run([*hybrid(board, seed), bound_from_the_trouble], clock, board.decided)
    cheapest = board.decided.is_set()
    return plan_of(problem, board.nearest()), cheapest


def _conflict(
    problem: Problem, instance: Instance, hint: Array, clock: Clock
) -> tuple[tuple[Constraint, ...], bool]:
    constraints = [problem.rules[source][0] for source in instance.rules["source"]]
    if plain := contradictions(problem):
        named = set(min(plain, key=lambda found: len(found.constraints)).constraints)
        candidates = [number for number, constraint in enumerate(constraints) if constraint in named]
    else:
        part = impossible_part(instance, hint, clock)
        candidates = (np.flatnonzero(instance.hard) if part is None else part).tolist()
    certain = True

    def impossible(rules: list[int]) -> bool:
        nonlocal certain
        # An undecided check keeps a rule that may be needless, so what is left is still a conflict.
        answer = (
            None
            if clock.over
            else can_hold(instance, np.array(rules, int), hint, clock.within(clock.left / 2))
        )
        certain &= answer is not None
        return answer is False

    def needed(kept: list[int], changed: bool, rules: list[int]) -> list[int]:
        """Junker's QuickXplain: a minimal part of `rules` that is impossible together with `kept`."""
        if changed and impossible(kept):
            return []
        if len(rules) <= 1:
            return rules
        near, far = rules[: len(rules) // 2], rules[len(rules) // 2 :]
        from_far = needed(kept + near, True, far)
        return needed(kept + from_far, bool(from_far), near) + from_far

    conflict = tuple(constraints[number] for number in sorted(needed([], False, candidates)))
    return conflict, certain
