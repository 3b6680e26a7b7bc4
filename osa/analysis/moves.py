"""Who moves between two plans. Every list and count of movers comes from here."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from osa.model import DeskPlan, Entity, Plan
from osa.planning.problem import Problem
from osa.wording.desks import desks_of
from osa.wording.naming import party_called
from osa.wording.parties import Party, row_id


class Move(NamedTuple):
    entity: str
    origin: str | None
    """None for a newcomer."""
    destination: str


class PartyMove(NamedTuple):
    """One entity, or those of a split row who go the same way."""

    party: Party
    origin: str | None
    destination: str
    who: str
    """'12 of Sales', or a name that tells namesakes apart."""
    from_desk: str = ""
    to_desk: str = ""


def moves(before: Plan, after: Plan) -> tuple[Move, ...]:
    """Every difference, entity by entity."""
    return tuple(Move(e, before.get(e), room) for e, room in after.items() if before.get(e) != room)


@dataclass(frozen=True)
class MoveList:
    problem: Problem
    before: Plan
    after: Plan
    desks_before: DeskPlan = field(default_factory=dict)
    desks_after: DeskPlan = field(default_factory=dict)
    """To change desk is a move too, even within a room."""

    @cached_property
    def lines(self) -> list[PartyMove]:
        """Movers and newcomers, in the order of the plan."""
        ways: dict[tuple[str, str | None, str], list[Entity]] = {}
        for id, origin, destination in (*self._net_moves(), *self._within_rooms()):
            entity = self.problem.entity[id]
            ways.setdefault((row_id(entity), origin, destination), []).append(entity)
        return [self._line(Party(tuple(members)), origin, to) for (_, origin, to), members in ways.items()]

    @property
    def movers(self) -> list[PartyMove]:
        return [line for line in self.lines if line.origin is not None]

    @property
    def newcomers(self) -> list[PartyMove]:
        return [line for line in self.lines if line.origin is None]

    @property
    def people(self) -> float:
        """Those who move. Newcomers and leavers do not."""
        return round(sum(line.party.people for line in self.movers), 6)

    @property
    def summary(self) -> str:
        """For a list from today: '35 people move from today's rooms and 53 stay put.'"""
        places = "desks" if self.desks_before else "rooms"
        new = sum(line.party.people for line in self.newcomers)
        staying = sum(self.problem.entity[id].people for id in self.after) - self.people - new
        text = f"{_so_many(self.people, 'person moves', 'people move')} from today's {places}"
        if new:
            text += f", {_so_many(new, 'is', 'are')} new,"
        text += f" and {_so_many(max(staying, 0), 'stays', 'stay')} put."
        if things := sum(len(line.party.members) for line in self.movers if not line.party.people):
            text += f" {_so_many(things, 'item moves', 'items move')} without people."
        return text

    def _line(self, party: Party, origin: str | None, destination: str) -> PartyMove:
        was, now = desks_of(party, self.desks_before), desks_of(party, self.desks_after)
        return PartyMove(party, origin, destination, party_called(self.problem, party), was, now)

    def _within_rooms(self) -> list[Move]:
        return [
            Move(id, self.before[id], self.after[id])
            for id, desk in self.desks_after.items()
            if self.desks_before.get(id, desk) != desk and self.before.get(id) == self.after[id]
        ]

    def _net_moves(self) -> list[Move]:
        """The members of a split row are alike, so two who only trade places do not move."""
        entity = self.problem.entity
        changed = [move for move in moves(self.before, self.after) if move.entity in entity]
        split = [(entity[move.entity].part_of, move) for move in changed if entity[move.entity].part_of]
        leaving = Counter[tuple[str, str | None]]((row, move.origin) for row, move in split)
        arriving = Counter[tuple[str, str | None]]((row, move.destination) for row, move in split)
        gaps = arriving - leaving
        origins: dict[str, list[str | None]] = {}
        for row, room in (leaving - arriving).elements():
            origins.setdefault(row, []).append(room)
        net = []
        for move in changed:
            if not (row := entity[move.entity].part_of):
                net.append(move)
            elif gaps[row, move.destination]:
                gaps[row, move.destination] -= 1
                net.append(move._replace(origin=origins[row].pop()))
        return net


def people_moving(problem: Problem, before: Plan, after: Plan) -> float:
    """Whoever shows this count says what `before` is."""
    return MoveList(problem, before, after).people


def _so_many(count: float, one: str, many: str) -> str:
    return f"{count:,.0f} {one if round(count) == 1 else many}"
