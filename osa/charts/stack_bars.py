"""What a stack plan shows, whether it is printed or dragged in."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from osa.charts.order import floors_in_order
from osa.model import Entity, Floor, Plan
from osa.model.order import natural
from osa.planning.problem import Problem
from osa.rules.shapes import FIT_TOLERANCE


class Bar(NamedTuple):
    floor: Floor
    plan: str
    areas: Mapping[str, float]
    """By branch, in the order of the tree, on the floor's busiest day."""
    available: float

    @property
    def used(self) -> float:
        return sum(self.areas.values())

    @property
    def length(self) -> float:
        return max(self.used, self.available)

    @property
    def is_over(self) -> bool:
        return self.used > self.available + FIT_TOLERANCE


def stacked_floors(problem: Problem, floors: Collection[Floor] | None) -> list[Floor]:
    """Building by building, top floor first."""
    shown = [floor for floor in reversed(floors_in_order(problem)) if floors is None or floor in floors]
    return sorted(shown, key=lambda floor: natural(floor.building))


def stack_bars(problem: Problem, plans: Mapping[str, Plan], floors: Sequence[Floor], level: int) -> list[Bar]:
    """For each floor, a bar a plan."""
    on_floor = {label: _entities_by_floor(problem, plan) for label, plan in plans.items()}
    paths = problem.organisation.paths
    rank = {name: place for place, name in enumerate(("", *problem.organisation.branches[level]))}

    def areas(entities: Sequence[Entity], day: str) -> dict[str, float]:
        found: dict[str, float] = defaultdict(float)
        for entity in (each for each in entities if each.is_in(day)):
            found[paths[entity.id][level]] += entity.size
        return {name: found[name] for name in sorted(found, key=rank.__getitem__)}

    def bar(floor: Floor, label: str) -> Bar:
        days = (areas(on_floor[label][floor], day) for day in problem.days)
        available = sum(room.area for room in problem.floors[floor] if room.available)
        return Bar(floor, label, max(days, key=lambda each: sum(each.values())), available)

    return [bar(floor, label) for floor in floors for label in plans]


def _entities_by_floor(problem: Problem, plan: Plan) -> Mapping[Floor, list[Entity]]:
    by_floor = defaultdict(list)
    for entity in problem.entities:
        if room := problem.room.get(plan.get(entity.id, "")):
            by_floor[room.storey].append(entity)
    return by_floor
