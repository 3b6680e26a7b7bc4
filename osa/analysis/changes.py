"""What differs between two plans."""

from dataclasses import dataclass

from osa.analysis.moves import Move, moves
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.scorer import Score, Violation, score


@dataclass(frozen=True)
class Change:
    before: Score
    after: Score
    moves: tuple[Move, ...]
    mended: tuple[Violation, ...]
    """As they were: those that are gone or smaller."""
    broken: tuple[Violation, ...]
    """As they are: those that are new or larger."""

    @property
    def cost(self) -> float:
        return self.after.penalty - self.before.penalty


def compare(problem: Problem, before: Plan, after: Plan) -> Change:
    """Score both plans under one problem, since penalties under different weights do not compare."""
    old, new = score(problem, before), score(problem, after)
    return Change(old, new, moves(before, after), _worse_in(old, new), _worse_in(new, old))


def _worse_in(one: Score, other: Score) -> tuple[Violation, ...]:
    amounts = {violation.constraint: violation.amount for violation in other.violations}
    return tuple(v for v in one.violations if v.amount > amounts.get(v.constraint, 0) + 1e-9)
