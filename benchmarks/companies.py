"""Made-up companies, each drawn round a hidden plan with every team on one floor and in rooms of its own."""

import random
from dataclasses import dataclass, replace
from typing import Self

import osa
from osa import Constraint, Entity, Mode, Plan, Problem, Room
from osa.model import WEEKDAYS
from osa.rules.members import with_yielded


@dataclass(frozen=True)
class Shape:
    people: int
    team_sizes: tuple[int, int] = (5, 25)
    room_sizes: tuple[int, ...] = (1, 2, 2, 3, 4, 4, 6, 8, 12)
    sizes: tuple[float, ...] = (6, 6, 6, 8)
    on_a_floor: int = 110
    """A team larger than this is hidden on several floors."""
    spare: float = 0.06
    """The share of desks left free."""
    squeeze: float = 0.0
    """How much smaller than their hidden occupants rooms may be. Above 0, there is no perfect plan."""
    spare_floors: int = 0


@dataclass(frozen=True)
class Company:
    problem: Problem
    hidden: Plan

    @property
    def reference(self) -> float:
        return osa.score(self.problem, self.hidden).penalty

    def with_rules(self, *rules: Constraint) -> Self:
        return replace(self, problem=replace(self.problem, constraints=(*rules, *self.problem.constraints)))

    def occupied(self, today: Plan) -> Self:
        entities = tuple(replace(e, current_room=today[e.id]) for e in self.problem.entities)
        constraints = with_yielded(self.problem.rooms, entities, self.problem.constraints)
        return replace(self, problem=replace(self.problem, entities=entities, constraints=constraints))


def company(shape: Shape, seed: int = 0) -> Company:
    rng = random.Random(seed)
    rooms: list[Room] = []
    entities: list[Entity] = []
    hidden, floor, on_floor = {}, 0, 0

    def add_room(inside: list[Entity]) -> None:
        nonlocal floor, on_floor
        if on_floor >= 1.25 * shape.on_a_floor:
            floor, on_floor = floor + 1, 0
        free = sum(rng.random() < shape.spare for _ in inside) * (inside[0].role != "Manager")
        area = (sum(e.size for e in inside) + free * min(shape.sizes)) * rng.uniform(1 - shape.squeeze, 1.06)
        id = f"B{floor // 8}-{floor % 8}{len(rooms):05}"
        rooms.append(
            Room(id, round(area + 0.05, 1), str(floor % 8), f"B{floor // 8}", seats=len(inside) + free)
        )
        entities.extend(inside)
        hidden.update(dict.fromkeys((e.id for e in inside), id))
        on_floor += len(inside)

    while len(entities) < shape.people:
        team, left = f"T{len(entities)}", rng.randint(*shape.team_sizes) - 1
        if on_floor and on_floor + left > 1.1 * shape.on_a_floor:
            floor, on_floor = floor + 1, 0
        add_room([Entity(f"P{len(entities)}", 12, group=team, role="Manager")])
        while left:
            count = min(left, rng.choice(shape.room_sizes))
            ids = (f"P{len(entities) + n}" for n in range(count))
            add_room([Entity(id, rng.choice(shape.sizes), group=team, role="Staff") for id in ids])
            left -= count
    for extra in range(shape.spare_floors):
        like = [room for room in rooms if room.storey == rooms[0].storey]
        rooms += [replace(r, id=f"X{extra}-{r.id}", building="X", floor=str(extra)) for r in like]
    rng.shuffle(entities)
    rules = (
        Constraint("not_sharing", "role: Manager", mode=Mode.HARD),
        Constraint("keep_together", "each group"),
        Constraint("own_rooms", "each group"),
    )
    return Company(Problem(tuple(rooms), tuple(entities), with_yielded(rooms, entities, rules)), hidden)


def roomy(shape: Shape, seed: int = 0) -> Company:
    """Occupied, with some teams on floors that are not needed. The hidden plan gives those up."""
    made = company(shape, seed)
    rng, today, problem = random.Random(seed), dict(made.hidden), made.problem
    first = [e for e in problem.entities if problem.room[today[e.id]].storey == problem.rooms[0].storey]
    floor_of = {team: rng.randrange(shape.spare_floors + 1) for team in sorted({e.group for e in first})}
    for entity in first:
        if floor_of[entity.group] < shape.spare_floors:
            today[entity.id] = f"X{floor_of[entity.group]}-{today[entity.id]}"
    return made.occupied(today).with_rules(Constraint("vacate", "each floor"))


def with_neighbours(problem: Problem, seed: int = 0) -> Problem:
    """Each team should be within the usual distance of two others."""
    rng, teams = random.Random(seed), sorted({entity.group for entity in problem.entities})
    pairs = ((team, other) for team in teams for other in rng.sample([t for t in teams if t != team], 2))
    rules = tuple(Constraint("within", f"group: {team}", (f"group: {other}",)) for team, other in pairs)
    return replace(problem, constraints=problem.constraints + rules)


def with_three_days(problem: Problem, seed: int = 0) -> Problem:
    rng = random.Random(seed)
    return replace(
        problem, entities=tuple(replace(e, days=tuple(rng.sample(WEEKDAYS, 3))) for e in problem.entities)
    )


SHAPES = {
    "small teams": Shape(1000, team_sizes=(3, 7), room_sizes=(1, 2, 3, 4)),
    "large teams": Shape(1000, team_sizes=(30, 90)),
    "teams over a floor": Shape(1000, team_sizes=(20, 220), on_a_floor=80),
    "open plan": Shape(2000, team_sizes=(10, 60), room_sizes=(8, 16, 24, 40), on_a_floor=250),
    "no spare desk": Shape(1000, spare=0),
    "loose": Shape(1000, spare=0.3),
    "many sizes": Shape(1000, sizes=(4.5, 6, 7.5, 9, 10, 11.5)),
    "too small": Shape(1000, spare=0.02, squeeze=0.15),
}
