"""A plan in the planner's own figures. Every page and export takes them from here, so that they agree."""

from dataclasses import dataclass
from typing import NamedTuple

from osa.analysis.moves import people_moving
from osa.analysis.outcomes import rule_of
from osa.model import Floor, Plan
from osa.planning.occupancy import daily, peak
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.rules.shapes import FIT_TOLERANCE, Measure

_COUNTED_APART = ("stay", "choice")
"""Moves and choices have figures of their own, and are not counted again as broken rules."""


class Figure(NamedTuple):
    label: str
    value: str
    note: str
    """What it is measured from."""


@dataclass(frozen=True)
class Figures:
    teams: int
    teams_on_one_floor: int
    overfull_rooms: tuple[str, ...]
    """Those with too little area or too few desks, on any day."""
    desks_free: float | None
    """On the busiest day. None where no room's seats are known."""
    people_moving: float | None
    """From today's rooms, without newcomers. None where nobody has a room today."""
    rules_broken: int
    unavoidable: float
    """The part of the penalty that every plan pays: spare area, or a shortage of it."""
    avoidable: float
    """The rest of the penalty."""

    def headline(self) -> list[Figure]:
        """Those that apply, in the order to show them."""
        figures = []
        if self.teams:
            together = f"{self.teams_on_one_floor:,} of {self.teams:,}"
            figures.append(
                Figure("Teams on one floor", together, "Groups whose members are all on one floor.")
            )
        overfull = f"{len(self.overfull_rooms):,}"
        figures.append(Figure("Rooms over-full", overfull, "Rooms with too little area or too few desks."))
        if self.desks_free is not None:
            note = "Empty desks in available rooms, on the busiest day."
            figures.append(Figure("Desks free", f"{self.desks_free:,.0f}", note))
        if self.people_moving is not None:
            note = "Counted from today's rooms. Newcomers are not counted."
            figures.append(Figure("People who move", f"{self.people_moving:,.0f}", note))
        note = "A rule about many counts once. Moves and choices are not counted."
        return [*figures, Figure("Rules broken", f"{self.rules_broken:,}", note)]


def figures(problem: Problem, plan: Plan, score: Score) -> Figures:
    floors: dict[str, set[Floor]] = {}
    for team, members in problem.catalogue.entities.values("group").items():
        floors[team] = {problem.room[plan[e]].storey for e in members if plan.get(e) in problem.room}
    counted = (v for v in score.violations if v.hard or v.constraint.kind not in _COUNTED_APART)
    least = unavoidable(problem)
    return Figures(
        teams=len(floors),
        teams_on_one_floor=sum(len(used) == 1 for used in floors.values()),
        overfull_rooms=tuple(room.id for room in problem.open_rooms if is_overfull(problem, score, room.id)),
        desks_free=_desks_free(problem, score),
        people_moving=people_moving(problem, problem.today, plan) if problem.today else None,
        rules_broken=len({rule_of(problem, violation.constraint) for violation in counted}),
        unavoidable=least,
        avoidable=max(0.0, round(score.penalty - least, 6)),
    )


def is_overfull(problem: Problem, score: Score, id: str) -> bool:
    room, people = problem.room[id], peak(problem, Measure.PEOPLE, score.occupants[id])
    return score.used[id] > room.area + FIT_TOLERANCE or 0 < room.seats < people - FIT_TOLERANCE


def unavoidable(problem: Problem) -> float:
    area = sum(room.area for room in problem.open_rooms)
    spare = [area - needed for needed in daily(problem, Measure.SIZE, problem.entity)]
    return sum(max(problem.weight(UNDERUSE) * s, -problem.weight(OVERUSE) * s) for s in spare) / len(spare)


def _desks_free(problem: Problem, score: Score) -> float | None:
    rooms = [room for room in problem.open_rooms if room.seats]
    free = [
        [max(0.0, room.seats - n) for n in daily(problem, Measure.PEOPLE, score.occupants[room.id])]
        for room in rooms
    ]
    return min(map(sum, zip(*free, strict=True)), default=None)
