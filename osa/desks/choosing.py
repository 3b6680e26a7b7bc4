"""A desk for everyone in the room that the plan gives them."""

from osa.model import DeskPlan, Plan
from osa.model.order import natural
from osa.planning.problem import Problem


def choose_desks(problem: Problem, plan: Plan, kept: DeskPlan | None = None) -> DeskPlan:
    """Whoever `kept` gives a desk in their room keeps it. Anyone for whom none is left is absent."""
    chosen: dict[str, str] = {}
    free = {
        room: sorted((desk.id for desk in desks if desk.available), key=natural)
        for room, desks in problem.desks_in.items()
    }
    pins = problem.pinned_desks
    for wishes in (pins, kept or {}, problem.desks_today):
        for id, desk in wishes.items():
            if id not in chosen and isinstance(desk, str) and desk in free.get(plan.get(id, ""), ()):
                chosen[id] = desk
                free[plan[id]].remove(desk)
    for id in sorted(plan.keys() - chosen.keys(), key=lambda id: (problem.entity[id].group, id)):
        if problem.entity[id].people and free.get(plan[id]):
            chosen[id] = free[plan[id]].pop(0)
    return {id: chosen[id] for id in plan if id in chosen}
