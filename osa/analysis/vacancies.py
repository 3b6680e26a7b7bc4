"""Fitting people into what is free on one floor, without moving anyone who is there."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from osa.model import Floor, Plan, Room
from osa.planning.occupancy import daily
from osa.planning.problem import Problem
from osa.rules.rule import Mode
from osa.rules.shapes import FIT_TOLERANCE, Alone, InRooms, Measure


def is_office(room: Room) -> bool:
    return room.seats == 1


class Vacancies:
    """What a floor has free once those who are `leaving` have gone. Taking it uses it up."""

    def __init__(self, problem: Problem, plan: Plan, floor: Floor, leaving: Collection[str] = ()) -> None:
        self.problem, self.plan = problem, plan
        hard = [shape for member, shape in problem.asked if member.mode == Mode.HARD]
        self.alone = {shape.entity for shape in hard if isinstance(shape, Alone)}
        rooms = [room for room in problem.floors[floor] if room.available]
        self.inside: dict[str, list[str]] = {room.id: [] for room in rooms}
        for id in plan.keys() - set(leaving):
            self.inside.get(plan[id], []).append(id)
        self.free = {
            room.id: np.array([[room.area], [room.seats or np.inf]]) - self._need(self.inside[room.id])
            for room in rooms
            if self.alone.isdisjoint(self.inside[room.id]) and problem.admitted.get(room.id, True)
        }
        self.allowed: dict[str, set[str]] = {}
        for shape in (each for each in hard if isinstance(each, InRooms)):
            so_far = self.allowed.get(shape.entity, set(self.free))
            # A rule that bars the whole floor is for the planner to overrule, who is told of it.
            if left := so_far & shape.rooms if shape.wanted else so_far - shape.rooms:
                self.allowed[shape.entity] = left

    def take(self, movers: Sequence[str]) -> Plan:
        """In as few rooms as it can. Offices go only to those who have one. Who does not fit is left out."""
        places: dict[str, str] = {}
        for id in filter(self._is_private, movers):
            places |= self._take_alone(id)
        paths, entity = self.problem.organisation.paths, self.problem.entity
        left = [id for id in movers if id not in places]
        left.sort(key=lambda id: (len(self.allowed.get(id, self.free)), paths[id], -entity[id].size))
        rooms = [id for id in self.free if not is_office(self.problem.room[id])]
        rooms.sort(key=self._space, reverse=True)
        while left and rooms:
            room = self._room_for_all(left, rooms) or rooms[0]
            rooms.remove(room)
            for id in left:
                if self._fits([id], room, need := self._need([id])):
                    self.free[room] -= need
                    places[id] = room
            left = [id for id in left if id not in places]
        return places

    def empty_offices(self) -> list[str]:
        return [id for id in self.free if is_office(self.problem.room[id]) and not self.inside[id]]

    def _is_private(self, id: str) -> bool:
        return id in self.alone or is_office(self.problem.room[self.plan[id]])

    def _take_alone(self, id: str) -> Plan:
        empty = (
            [room for room in self.free if not self.inside[room]]
            if id in self.alone
            else self.empty_offices()
        )
        need = self._need([id])
        if not (fitting := [room for room in empty if self._fits([id], room, need)]):
            return {}
        room = min(fitting, key=self._space)
        del self.free[room]
        return {id: room}

    def _room_for_all(self, movers: Sequence[str], rooms: Iterable[str]) -> str | None:
        """That with most of their team-mates, and then the smallest."""
        need, entity = self._need(movers), self.problem.entity
        teams = {entity[id].group for id in movers}

        def rank(room: str) -> tuple[int, float]:
            return -sum(entity[id].group in teams for id in self.inside[room]), self._space(room)

        return min((room for room in rooms if self._fits(movers, room, need)), key=rank, default=None)

    def _fits(self, movers: Sequence[str], room: str, need: NDArray[np.float64]) -> bool:
        has_space = np.all((need <= self.free[room] + FIT_TOLERANCE) | (need == 0))
        return bool(has_space) and all(room in self.allowed.get(id, self.free) for id in movers)

    def _space(self, room: str) -> float:
        return float(self.free[room][Measure.SIZE].min())

    def _need(self, entities: Collection[str]) -> NDArray[np.float64]:
        """By measure and day."""
        return np.array(
            [daily(self.problem, measure, entities) for measure in (Measure.SIZE, Measure.PEOPLE)]
        )
