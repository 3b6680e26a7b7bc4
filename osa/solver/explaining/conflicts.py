"""Why no plan exists: a few hard constraints that cannot hold together."""

from collections.abc import Callable
from itertools import chain
from typing import TypeAlias

import numpy as np

from osa.analysis.contradictions import Contradiction, contradictions
from osa.planning.problem import Problem
from osa.planning.result import Explanation
from osa.planning.scorer import score
from osa.rules.rule import Constraint
from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.explaining.feasibility import can_hold, impossible_part
from osa.solver.explaining.softening import least_broken
from osa.solver.instance import Instance
from osa.solver.translating import plan_of

SOFTENING_SECONDS = 6.0
"""A planner is waiting, and a set that is not proven the cheapest still works."""
SHORTAGE_SECONDS = 2.0
"""A shortage has said it all, so its list of constraints is not worth a longer wait."""

Bundle: TypeAlias = list[int]
"""Places in `Instance.rules` that are kept or dropped together."""


def explain(
    problem: Problem, instance: Instance, nearest: Array, clock: Clock, seed: int, threads: int = 2
) -> Explanation:
    """For a problem that is proven to have no plan. `nearest` is the placement that came closest."""
    plain = min(contradictions(problem), key=lambda found: len(found.constraints), default=None)
    seconds = min(0.8 * clock.left, SHORTAGE_SECONDS if plain and plain.shortage else np.inf)
    conflict, minimal = _conflict(problem, instance, plain, nearest, clock.within(seconds))
    placement, cheapest = least_broken(
        problem, instance, nearest, clock.within(SOFTENING_SECONDS), seed, threads
    )
    witness = plan_of(problem, placement)
    soften = {v.constraint.rule.id: v.constraint.rule for v in score(problem, witness).violations if v.hard}
    return Explanation(conflict, minimal, tuple(soften.values()), cheapest, witness)


def _conflict(
    problem: Problem, instance: Instance, plain: Contradiction | None, hint: Array, clock: Clock
) -> tuple[tuple[Constraint, ...], bool]:
    """No rule of it is needless, even with all the members of the others, and then no member is."""
    members = [problem.asked[source][0] for source in instance.rules["source"]]
    hard = np.flatnonzero(instance.hard)
    if plain:
        named = set(plain.constraints)
        suspects = [number for number in hard.tolist() if members[number] in named]
    else:
        part = impossible_part(instance, hint, clock)
        suspects = (hard if part is None else part).tolist()
    certain = True

    def impossible(bundles: list[Bundle]) -> bool:
        nonlocal certain
        # An undecided check keeps a rule that may be needless, so what is left is still a conflict.
        rules = np.array([*chain(*bundles)], int)
        answer = None if clock.over else can_hold(instance, rules, hint, clock.within(clock.left / 2))
        certain &= answer is not None
        return answer is False

    by_rule: dict[Constraint, Bundle] = {members[number].rule: [] for number in suspects}
    for number in dict.fromkeys([*suspects, *hard.tolist()]):
        by_rule.get(members[number].rule, []).append(number)
    rules = _needed(impossible, [], list(by_rule.values()), ask_first=False)
    singles, many = [rule for rule in rules if len(rule) == 1], [rule for rule in rules if len(rule) > 1]
    # While no rule has been dropped, the suspects among their members are known to be enough.
    among = set(suspects if len(rules) == len(by_rule) else hard.tolist())
    each = [[number] for rule in many for number in rule if number in among]
    conflict = chain(*singles, *_needed(impossible, singles, each, ask_first=False))
    return tuple(members[number] for number in sorted(conflict)), certain


def _needed(
    impossible: Callable[[list[Bundle]], bool], kept: list[Bundle], rest: list[Bundle], ask_first: bool
) -> list[Bundle]:
    """Junker's QuickXplain: a minimal part of `rest` that is impossible together with `kept`."""
    if ask_first and impossible(kept):
        return []
    if len(rest) <= 1:
        return rest
    near, far = rest[: len(rest) // 2], rest[len(rest) // 2 :]
    from_far = _needed(impossible, kept + near, far, ask_first=True)
    return _needed(impossible, kept + from_far, near, ask_first=bool(from_far)) + from_far
