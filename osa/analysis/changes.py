"""What differs between two plans."""

from dataclasses import dataclass

from osa.analysis.moves import Move, MoveList, moves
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

    def move_list(self, problem: Problem) -> MoveList:
        before = {move.entity: move.origin for move in self.moves if move.origin is not None}
        return MoveList(problem, before, {move.entity: move.destination for move in self.moves})


def compare(problem: Problem, before: Plan, after: Plan) -> Change:
    """Score both plans under one problem, since penalties under different weights do not compare."""
    return contrast(score(problem, before), score(problem, after), moves(before, after))


def contrast(before: Score, after: Score, moved: tuple[Move, ...]) -> Change:
    """Violations are matched by what they ask, so the scores may differ in what is hard."""
    return Change(before, after, moved, _worse_in(before, after), _worse_in(after, before))


def _worse_in(one: Score, other: Score) -> tuple[Violation, ...]:
    amounts = {(v.constraint.key, v.constraint.limit): v.amount for v in other.violations}
    return tuple(
        v for v in one.violations if v.amount > amounts.get((v.constraint.key, v.constraint.limit), 0) + 1e-9
    )
