"""What differs between two plans."""

from dataclasses import dataclass
from typing import NamedTuple

from osa.domain.model import Plan
from osa.domain.problem import Problem
from osa.domain.scorer import Score, Violation, score


class Move(NamedTuple):
    entity: str
    origin: str | None
    """None for a newcomer."""
    destination: str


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


def moves(before: Plan, after: Plan) -> tuple[Move, ...]:
    return tuple(Move(e, before.get(e), room) for e, room in after.items() if before.get(e) != room)


def compare(problem: Problem, before: Plan, after: Plan) -> Change:
    """Score both plans under one problem, since penalties under different weights do not compare."""
    old, new = score(problem, before), score(problem, after)
    return Change(old, new, moves(before, after), _worse_in(old, new), _worse_in(new, old))


def _worse_in(one: Score, other: Score) -> tuple[Violation, ...]:
    amounts = {violation.constraint: violation.amount for violation in other.violations}
    return tuple(v for v in one.violations if v.amount > amounts.get(v.constraint, 0) + 1e-9)
