"""Where a set of people is."""

from collections import defaultdict
from collections.abc import Iterable

from osa.model import Floor, Plan
from osa.planning.problem import Problem


def people_by_floor(problem: Problem, plan: Plan, members: Iterable[str]) -> dict[Floor, float]:
    """The floor with most of them first. Those without a room are left out."""
    floors: defaultdict[Floor, float] = defaultdict(float)
    for id in members:
        if room := problem.room.get(plan.get(id, "")):
            floors[room.storey] += problem.entity[id].people
    return dict(sorted(floors.items(), key=lambda item: -item[1]))
