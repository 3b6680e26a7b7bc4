"""What a plan of desks fails at, whoever made it. It takes nothing on trust from the chooser."""

from collections.abc import Iterator, Mapping

from osa.desks.wishes import wishes
from osa.model import WEEKDAYS, DeskPlan, Plan
from osa.model.entities import DAY_NAMES
from osa.planning.problem import Problem
from osa.rules.kind import Refers
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint
from osa.wording.desks import desk_text
from osa.wording.naming import names, room_called, who
from osa.wording.sentences import wish
from osa.wording.words import listing

_MOST_TOLD = 3


def desk_faults(problem: Problem, plan: Plan, desks: DeskPlan) -> list[str]:
    """A sentence for each. What the rooms already break is the scorer's to tell."""
    weeks = {id: problem.entity[id].desk_by_day(desks[id]) for id in plan if id in desks}
    return [*_deskless(problem, plan, weeks), *_clashes(problem, weeks), *_unmet(problem, plan, desks)]


def in_brief(faults: list[str]) -> str:
    """For a place that has room for a few."""
    rest = len(faults) - _MOST_TOLD
    more = [f"The report lists {rest:,} more about desks."] if rest > 0 else []
    return " ".join(faults[:_MOST_TOLD] + more)


def _deskless(problem: Problem, plan: Plan, weeks: Mapping[str, Mapping[str, str]]) -> Iterator[str]:
    usable = {(desk.room, desk.id) for desk in problem.desks if desk.available}
    by_room: dict[str, list[str]] = {}
    for id, room in plan.items():
        entity, week = problem.entity[id], weeks.get(id, {})
        has_desk = all((room, week.get(day)) in usable for day in entity.days or WEEKDAYS)
        if entity.people and room in problem.desks_in and not has_desk:
            by_room.setdefault(room, []).append(id)
    for room, ids in by_room.items():
        yield f"There is no desk for {listing(names(problem, ids))} in {room_called(room)}."


def _clashes(problem: Problem, weeks: Mapping[str, Mapping[str, str]]) -> Iterator[str]:
    sitting: dict[tuple[str, str], list[str]] = {}
    for id, week in weeks.items():
        for day, desk in week.items():
            sitting.setdefault((desk, day), []).append(id)
    days: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for (desk, day), together in sitting.items():
        if len(together) > 1:
            days.setdefault((desk, tuple(together)), []).append(DAY_NAMES[day])
    for (desk, ids), its in days.items():
        when = "" if len(its) == len(WEEKDAYS) else f" on {listing(its)}"
        yield f"Desk {desk} is given to {listing([who(problem, id) for id in ids])}{when}."


def _unmet(problem: Problem, plan: Plan, desks: DeskPlan) -> Iterator[str]:
    for id, asked in wishes(problem, plan).items():
        at = set(problem.entity[id].desk_by_day(desks[id]).values()) if id in desks else set()
        for member in dict.fromkeys(each.member for each in asked if not at <= each.desks):
            yield f"{_asked(problem, member)}, but is at desk {desk_text(desks[id])}."


def _asked(problem: Problem, member: Constraint) -> str:
    if kind_of(member.kind).target is Refers.FEATURES:
        return f"{who(problem, member.subject)} needs a desk with {listing(member.targets)}"
    return wish(problem, member).removesuffix(".")
