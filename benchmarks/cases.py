"""The problems that the solver is measured on."""

import csv
import os
import random
from dataclasses import dataclass, replace
from pathlib import Path

import osa
from osa import Constraint, Entity, Mode, Problem, Room, Settings

INSTANCES = Path(os.environ.get("OSA_INSTANCES", Path(__file__).parents[2] / "shared" / "benchmarks"))
CHANGES = {
    "allocation hard": Settings({"allocation": Mode.HARD}),
    "not_sharing soft": Settings({"not_sharing": Mode.SOFT}),
    "group_by 30": Settings(weights={"group_by": 30}),
    "overuse 6": Settings(weights={"overuse": 6}),
}
"""What a planner might change in nott1 before solving again."""


@dataclass(frozen=True)
class Case:
    name: str
    problem: Problem
    reference: float
    """The best penalty known beforehand."""
    paper: str = ""


def known() -> list[Case]:
    cases = []
    with (INSTANCES / "known.csv").open() as file:
        for row in csv.DictReader(file):
            hard = row["hard"].split()
            settings = Settings(dict.fromkeys(hard, Mode.HARD), {"group_by": float(row["group_by_weight"])})
            name = "+".join([Path(row["file"]).stem, *hard])
            problem = settings.apply(osa.read(INSTANCES / row["file"]))
            cases.append(Case(name, problem, float(row["prototype_result"]), row["paper_result"]))
    return cases


def campuses() -> list[Case]:
    (nott1,) = (case for case in known() if case.name == "nott1")
    return [copies(nott1, 10), copies(nott1, 32), made_up_campus(16)]


def copies(case: Case, count: int) -> Case:
    """Disjoint copies as one problem, shuffled so that the order gives nothing away."""
    rooms, entities, constraints = [], [], []
    for building in map(str, range(count)):

        def own(*ids: str, building: str = building) -> tuple[str, ...]:
            return tuple(f"{building}/{id}" for id in ids)

        problem = case.problem
        rooms += [
            replace(r, id=own(r.id)[0], building=building, adjacent=own(*r.adjacent)) for r in problem.rooms
        ]
        entities += [replace(e, id=own(e.id)[0]) for e in problem.entities]
        constraints += [
            replace(c, subject=own(c.subject)[0], targets=own(*c.targets)) for c in problem.constraints
        ]
    return Case(f"{case.name}x{count}", _shuffled(rooms, entities, constraints), count * case.reference)


def made_up_campus(buildings: int, seed: int = 0) -> Case:
    """Buildings of different heights, lengths and room sizes, with teams that span them.

    The rooms are drawn round a hidden plan, a little too large or small. Its penalty is the reference.
    """
    rng = random.Random(seed)
    rooms, entities, hidden = [], [], {}
    for building in range(buildings):
        sizes = rng.sample([6, 7.5, 9, 10, 12, 13.5, 15, 18, 20, 24], 5)
        length, private_share = rng.randint(15, 60), rng.uniform(0.3, 0.8)
        for floor in range(rng.randint(2, 6)):
            for door in range(length):
                id = f"B{building}/{floor}.{door}"
                count = 1 if rng.random() < private_share else rng.randint(2, 5)
                inside = [Entity(f"{id}#{seat}", rng.choice(sizes)) for seat in range(count)]
                area = round(sum(entity.size for entity in inside) * rng.uniform(0.95, 1.1), 1)
                next_door = (f"B{building}/{floor}.{door - 1}",) if door else ()
                rooms.append(Room(id, area, str(floor), f"B{building}", adjacent=next_door))
                entities += inside
                hidden |= dict.fromkeys((entity.id for entity in inside), id)

    constraints, ids = [], list(hidden)
    for before, entity, after in zip(ids, ids[1:], ids[2:], strict=False):
        if hidden[before] != hidden[entity] != hidden[after] and rng.random() < 0.7:
            constraints.append(Constraint("not_sharing", entity, mode=Mode.HARD))
        if rng.random() < 0.2:
            constraints.append(
                Constraint(
                    "same_room" if hidden[before] == hidden[entity] else "adjacency", entity, (before,)
                )
            )
        if rng.random() < 0.15:
            constraints.append(Constraint("allocation", entity, (hidden[entity],)))
        if rng.random() < 0.05:
            constraints.append(Constraint("away_from", entity, (rng.choice(ids),)))
    start = 0
    while start < len(ids):
        head, *members = ids[start : (start := start + rng.randint(5, 25))]
        # Up to three of each team are tied to somewhere else on the campus.
        members += rng.sample(ids, rng.randint(0, 3))
        constraints += [Constraint("group_by", member, (head,)) for member in members if rng.random() < 0.7]
    problem = _shuffled(rooms, entities, constraints)
    return Case(f"campus{buildings}", problem, osa.score(problem, hidden).penalty)


def _shuffled(rooms: list[Room], entities: list[Entity], constraints: list[Constraint]) -> Problem:
    rng = random.Random(0)
    return Problem(*(tuple(rng.sample(items, len(items))) for items in (rooms, entities, constraints)))
