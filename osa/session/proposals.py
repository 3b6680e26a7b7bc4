"""A change to the plan by hand, priced before it is made."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from osa.analysis.assessment import Assessment
from osa.analysis.changes import Change, compare
from osa.analysis.edits import Option, next_best_rooms
from osa.analysis.loads import Load, load_of
from osa.analysis.moves import MoveList, PartyMove
from osa.desks.faults import desk_faults
from osa.model import Plan, Sitting
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.settings import Settings
from osa.rules.selectors import at_desk
from osa.session.work import Work
from osa.wording.parties import Party


@dataclass(frozen=True)
class Proposal:
    """The pins of those who move are no obstacle: they go with them, or are lifted."""

    work: Work
    places: Plan
    """The new rooms of those who move."""
    desks: Mapping[str, str] = field(default_factory=dict)
    """The new desks of those for whom one was chosen."""

    @classmethod
    def to_move(cls, work: Work, movers: Party, room: str) -> Self:
        return cls(work, dict.fromkeys(movers.ids, room))

    @classmethod
    def to_swap(cls, work: Work, movers: Party, others: Party) -> Self:
        """From a split team, as many come back as there are people going."""
        if others.is_split:
            others = some_of(work, others, max(1, round(movers.people)))
        here, there = work.plan[movers.first.id], work.plan[others.first.id]
        return cls(work, dict.fromkeys(movers.ids, there) | dict.fromkeys(others.ids, here))

    @classmethod
    def to_desks(cls, work: Work, desks: Mapping[str, str]) -> Self:
        """Whoever is at one of the desks on the same days takes one that this frees, if any suits."""
        problem, now = work.problem, work.assessment.desks

        def slots(id: str, sitting: Sitting) -> set[tuple[str, str]]:
            return set(problem.entity[id].desk_by_day(sitting).items())

        taken = {slot for id, desk in desks.items() for slot in slots(id, desk)}
        others = {id: slots(id, sitting) for id, sitting in now.items() if id not in desks}
        displaced = sorted((id for id in others if others[id] & taken), key=lambda id: min(others[id]))
        taken = taken.union(*(own for id, own in others.items() if id not in displaced))
        freed = [old for id in desks for _, old in sorted(slots(id, now.get(id, {})))]
        going = dict(desks)
        for id in displaced:
            if desk := next((desk for desk in freed if not taken & slots(id, desk)), None):
                going[id] = desk
                taken |= slots(id, desk)
        rooms = {id: problem.desk[desk].room for id, desk in going.items()}
        return cls(work, rooms | {id: work.plan[id] for id in displaced if id not in going}, going)

    @cached_property
    def assessment(self) -> Assessment:
        """Everyone else keeps their desk."""
        others = {id: desk for id, desk in self.work.assessment.desks.items() if id not in self.places}
        found = Result(Status.FEASIBLE, self.plan, desks={**self.desks, **others})
        return Assessment(self.problem, found, by_hand=True)

    @cached_property
    def plan(self) -> Plan:
        return {**self.work.plan, **self.places}

    @cached_property
    def problem(self) -> Problem:
        return _unpinning(self.work, self.places)

    @cached_property
    def change(self) -> Change:
        return compare(self.problem, self.work.plan, self.plan)

    @cached_property
    def going(self) -> list[PartyMove]:
        before, after = self.work.assessment, self.assessment
        return MoveList(self.problem, before.plan, after.plan, before.desks, after.desks).lines

    @property
    def breaks_hard(self) -> bool:
        return any(violation.hard for violation in self.change.broken)

    @property
    def desk_faults(self) -> list[str]:
        """Those that are new."""
        before = self.work.assessment
        known = desk_faults(before.problem, before.plan, before.desks)
        return [fault for fault in self.assessment.desk_faults if fault not in known]

    @property
    def overfull(self) -> list[Load]:
        """Of the rooms that people go to."""
        problem, inside = self.problem, self.change.after.occupants
        loads = (load_of(problem, problem.room[id], inside[id]) for id in dict.fromkeys(self.places.values()))
        return [load for load in loads if load.is_over]


def pins_for(assessed: Assessment, entities: Collection[str]) -> Plan:
    """Each one's desk or, for those who have no one desk, their room."""
    plan, desks = assessed.plan, assessed.desks
    return {
        id: at_desk(desk) if isinstance(desk := desks.get(id), str) else plan[id]
        for id in entities
        if id in plan
    }


def some_of(work: Work, party: Party, count: int) -> Party:
    """Pinned members are the last to be taken."""
    return Party(tuple(sorted(party.members, key=lambda member: member.id in work.settings.pins)[:count]))


def next_best(work: Work, movers: Party) -> list[Option]:
    """For several, the rooms that suit one of them best and can take them all, priced for all."""
    options = next_best_rooms(_unpinning(work, movers.ids), work.plan, movers.first.id)
    if len(movers.members) == 1:
        return options
    proposals = {option.room: Proposal.to_move(work, movers, option.room) for option in options}
    fitting = (Option(room, p.change.cost, False) for room, p in proposals.items() if not p.breaks_hard)
    return sorted(fitting, key=lambda option: option.cost)


def unpinned(settings: Settings, entities: Collection[str]) -> Settings:
    lifted = set(entities)
    return replace(settings, pins={id: room for id, room in settings.pins.items() if id not in lifted})


def _unpinning(work: Work, entities: Collection[str]) -> Problem:
    free = unpinned(work.settings, entities)
    return work.problem if free == work.settings else free.apply(work.stated)
