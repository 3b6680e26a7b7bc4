"""What the parts of an aim have in common: the office as it is, and the form of their advice."""

import math
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from osa.files.building.reading import Reading
from osa.model import Room
from osa.planning.distances import Distances
from osa.rules.catalogue import Catalogue
from osa.rules.rule import Constraint
from osa.rules.selectors import says_except

_MOST_NAMED = 40
"""Rooms that a rule lists one by one, before it names them by their seats instead."""


class Advice(NamedTuple):
    key: str
    sentence: str
    rules: Sequence[Constraint]
    advised: bool = True


class Office:
    def __init__(self, reading: Reading, kept_empty: Collection[str]) -> None:
        problem = reading.problem
        self.catalogue = problem.catalogue if problem else Catalogue(reading.rooms, reading.entities)
        self.levels = problem.levels if problem else ()
        self._distances = problem.distances if problem else ()
        self.entities = reading.entities
        self.open_rooms = [room for room in reading.rooms if room.available]
        self.workplaces = [room for room in self.open_rooms if room.id not in kept_empty]

    @cached_property
    def today(self) -> Mapping[str, Room]:
        """By entity. Newcomers are absent."""
        room = self.catalogue.room
        return {e.id: room[e.current_room] for e in self.entities if e.current_room in room}

    @cached_property
    def teams(self) -> Mapping[str, list[str]]:
        return self.catalogue.entities.values("group")

    @cached_property
    def metres(self) -> Distances:
        return Distances(self.catalogue, self._distances)

    def rooms_today(self, ids: Collection[str]) -> Counter[str]:
        return Counter(self.today[id].id for id in ids if id in self.today)

    def holds(self, room: Room) -> float:
        """About how many people."""
        return room.seats or (room.area / self._area_each if self._area_each else 0.0)

    @cached_property
    def _area_each(self) -> float:
        return fmean([entity.size / entity.people for entity in self.entities if entity.people] or [0])

    def names(self, rooms: Sequence[Room], seats: int) -> tuple[str, ...]:
        """By type where that names no others, so that the rule outlasts a newer list of rooms.

        `seats`: what most of them have, to name them by where they are too many to list.
        """
        register, ids = self.catalogue.rooms, {room.id for room in rooms}
        types = {
            f"type: {type}": these
            for type, these in register.values("type").items()
            if ids.issuperset(these) and is_spellable(type)
        }
        named = {id for these in types.values() for id in these}
        rest = [room for room in rooms if room.id not in named]
        alike = {room.id for room in self.open_rooms if room.seats == seats}
        if len(rest) > _MOST_NAMED and set() < alike <= ids.intersection(
            register.values("seats").get(str(seats), ())
        ):
            return (*types, f"seats: {seats}", *(room.id for room in rest if room.seats != seats))
        return (*types, *(room.id for room in rest))


def is_spellable(value: str) -> bool:
    """Whether it can stand in a list of names."""
    return not re.search(r"[;|\n]", value) and not says_except(value)


def round_weight(most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is no more than this."""
    power = math.floor(math.log10(most))
    return max(weight for digit in (1, 2, 5) if (weight := float(f"{digit}e{power}")) <= most * (1 + 1e-9))
