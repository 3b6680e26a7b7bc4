"""What differs between two plans."""

from collections import Counter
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
    broken: tuple[Violation, ...]

    @property
    def cost(self) -> float:
        return self.after.penalty - self.before.penalty


def moves(before: Plan, after: Plan) -> tuple[Move, ...]:
    return tuple(Move(e, before.get(e), room) for e, room in after.items() if before.get(e) != room)


def compare(problem: Problem, before: Plan, after: Plan) -> Change:
    """Score both plans under one problem, since penalties under different weights do not compare."""
    old, new = score(problem, before), score(problem, after)
    was, now = Counter(old.violations), Counter(new.violations)
    return Change(
        old, new, moves(before, after), tuple((was - now).elements()), tuple((now - was).elements())
    )
