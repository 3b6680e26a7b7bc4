"""What a planner would do about too little room: add desks, or reopen space."""

import heapq
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from osa.model import Room, Unit
from osa.model.order import natural
from osa.planning.occupancy import peak
from osa.planning.problem import Problem
from osa.planning.result import Explanation
from osa.planning.scorer import score
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import FIT_TOLERANCE, Measure
from osa.wording.naming import room_called, rooms_called
from osa.wording.words import counted, listing

_STEPS = 2_000
"""How finely what is short is divided, in looking for the smallest space that covers it."""


@dataclass(frozen=True)
class WayOut:
    """A change to the estate that ends a shortage. Other hard rules may still stand in a plan's way."""

    label: str
    """For a button: 'Add 4 desks'."""
    message: str
    seats: Mapping[str, float] = field(default_factory=dict)
    """The new number of desks of some rooms."""
    reopen: tuple[str, ...] = ()
    """Closed rooms to make available."""
    keep: tuple[Constraint, ...] = ()
    """Hard `vacate` rules to switch off."""
    soften: tuple[Constraint, ...] = ()
    """Hard rules to make soft. Only the way out of a conflict has any."""

    def apply(self, problem: Problem) -> Problem:
        def changed(room: Room) -> Room:
            seats = self.seats.get(room.id, room.seats)
            area = seats if problem.unit is Unit.DESKS and room.id in self.seats else room.area
            return replace(room, seats=seats, area=area, available=room.available or room.id in self.reopen)

        modes = {rule.id: Mode.OFF for rule in self.keep} | {rule.id: Mode.SOFT for rule in self.soften}
        constraints = (replace(c, mode=modes[c.id]) if c.id in modes else c for c in problem.constraints)
        return replace(problem, rooms=tuple(map(changed, problem.rooms)), constraints=tuple(constraints))


class Space(NamedTuple):
    """Rooms that come back together: a closed one, or those that a rule leaves empty."""

    rooms: tuple[Room, ...]
    rule: Constraint | None = None

    @property
    def area(self) -> float:
        return sum(room.area for room in self.rooms)


def with_desks(problem: Problem, explanation: Explanation) -> WayOut | None:
    """A conflict's way out, with desks added where it would soften `seats`. None where it would not.

    Soft seats cost the same however many stand, so a later solve could crowd everyone into one room.
    """
    if explanation.witness is None:
        return None
    scored = score(problem, explanation.witness)
    short = [v.constraint for v in scored.violations if v.hard and _limits_seats(v.constraint)]
    if not short:
        return None
    seats = {c.subject: math.ceil(peak(problem, Measure.PEOPLE, scored.occupants[c.subject])) for c in short}
    others = tuple(rule for rule in explanation.soften if not _limits_seats(rule))
    return replace(more_desks(problem, seats), soften=others)


def spread_desks(problem: Problem, rooms: Sequence[Room], count: int, area_each: float) -> WayOut:
    """Each desk goes where it leaves most area for a person, or in a plan by desks crowds a room least."""
    seats = {room.id: room.seats for room in rooms}
    tightness = [(-room.area / (room.seats + 1), number) for number, room in enumerate(rooms)]
    heapq.heapify(tightness)
    cramped = 0
    for _ in range(count):
        room = rooms[number := tightness[0][1]]
        seats[room.id] += 1
        cramped += seats[room.id] * area_each > room.area + FIT_TOLERANCE
        heapq.heapreplace(tightness, (-room.area / (seats[room.id] + 1), number))
    way = more_desks(problem, {room.id: seats[room.id] for room in rooms if seats[room.id] > room.seats})
    if problem.unit is Unit.DESKS:
        return way
    each = f"{problem.unit.show(area_each)} a person"
    note = (
        f"No room has area for {cramped:,} of them, at {each}." if cramped else f"That still leaves {each}."
    )
    return replace(way, message=f"{way.message} {note}")


def more_desks(problem: Problem, seats: Mapping[str, float]) -> WayOut:
    added = {id: math.ceil(seats[id] - problem.room[id].seats) for id in sorted(seats, key=natural)}
    label = f"Add {counted(sum(added.values()), 'desk')}"
    if len(added) == 1:
        return WayOut(label, f"{label} to {room_called(*added)}.", seats)
    if set(added.values()) == {1}:
        return WayOut(label, f"{label}: one each in {listing([room_called(id) for id in added])}.", seats)
    most_first = sorted(added, key=lambda id: -added[id])
    shares = [f"{added[id]:,} in {room_called(id)}" for id in most_first]
    if len(shares) > 5:
        shares[4:] = [f"the rest in {len(shares) - 4:,} other rooms"]
    return WayOut(label, f"{label}: {listing(shares)}.", seats)


def smallest_reopening(problem: Problem, gains: Sequence[tuple[Space, float]], short: float) -> WayOut | None:
    """Of spaces that each bring so much of what is short, those with the least area that bring enough."""
    step = 1.0 if short <= _STEPS and all(gain % 1 == 0 for _, gain in gains) else short / _STEPS
    needed = math.ceil(short / step - 1e-9)
    sizes = [min(needed, math.floor(gain / step + 1e-9)) for _, gain in gains]
    least = np.where(np.arange(needed + 1), np.inf, 0.0)
    taken = []
    for (space, _), size in zip(gains, sizes, strict=True):
        with_it = least[(np.arange(needed + 1) - size).clip(0)] + space.area
        taken.append(with_it < least)
        least = np.minimum(least, with_it)
    if least[needed] == np.inf:
        # Rounding each space down must not lose a way out that takes them all.
        is_enough = sum(gain for _, gain in gains) >= short - FIT_TOLERANCE
        return _reopening(problem, [space for space, gain in gains if gain]) if is_enough else None
    chosen: list[Space] = []
    for number in reversed(range(len(gains))):
        if taken[number][needed]:
            chosen.insert(0, gains[number][0])
            needed = max(0, needed - sizes[number])
    return _reopening(problem, chosen)


def _limits_seats(rule: Constraint) -> bool:
    return kind_of(rule.kind).shaping.measure is Measure.PEOPLE


def _reopening(problem: Problem, spaces: Sequence[Space]) -> WayOut:
    rooms = [room for space in spaces for room in space.rooms]
    names = [rooms_called(problem, rule.subject if rule else part[0].id).whole for part, rule in spaces]
    brings = [] if problem.unit is Unit.DESKS else [problem.unit.show(sum(room.area for room in rooms))]
    if desks := round(sum(room.seats for room in rooms)):
        brings.append(counted(desks, "desk"))
    verb = "Keep" if all(space.rule for space in spaces) else "Reopen"
    return WayOut(
        f"{verb} {names[0] if len(names) == 1 else counted(len(rooms), 'room')}",
        f"{verb} {listing(names)}, with {listing(brings)}: the smallest space that is enough.",
        reopen=tuple(room.id for room in rooms if not room.available),
        keep=tuple(space.rule for space in spaces if space.rule),
    )
