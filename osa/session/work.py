"""A snapshot made ready to show: its plans scored afresh, and its proofs dropped unless they still hold."""

from dataclasses import dataclass, replace
from functools import cached_property

from osa.analysis.changes import Change, compare
from osa.analysis.contradictions import Contradiction, contradictions
from osa.analysis.figures import Figures, figures
from osa.analysis.moves import Move, moves
from osa.analysis.outcomes import Outcome, Rule, all_rules, worst_first
from osa.analysis.shortages import Shortage, shortages
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import Score, Violation, score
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
        return self.planned and made is not None and made.by_hand

    @cached_property
    def figures(self) -> Figures:
        return figures(self.problem, self.plan, self.score)

    @cached_property
    def rules(self) -> list[Outcome]:
        """Each rule that is not off, with how it fares."""
        return all_rules(self.problem, self.plan, self.score)

    @cached_property
    def told(self) -> dict[Rule, Outcome]:
        return {told.rule: told for told in self.rules}

    @cached_property
    def broken(self) -> list[Outcome]:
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
        """Like with like: both plans under the present rules and weights, so that a slider alone is no gain.

        What has become hard still costs the earlier plan its weight, so that insisting shows its price.
        """
        previous = self.snapshot.previous
        if previous is None or not (earlier := self._known(previous.result.plan)):
            return None
        problem = self.problem
        if previous.settings != self.settings:
            was_hard = {
                c.key for c in previous.settings.apply(self.stated).constraints if c.mode == Mode.HARD
            }
            newly_hard = [c for c in problem.constraints if c.mode == Mode.HARD and c.key not in was_hard]
            then = self.settings.with_mode(newly_hard, Mode.SOFT)
            problem = replace(then, available=previous.settings.available).apply(self.stated)
        return contrast(score(problem, earlier), self.score, moves(earlier, self.plan))

    @cached_property
    def shortages(self) -> list[Shortage]:
        return shortages(self.problem)

    @cached_property
    def contradictions(self) -> list[Contradiction]:
        """Those that are no shortage."""
        return [found for found in contradictions(self.problem) if not found.shortage]

    def _answers(self, attempt: Attempt | None) -> bool:
        if attempt is None or attempt.dataset != self.snapshot.dataset:
            return False
        return attempt.settings == self.settings or _alike(attempt.settings.apply(self.stated), self.problem)

    def _known(self, plan: Plan | None) -> Plan:
        entities, rooms = self.stated.entity, self.stated.room
        return {entity: room for entity, room in (plan or {}).items() if entity in entities and room in rooms}


def contrast(before: Score, after: Score, moved: tuple[Move, ...]) -> Change:
    """The change between two scores that may differ in modes, matching constraints by what they ask."""
    return Change(before, after, moved, _worse_in(before, after), _worse_in(after, before))


def _worse_in(one: Score, other: Score) -> tuple[Violation, ...]:
    amounts = {violation.constraint.key: violation.amount for violation in other.violations}
    return tuple(v for v in one.violations if v.amount > amounts.get(v.constraint.key, 0) + 1e-9)


def _alike(one: Problem, other: Problem) -> bool:
    """Different settings can pose the same problem, as when a switch is put back."""
    same_weights = all(one.weight(name) == other.weight(name) for name in {*one.weights, *other.weights})
    return same_weights and one.rooms == other.rooms and one.constraints == other.constraints
