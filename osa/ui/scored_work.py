"""A snapshot made ready to show: its plans scored afresh, and its proofs dropped unless they still hold."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from osa.domain.by_rule import Told, all_rules, worst_first
from osa.domain.changes import Change, Move, compare, moves
from osa.domain.figures import Figures, figures
from osa.domain.model import Plan
from osa.domain.problem import Problem
from osa.domain.result import Result, Status
from osa.domain.scorer import Score, score
from osa.domain.settings import Settings
from osa.store import Attempt, Snapshot
from osa.ui import services


@dataclass(frozen=True)
class ScoredWork:
    snapshot: Snapshot
    filed: Problem
    """As the files state it, before the settings."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self | None:
        filed = services.problem(snapshot.dataset)
        return None if filed is None else cls(snapshot, filed)

    @property
    def settings(self) -> Settings:
        return self.snapshot.settings

    @cached_property
    def problem(self) -> Problem:
        return self.settings.apply(self.filed)

    @cached_property
    def planned(self) -> bool:
        """Whether there is a plan, as against only today's rooms or nothing."""
        return bool(self._known(self.snapshot.plan))

    @cached_property
    def plan(self) -> Plan:
        """The plan or, before there is one, today's rooms. Newer data may leave some entities out."""
        return self._known(self.snapshot.plan) or self.problem.today

    @cached_property
    def score(self) -> Score:
        return score(self.problem, self.plan)

    @cached_property
    def current(self) -> bool:
        """Whether the plan was made for exactly this problem."""
        return self._answers(self.snapshot.planned)

    @property
    def edited(self) -> bool:
        """Whether the plan was changed by hand since it was last solved."""
        made = self.snapshot.planned
        return self.planned and made is not None and made.by_hand and bool(made.dataset)

    @cached_property
    def figures(self) -> Figures:
        return figures(self.problem, self.plan, self.score)

    @cached_property
    def rules(self) -> list[Told]:
        """Each rule that is not off, with how it fares."""
        return all_rules(self.problem, self.plan, self.score)

    @cached_property
    def broken(self) -> list[Told]:
        return worst_first(self.rules)

    @cached_property
    def failure(self) -> Result | None:
        """The latest solve, if it was of exactly this problem and found no plan."""
        failed = self.snapshot.failed
        return failed.result if failed and self._answers(failed) else None

    @cached_property
    def result(self) -> Result:
        """The plan, claiming no more than is known of it now."""
        made = self.snapshot.planned
        if not self.planned or not self.score.valid:
            return Result(Status.UNKNOWN, self.plan, self.score)
        if made and self.current:
            return replace(made.result, plan=self.plan, score=self.score)
        return Result(Status.FEASIBLE, self.plan, self.score)

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        """From today's rooms."""
        return moves(self.problem.today, self.plan)

    @cached_property
    def since_today(self) -> Change | None:
        today = self.problem.today
        return compare(self.problem, today, self.plan) if today and self.planned else None

    @cached_property
    def since_previous(self) -> Change | None:
        """Each plan under its own switches and both under the present weights.

        A constraint that has become hard thus shows its price, and a slider alone shows no gain.
        """
        previous = self.snapshot.previous
        if previous is None or not (earlier := self._known(previous.result.plan)):
            return None
        then = replace(
            previous.settings, weights=self.settings.weights, own_weights=self.settings.own_weights
        )
        problem = self.problem if then == self.settings else then.apply(self.filed)
        return contrast(score(problem, earlier), self.score, moves(earlier, self.plan))

    def _answers(self, attempt: Attempt | None) -> bool:
        if attempt is None or attempt.dataset != self.snapshot.dataset:
            return False
        return attempt.settings == self.settings or _alike(attempt.settings.apply(self.filed), self.problem)

    def _known(self, plan: Plan | None) -> Plan:
        entities, rooms = self.filed.entity, self.filed.room
        return {entity: room for entity, room in (plan or {}).items() if entity in entities and room in rooms}


def contrast(before: Score, after: Score, moved: tuple[Move, ...]) -> Change:
    """The change between two scores that may differ in modes, matching constraints by what they ask."""
    was, now = ({violation.constraint.key for violation in side.violations} for side in (before, after))
    mended = tuple(v for v in before.violations if v.constraint.key not in now)
    broken = tuple(v for v in after.violations if v.constraint.key not in was)
    return Change(before, after, moved, mended, broken)


def _alike(one: Problem, other: Problem) -> bool:
    """Different settings can pose the same problem, as when a switch is put back."""
    same_weights = all(one.weight(name) == other.weight(name) for name in {*one.weights, *other.weights})
    return same_weights and one.rooms == other.rooms and one.constraints == other.constraints
