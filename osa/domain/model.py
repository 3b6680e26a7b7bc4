"""The things a planner talks about. Ids are text. Areas are in m², or in desks: see `Unit`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, TypeAlias

Plan: TypeAlias = Mapping[str, str]
"""Entity id to room id."""

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


class Mode(StrEnum):
    HARD = "hard"
    SOFT = "soft"
    OFF = "off"


class Unit(StrEnum):
    """The unit that areas are shown in."""

    SQUARE_METRES = "m²"
    SQUARE_FEET = "sq ft"
    DESKS = "desks"
    """A plan by desks: a room's area is its seats, and an entity's size is its people."""

    @property
    def square_metres(self) -> float:
        return 0.09290304 if self is Unit.SQUARE_FEET else 1.0

    def of(self, area: float) -> float:
        """An area in m², expressed in this unit."""
        return area / self.square_metres

    def show(self, area: float) -> str:
        number = f"{self.of(area):,.2f}".rstrip("0").removesuffix(".")
        return "1 desk" if self is Unit.DESKS and number == "1" else f"{number} {self}"


class Floor(NamedTuple):
    building: str
    name: str

    @property
    def label(self) -> str:
        """'floor 2', 'Level 2 of North', 'North', or nothing where the rooms name neither."""
        says_floor = any(word in self.name.casefold() for word in ("floor", "level", "storey"))
        name = self.name if says_floor or not self.name else f"floor {self.name}"
        return " of ".join(part for part in (name, self.building) if part)


@dataclass(frozen=True)
class Room:
    id: str
    area: float
    floor: str = ""
    building: str = ""
    name: str = ""
    adjacent: tuple[str, ...] = ()
    nearby: tuple[str, ...] = ()
    type: str = ""
    features: tuple[str, ...] = ()
    seats: float = 0
    """0 means not recorded."""
    available: bool = True
    x: float | None = None
    y: float | None = None
    cost: float = 0
    """For a year, in any currency. 0 means not recorded."""
    floor_area: float = field(default=0, compare=False)
    """In a plan by desks, the m² that the files record."""
    columns: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The cells of its row by the planner's own headers, for rules to name it by."""

    @property
    def storey(self) -> Floor:
        """The floor together with its building."""
        return Floor(self.building, self.floor)


@dataclass(frozen=True)
class Entity:
    id: str
    size: float
    name: str = ""
    group: str = ""
    head: str = ""
    role: str = ""
    people: float = 1
    needs: tuple[str, ...] = ()
    current_room: str = ""
    days: tuple[str, ...] = ()
    """Those of `WEEKDAYS` on which it is in. None means all five."""
    choices: tuple[str, ...] = ()
    """Rooms, best first."""
    part_of: str = ""
    """The id of the row that it was split from."""
    columns: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The cells of its row by the planner's own headers, for rules to name it by."""

    @property
    def label(self) -> str:
        return self.name or self.id

    def is_in(self, day: str) -> bool:
        return not self.days or day in self.days

    def split_up(self) -> tuple["Entity", ...]:
        """A member for each of its people, `Sales#1` onwards, who may go to different rooms."""
        count = math.ceil(self.people)
        if count < 2:
            return (self,)
        member = replace(
            self, size=self.size / count, people=self.people / count, group=self.group or self.label
        )
        return tuple(
            replace(member, id=f"{self.id}#{n}", name=self.name and f"{self.name}#{n}", part_of=self.id)
            for n in range(1, count + 1)
        )


class Distance(NamedTuple):
    """A row of the distances table. Each end is a room's id, `floor: North/2` or `building: North`."""

    origin: str
    destination: str
    metres: float


class ConstraintKey(NamedTuple):
    """What a constraint asks for. It outlasts edits and newer files, and repeats share it."""

    kind: str
    subject: str
    targets: tuple[str, ...]


@dataclass(frozen=True)
class Constraint:
    """A rule as it was written. Its subject and targets are ids, or name sets: see `Catalogue`."""

    kind: str
    subject: str
    targets: tuple[str, ...] = ()
    mode: Mode = Mode.SOFT
    weight: float | None = None
    """None takes the weight of the kind."""
    limit: float | None = None
    """The metres that `within` allows. None takes the usual."""
    of: "Constraint | None" = field(default=None, repr=False)
    """Where this is what a rule about many asks of one of them, that rule."""

    @property
    def rule(self) -> "Constraint":
        return self.of or self

    @property
    def key(self) -> ConstraintKey:
        return ConstraintKey(self.kind, self.subject, self.targets)
