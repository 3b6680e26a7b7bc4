"""The space that people may use, against what they need. No plan is needed to tell."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from osa.model import Room
from osa.planning.occupancy import peak
from osa.planning.problem import Problem
from osa.rules.rule import Mode
from osa.rules.shapes import InRooms, Measure, Vacant


@dataclass(frozen=True)
class Supply:
    problem: Problem

    @cached_property
    def rooms(self) -> tuple[Room, ...]:
        """Those that are open, and that someone may be in."""
        return tuple(room for room in self.problem.open_rooms if self._admitted.get(room.id, True))

    @cached_property
    def people(self) -> float:
        """On the busiest day, as is `needed`."""
        return peak(self.problem, Measure.PEOPLE, self.problem.entity)

    @cached_property
    def needed(self) -> float:
        """Area or, in a plan by desks, desks. So are `offered` and `spare`."""
        return peak(self.problem, Measure.SIZE, self.problem.entity)

    @cached_property
    def offered(self) -> float:
        return sum(self._usable(room, Measure.SIZE, room.area) for room in self.rooms)

    @property
    def spare(self) -> float:
        """Negative where there is too little."""
        return self.offered - self.needed

    @cached_property
    def desks(self) -> float:
        return sum(map(self.desks_in, self.rooms))

    def desks_in(self, room: Room) -> float:
        """The chairs of a meeting room are no desks, but for the one person who is allowed to sit there."""
        return self._usable(room, Measure.PEOPLE, room.seats) if room.available else 0.0

    @property
    def share_needed(self) -> float:
        return self.needed / self.offered

    def _usable(self, room: Room, measure: Measure, has: float) -> float:
        if room.id not in self._admitted:
            return has
        return min(has, peak(self.problem, measure, self._admitted[room.id]))

    @cached_property
    def _admitted(self) -> Mapping[str, frozenset[str]]:
        """For each room that hard rules keep most people out of, the entities that may be in it."""
        banned: defaultdict[frozenset[str], set[str]] = defaultdict(set)
        for member, shape in self.problem.asked:
            match shape:
                case InRooms(entity, rooms, wanted=False) if member.mode == Mode.HARD:
                    banned[rooms].add(entity)
                case Vacant(rooms, worth) if member.mode == Mode.HARD and worth:
                    banned[rooms].update(self.problem.entity)
        bans_on: defaultdict[str, list[frozenset[str]]] = defaultdict(list)
        for rooms in banned:
            for room in rooms:
                bans_on[room].append(rooms)
        everyone = frozenset(self.problem.entity)
        left = {
            bans: everyone.difference(*(banned[rooms] for rooms in bans))
            for bans in set(map(tuple, bans_on.values()))
        }
        admitted = {room: left[tuple(bans)] for room, bans in bans_on.items()}
        return {room: those for room, those in admitted.items() if 2 * len(those) < len(everyone)}
