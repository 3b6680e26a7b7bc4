"""CP-SAT on a company. People whom no rule tells apart are counted, and teams have variables for floors.

It knows the kinds that the companies use: hard private rooms and seats, and soft stay, group_by,
keep_together and own_rooms.
"""

import functools
from collections import defaultdict
from collections.abc import Callable

import cpsat
from cpsat import CENTS
from ortools.sat.python import cp_model

from osa import Plan, Problem
from osa.rules.shapes import Alone, InRooms, OwnRooms, Related, Together


class Model(cp_model.CpModel):
    def __init__(self, problem: Problem) -> None:
        super().__init__()
        self.problem, self.rooms = problem, problem.open_rooms
        self.private = {shape.entity for _, shape in problem.asked if isinstance(shape, Alone)}
        heads, alike = {entity.head for entity in problem.entities}, defaultdict(list)
        for e in problem.entities:
            alone = e.id if e.id in heads or e.id in self.private else ""
            alike[e.size, e.group, e.head, e.current_room, alone].append(e.id)
        self.cohorts = {members[0]: members for members in alike.values()}
        self.x = {
            leader: {
                room.id: self.new_int_var(0, int(min(len(members), room.seats)), "") for room in self.rooms
            }
            for leader, members in self.cohorts.items()
        }
        for leader, members in self.cohorts.items():
            self.add(sum(self.x[leader].values()) == len(members))
        self.on_floors = functools.cache(self._on_floors)
        self.teams_in = defaultdict(list)
        costs = [round(problem.cost(c) * CENTS) * self._amount(shape) for c, shape in problem.asked]
        spare = sum(room.area for room in self.rooms) - sum(entity.size for entity in problem.entities)
        over = round(problem.weight("underuse") + problem.weight("overuse")) * sum(
            map(self._overuse, self.rooms)
        )
        self.minimize(sum(costs) + over + round(problem.weight("underuse") * spare * CENTS))

    def plan(self, value: Callable[[cp_model.IntVar], int]) -> Plan:
        plan = {}
        for leader, members in self.cohorts.items():
            rooms = [room for room, count in self.x[leader].items() for _ in range(value(count))]
            plan.update(zip(members, rooms, strict=True))
        return plan

    def _overuse(self, room) -> cp_model.IntVar:
        counts = {leader: rooms[room.id] for leader, rooms in self.x.items()}
        seats = int(room.seats)
        self.add(
            sum(count * (seats if leader in self.private else 1) for leader, count in counts.items()) <= seats
        )
        used = sum(
            round(self.problem.entity[leader].size * CENTS) * count for leader, count in counts.items()
        )
        self.add((over := self.new_int_var(0, 1000 * CENTS, "")) >= used - round(room.area * CENTS))
        if claims := self.teams_in[room.id]:
            mixed = self.new_bool_var("")
            self.add(sum(present for present, _ in claims) <= 1).only_enforce_if(~mixed)
            for present, shared in claims:
                self.add(shared >= present + mixed - 1)
        return over

    def _on_floors(self, leaders: tuple[str, ...]) -> dict:
        return {
            floor: sum(self.x[leader][room.id] for leader in leaders for room in rooms)
            for floor, rooms in self.problem.floors.items()
        }

    def _amount(self, shape):
        """Of a whole cohort, under its leader's rule."""
        match shape:
            case InRooms(entity, rooms) if entity in self.x:
                return len(self.cohorts[entity]) - sum(self.x[entity][room] for room in rooms)
            case Related(entity, head) if entity in self.x:
                count = len(self.cohorts[entity])
                away = self.new_int_var(0, count, "")
                for floor, there in self.on_floors((entity,)).items():
                    self.add(away >= count * self.on_floors((head,))[floor] - there)
                return away
            case Together(members):
                floors, buildings = self.on_floors(tuple(sorted(members & self.x.keys()))), defaultdict(int)
                used = [self.new_bool_var("") for _ in floors]
                for (floor, there), is_used in zip(floors.items(), used, strict=True):
                    self.add(there <= len(members) * is_used)
                    buildings[floor.building] += there
                return sum(self._away(len(members), at) for at in (floors, buildings)) + self._further(used)
            case OwnRooms(members):
                for room in self.rooms:
                    present, shared = self.new_bool_var(""), self.new_bool_var("")
                    inside = sum(self.x[leader][room.id] for leader in members & self.x.keys())
                    self.add(inside <= int(room.seats) * present)
                    self.teams_in[room.id].append((present, shared))
                return sum(self.teams_in[room.id][-1][1] for room in self.rooms)
        return 0

    def _away(self, count: int, places: dict) -> cp_model.IntVar:
        away, main = self.new_int_var(0, count, ""), [self.new_bool_var("") for _ in places]
        self.add_exactly_one(main)
        for there, is_main in zip(places.values(), main, strict=True):
            self.add(away >= count * is_main - there)
        return away

    def _further(self, used: list) -> cp_model.IntVar:
        self.add((further := self.new_int_var(0, len(used), "")) == sum(used) - 1)
        return further


solve = functools.partial(cpsat.solve, build=Model)
