"""The space that people may use, against what they need. No plan is needed to tell."""

from dataclasses import dataclass
from functools import cached_property

from osa.model import Room
from osa.planning.occupancy import peak
from osa.planning.problem import Problem
from osa.rules.shapes import Measure


@dataclass(frozen=True)
class Supply:
    problem: Problem

    @cached_property
    def rooms(self) -> tuple[Room, ...]:
        """Those that are open, and that someone may be in."""
        return tuple(room for room in self.problem.open_rooms if self.problem.admitted.get(room.id, True))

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
        return sum(map(self.area_in, self.rooms))

    @property
    def spare(self) -> float:
        """Negative where there is too little."""
        return self.offered - self.needed

    @cached_property
    def desks(self) -> float:
        return sum(map(self.desks_in, self.rooms))

    def area_in(self, room: Room) -> float:
        return self._usable(room, Measure.SIZE, room.area) if room.available else 0.0

    def desks_in(self, room: Room) -> float:
        """The chairs of a meeting room are no desks, but for the one person who is allowed to sit there."""
        return self._usable(room, Measure.PEOPLE, room.seats) if room.available else 0.0

    @property
    def share_needed(self) -> float:
        return self.needed / self.offered

    def _usable(self, room: Room, measure: Measure, has: float) -> float:
        if room.id not in self.problem.admitted:
            return has
        return min(has, peak(self.problem, measure, self.problem.admitted[room.id]))
