"""A team or a department taken to another floor, worked out and put in words before it is done."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from osa.analysis.outcomes import grouped
from osa.analysis.vacancies import Vacancies, is_office
from osa.model import Floor, Plan, Unit
from osa.rules.kinds import kind_of
from osa.session.proposals import Proposal
from osa.session.work import Work
from osa.wording.naming import floor_called, names
from osa.wording.words import counted, headcount, listing


class Block(NamedTuple):
    """Those of one branch who are on one floor. With no name, the floor's free space."""

    floor: Floor
    name: str = ""


@dataclass(frozen=True)
class Restacking:
    work: Work
    level: int
    block: Block
    onto: Block
    """On another floor. A team there goes the other way."""

    @cached_property
    def proposal(self) -> Proposal | None:
        """None where someone would not fit."""
        places = {id: room for way in self._ways for id, room in way.places.items()}
        return None if self.shortfalls else Proposal(self.work, places)

    @property
    def deed(self) -> str:
        """'Marketing to floor 4, and 12 of Finance to floor 2'."""
        return ", and ".join(f"{self._called(way.block)} to {floor_called(way.to)}" for way in self._ways)

    @cached_property
    def shortfalls(self) -> list[str]:
        return [self._shortfall(way) for way in self._ways if len(way.places) < len(way.movers)]

    @property
    def upshot(self) -> str:
        """'37 people move, to 4 North and 4 East.'"""
        people = headcount(self._people([id for way in self._ways for id in way.movers]))
        rooms = list(dict.fromkeys(room for way in self._ways for room in sorted(way.places.values())))
        return f"{people} would move, to {listing(rooms, most=6)}."

    @property
    def harms(self) -> list[str]:
        """Hard rules first. That people move goes without saying."""
        if (proposal := self.proposal) is None:
            return []
        problem, broken = proposal.problem, proposal.change.broken
        hard = grouped(problem, [v.constraint for v in broken if v.hard])
        soft = (v.constraint for v in broken if not (v.hard or kind_of(v.constraint.kind).counts_moves))
        ousted = [
            id
            for id, room in proposal.places.items()
            if is_office(problem.room[self.work.plan[id]]) and not is_office(problem.room[room])
        ]
        return [
            *(f"Breaks a hard rule: {rule.text}" for rule in hard),
            *(f"Breaks: {rule.text}" for rule in grouped(problem, soft)),
            *([f"No private office is free for {listing(names(problem, ousted))}"] if ousted else []),
        ]

    @property
    def gains(self) -> list[str]:
        if (proposal := self.proposal) is None:
            return []
        mended = grouped(proposal.problem, [violation.constraint for violation in proposal.change.mended])
        return [f"Helps: {rule.text}" for rule in mended]

    @cached_property
    def _ways(self) -> list["_Way"]:
        ways = [self._way(self.block, self.onto)]
        return [*ways, self._way(self.onto, self.block)] if self.onto.name else ways

    def _way(self, block: Block, onto: Block) -> "_Way":
        vacancies = Vacancies(self.work.problem, self.work.plan, onto.floor, leaving=self._members(onto))
        movers = self._members(block)
        return _Way(block, onto.floor, movers, vacancies.take(movers), len(vacancies.empty_offices()))

    def _members(self, block: Block) -> list[str]:
        problem, plan = self.work.problem, self.work.plan
        everyone = problem.organisation.branches[self.level][block.name].members if block.name else ()
        return [id for id in everyone if id in plan and problem.room[plan[id]].storey == block.floor]

    def _called(self, block: Block) -> str:
        whole, part = self.work.problem.organisation.branches[self.level][block.name], self._members(block)
        is_whole = len(part) == sum(id in self.work.plan for id in whole.members)
        return block.name if is_whole else f"{self._people(part):,g} of {block.name}"

    def _shortfall(self, way: "_Way") -> str:
        problem, left = self.work.problem, [id for id in way.movers if id not in way.places]
        if problem.unit is Unit.DESKS:
            lack = f"{self._people(left):,g} of {self._people(way.movers):,g} would have no desk"
        else:
            need = problem.unit.show(sum(problem.entity[id].size for id in left))
            lack = f"no room has space for {listing(names(problem, left), most=3)} ({need})"
        offices = counted(way.empty_offices, "private office stays", "private offices stay")
        told = f"{way.block.name} does not fit on {floor_called(way.to)}: {lack}."
        return f"{told} {offices} free." if way.empty_offices else told

    def _people(self, entities: list[str]) -> float:
        return round(sum(self.work.problem.entity[id].people for id in entities), 6)


class _Way(NamedTuple):
    block: Block
    to: Floor
    movers: list[str]
    places: Plan
    empty_offices: int
