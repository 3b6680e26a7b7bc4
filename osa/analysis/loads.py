"""How full a room or a floor is, by area and by desks, on one day or on its busiest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from osa.analysis.supply import Supply
from osa.model import Floor, Room, Unit
from osa.planning.occupancy import daily
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.shapes import FIT_TOLERANCE, Measure
from osa.wording.words import headcount


@dataclass(frozen=True)
class Load:
    room: Room
    used: float
    people: float
    peak_day: str = ""
    """The day that these figures are of, where none was asked for and the days differ."""

    @property
    def desks_short(self) -> float:
        short = self.people - self.room.seats
        return round(short, 3) if self.room.seats and short > FIT_TOLERANCE else 0.0

    @property
    def is_over(self) -> bool:
        return self.used > self.room.area + FIT_TOLERANCE or self.desks_short > 0

    @property
    def share(self) -> float:
        """1 is exactly full. It is that of the area, unless the desks run out and their share is larger."""
        area = self.room.area
        by_area = 1.0 if abs(self.used - area) <= FIT_TOLERANCE else self.used / area if area else math.inf
        return max(by_area, self.people / self.room.seats) if self.desks_short else by_area


def load_of(problem: Problem, room: Room, inside: Sequence[str], day: str | None = None) -> Load:
    used, people = (daily(problem, measure, inside) for measure in (Measure.SIZE, Measure.PEOPLE))
    if day and problem.has_days:
        return Load(room, used[problem.days.index(day)], people[problem.days.index(day)])
    peak_day = problem.days[used.index(max(used))] if min(used) < max(used) else ""
    return Load(room, max(used), max(people), peak_day)


def floor_load(problem: Problem, score: Score, floor: Floor, day: str | None = None) -> tuple[float, float]:
    """The area used in a floor's open rooms, and the area there that people may use."""
    rooms = [room for room in problem.floors[floor] if room.available]
    used = daily(problem, Measure.SIZE, (e for room in rooms for e in score.occupants[room.id]))
    offered = sum(map(Supply(problem).area_in, rooms))
    return used[problem.days.index(day)] if day and problem.has_days else max(used), offered


def describe(problem: Problem, load: Load) -> str:
    """'14 m² used of 16 m²: 2 m² spare', or '5 people at 4 desks on Tue: 1 short'."""
    room, show = load.room, problem.unit.show
    when = f" on {load.peak_day}" if load.peak_day else ""
    people = headcount(load.people)
    if problem.unit is Unit.DESKS:
        free = room.area - load.used
        rest = "exactly full" if load.share == 1 else f"{abs(free):,g} {'free' if free > 0 else 'short'}"
        return f"{people} at {show(room.area)}{when}: {rest}"
    spare = room.area - load.used
    rest = f"{show(abs(spare))} {'spare' if spare > 0 else 'over'}"
    area = f"{show(load.used)} used of {show(room.area)}{when}"
    area += f": {'exactly full' if abs(spare) <= FIT_TOLERANCE else rest}"
    if not room.seats:
        return area
    desks = f"{people} at {Unit.DESKS.show(room.seats)}"
    return f"{desks}: {load.desks_short:,g} short. {area}" if load.desks_short else f"{area}. {desks}"
