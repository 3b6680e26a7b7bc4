"""The one assessment of a problem and a plan.

The pages, the command line, the workbook and the report take every figure, move and claim of proof from
here, and work out none themselves.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from osa.analysis.changes import Change, contrast
from osa.analysis.contradictions import Contradiction, contradictions
from osa.analysis.figures import Figure, Figures, choice_figures, figures, week_figures
from osa.analysis.loads import Load, load_of
from osa.analysis.moves import MoveList, moves
from osa.analysis.outcomes import Outcome, outcomes, rule_of
from osa.analysis.shortages import Lack, Shortage, shortages
from osa.analysis.supply import Supply
from osa.desks.choosing import choose_desks
from osa.desks.faults import desk_faults
from osa.model import DeskPlan, Plan, Unit
from osa.planning.distances import ALLOWANCES
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import Score, score
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode, Origin
from osa.rules.shapes import FIT_TOLERANCE, Within
from osa.wording.naming import names
from osa.wording.words import counted, listing

_SAME = 1e-6
"""Penalties that differ by less than this share of themselves differ by rounding."""


@dataclass(frozen=True)
class Assessment:
    problem: Problem
    """With the settings applied."""
    found: Result
    """What is said of exactly this problem. Nothing in it is believed until the plan has been scored."""
    by_hand: bool = False
    """Whether the plan was edited since it was solved."""

    @cached_property
    def plan(self) -> Plan:
        """Newer data may leave some entities out."""
        entities, rooms = self.problem.entity, self.problem.room
        return {e: room for e, room in (self.found.plan or {}).items() if e in entities and room in rooms}

    @cached_property
    def score(self) -> Score:
        return score(self.problem, self.plan)

    @cached_property
    def desks(self) -> DeskPlan:
        """Those that were found, as far as they still hold, and a desk for everyone else."""
        if self.is_unsolved or not self.problem.desks:
            return self.problem.desks_today
        return choose_desks(self.problem, self.plan, self.found.desks)

    @cached_property
    def desk_faults(self) -> list[str]:
        """What the desks fail at, which no penalty or proof takes in. Today's are not judged."""
        if self.is_unsolved or not self.problem.desks:
            return []
        return desk_faults(self.problem, self.plan, self.desks)

    @cached_property
    def result(self) -> Result:
        """The plan, claiming no more than is known of it."""
        if self.found.plan is None:
            return self.found
        return replace(self._claim, plan=self.plan, score=self.score, desks=self.desks or None)

    @property
    def _claim(self) -> Result:
        found = self.found
        if found.status is Status.UNKNOWN or not self.score.valid:
            return Result(Status.UNKNOWN)
        # A stored result has no score, but a proof's bound is the penalty that it proved.
        claimed = found.bound if found.penalty is None and found.status is Status.OPTIMAL else found.penalty
        penalty = self.score.penalty
        rounding = _SAME * max(1.0, penalty)
        is_another = claimed is not None and abs(claimed - penalty) > rounding
        if is_another or (found.bound is not None and found.bound > penalty + rounding):
            return Result(Status.FEASIBLE, seconds=found.seconds)
        return found

    @property
    def is_unsolved(self) -> bool:
        """Whether the plan is only today's rooms, standing in for one."""
        return self._claim.status is Status.UNKNOWN and not self.by_hand and self.plan == self.problem.today

    @cached_property
    def today(self) -> "Assessment | None":
        """The office as it is: no room is closed yet, and nobody is pinned."""
        if not (plan := self.problem.today):
            return None
        problem, in_use = self.problem, self.problem.closing.union(plan.values())
        rooms = tuple(
            r if r.available or r.id not in in_use else replace(r, available=True) for r in problem.rooms
        )
        rules = tuple(rule for rule in problem.constraints if rule.origin is not Origin.PIN)
        if (rooms, len(rules)) != (problem.rooms, len(problem.constraints)):
            problem = replace(problem, rooms=rooms, constraints=rules, closing=frozenset())
        elif self.is_unsolved:
            return self
        return Assessment(problem, Result(Status.UNKNOWN, plan))

    @property
    def shown(self) -> "Assessment":
        """Whose figures to show: this plan's or, while there is none, today's."""
        return (self.is_unsolved and self.today) or self

    @cached_property
    def since_today(self) -> Change | None:
        if self.today is None or self.is_unsolved or not self.plan:
            return None
        return contrast(self.today.score, self.score, moves(self.today.plan, self.plan))

    @cached_property
    def moves(self) -> MoveList:
        """From today's rooms."""
        return MoveList(self.problem, self.problem.today, self.plan, self.problem.desks_today, self.desks)

    @cached_property
    def figures(self) -> Figures:
        return figures(self.problem, self.plan, self.score, self.desks)

    @cached_property
    def days_and_choices(self) -> list[Figure]:
        """Figures for the problems that have weekdays, or ranked choices of room."""
        return [*week_figures(self.supply), *choice_figures(self.problem, self.plan)]

    @property
    def all_figures(self) -> list[Figure]:
        return [*self.figures.headline(), *self.days_and_choices]

    @cached_property
    def supply(self) -> Supply:
        return Supply(self.problem)

    @property
    def is_short(self) -> bool:
        return self.supply.spare < -FIT_TOLERANCE or bool(self._lacks)

    @property
    def balance(self) -> str:
        """'31 desks to spare', '12.5 m² short'. Nothing is to spare where those who need it cannot use it."""
        unit, spare = self.problem.unit, self.supply.spare
        lack = Lack.DESKS if unit is Unit.DESKS else Lack.AREA
        short = max([-spare, *(each.short for each in self._lacks if each.lack is lack)])
        if self._lacks and short <= FIT_TOLERANCE:
            return f"too few {self._lacks[0].lack}"
        amount = unit.show(abs(short)) if unit is Unit.DESKS else f"{unit.of(abs(short)):,.1f} {unit}"
        return f"{amount} {'short' if self.is_short else 'to spare'}"

    @property
    def _lacks(self) -> list[Shortage]:
        return [each for each in self.shortages if each.blocking or each.lack is not Lack.PRIVATE_ROOMS]

    @property
    def rooms_occupied(self) -> int:
        return sum(map(bool, self.score.occupants.values()))

    @property
    def people_without_a_room(self) -> float:
        return sum(self.problem.entity[id].people for id in self.score.homeless)

    @cached_property
    def overfull(self) -> list[Load]:
        """The worst first: a room that is short of desks before any that is only tight."""
        problem, occupants = self.problem, self.score.occupants
        loads = (load_of(problem, problem.room[id], occupants[id]) for id in self.figures.overfull_rooms)
        return sorted(loads, key=lambda load: (-load.desks_short, load.room.area - load.used))

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """Of each rule that is not off, in the problem's order."""
        return outcomes(self.problem, self.plan, self.score)

    def outcome_of(self, rule: Constraint) -> Outcome | None:
        """One of the constraints that a column yields is told here by itself. Nothing for one that is off."""
        whole = self._outcomes_by_id.get(rule_of(self.problem, rule).id)
        if whole is None or isinstance(whole.rule, Constraint):
            return whole
        own = [violation for violation in whole.violations if violation.constraint.id == rule.id]
        return replace(whole, rule=rule, members=[rule], violations=own)

    @cached_property
    def _outcomes_by_id(self) -> Mapping[object, Outcome]:
        return {outcome.rule.id: outcome for outcome in self.outcomes}

    @cached_property
    def broken(self) -> list[Outcome]:
        """Hard ones first, then the costliest."""
        return sorted(
            (each for each in self.outcomes if each.violations), key=lambda o: (not o.hard, -o.cost)
        )

    @property
    def shortcomings(self) -> str:
        """What makes the plan invalid: 'breaks 2 hard rules and leaves Ann without an open room'."""
        faults = []
        if hard := sum(outcome.hard for outcome in self.broken):
            faults.append(f"breaks {counted(hard, 'hard rule')}")
        if homeless := self.score.homeless:
            faults.append(f"leaves {listing(names(self.problem, homeless), most=3)} without an open room")
        return listing(faults)

    @cached_property
    def shortages(self) -> list[Shortage]:
        return shortages(self.problem)

    @cached_property
    def contradictions(self) -> list[Contradiction]:
        """Those that are no shortage."""
        return [found for found in contradictions(self.problem) if not found.shortage]

    @property
    def how_distances_are_measured(self) -> str:
        """Nothing unless a rule depends on them."""
        problem = self.problem
        if not any(kind_of(c.kind).has_form(Within) and c.mode != Mode.OFF for c in problem.constraints):
            return ""
        return (
            f"The table of distances comes first. Elsewhere: {ALLOWANCES}"
            if problem.distances
            else ALLOWANCES
        )


def assess(problem: Problem, plan: Plan) -> Assessment:
    """A plan about which nothing is proven."""
    return Assessment(problem, Result(Status.FEASIBLE, plan))
