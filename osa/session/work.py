"""A snapshot made ready to show: its plans scored afresh, and its proofs dropped unless they still hold."""

from dataclasses import dataclass, replace
from functools import cached_property

from osa.analysis.assessment import Assessment
from osa.analysis.changes import Change, contrast
from osa.analysis.moves import moves
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import Score, score
from osa.planning.settings import Settings
from osa.rules.rule import Mode
from osa.store import Attempt, Snapshot


@dataclass(frozen=True)
class Work:
    snapshot: Snapshot
    stated: Problem
    """As the files state it, before the settings."""

    @property
    def settings(self) -> Settings:
        return self.snapshot.settings

    @cached_property
    def problem(self) -> Problem:
        return self.settings.apply(self.stated)

    @cached_property
    def planned(self) -> bool:
        """Whether there is a plan, as against only today's rooms or nothing."""
        return bool(self._known(self.snapshot.plan))

    @cached_property
    def assessment(self) -> Assessment:
        """Of the plan or, before there is one, of today's rooms."""
        made = self.snapshot.planned
        if made is None or not self.planned:
            return Assessment(self.problem, Result(Status.UNKNOWN, self.problem.today))
        found = (
            made.result
            if self.current
            else Result(Status.FEASIBLE, made.result.plan, desks=made.result.desks)
        )
        return Assessment(self.problem, found, made.by_hand)

    @property
    def plan(self) -> Plan:
        return self.assessment.plan

    @property
    def score(self) -> Score:
        return self.assessment.score

    @property
    def result(self) -> Result:
        return self.assessment.result

    @cached_property
    def current(self) -> bool:
        """Whether the plan was made for exactly this problem."""
        return self._answers(self.snapshot.planned)

    @cached_property
    def failure(self) -> Result | None:
        """The latest solve, if it was of exactly this problem and found no plan."""
        failed = self.snapshot.failed
        return failed.result if failed and self._answers(failed) else None

    @cached_property
    def since_previous(self) -> Change | None:
        """Like with like: both plans under the present rules and weights, so that a slider alone is no gain.

        What has become hard still costs the earlier plan its weight, so that insisting shows its price.
        """
        previous = self.snapshot.previous
        if previous is None or not (earlier := self._known(previous.result.plan)):
            return None
        problem = self.problem
        if previous.settings != self.settings:
            was_hard = {c.id for c in previous.settings.apply(self.stated).constraints if c.mode == Mode.HARD}
            newly_hard = [c for c in problem.constraints if c.mode == Mode.HARD and c.id not in was_hard]
            then = self.settings.with_mode(newly_hard, Mode.SOFT)
            problem = replace(then, available=previous.settings.available).apply(self.stated)
        return contrast(score(problem, earlier), self.score, moves(earlier, self.plan))

    def _answers(self, attempt: Attempt | None) -> bool:
        if attempt is None or attempt.dataset != self.snapshot.dataset:
            return False
        return attempt.settings == self.settings or _alike(attempt.settings.apply(self.stated), self.problem)

    def _known(self, plan: Plan | None) -> Plan:
        entities, rooms = self.stated.entity, self.stated.room
        return {entity: room for entity, room in (plan or {}).items() if entity in entities and room in rooms}


def _alike(one: Problem, other: Problem) -> bool:
    """Different settings can pose the same problem, as when a switch is put back."""
    same_weights = all(one.weight(name) == other.weight(name) for name in {*one.weights, *other.weights})
    return same_weights and one.rooms == other.rooms and one.constraints == other.constraints
