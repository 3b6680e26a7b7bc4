"""The things a planner talks about. Ids are text and every area is in m²."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

Plan: TypeAlias = Mapping[str, str]
"""Entity id to room id."""


class Mode(StrEnum):
    HARD = "hard"
    SOFT = "soft"
    OFF = "off"


class Unit(StrEnum):
    """The unit that areas are shown in."""

    SQUARE_METRES = "m²"
    SQUARE_FEET = "sq ft"

    @property
    def square_metres(self) -> float:
        return 0.09290304 if self is Unit.SQUARE_FEET else 1.0

    def of(self, area: float) -> float:
        """An area in m², expressed in this unit."""
        return area / self.square_metres

    def show(self, area: float) -> str:
        return f"{self.of(area):,.2f}".rstrip("0").removesuffix(".") + f" {self}"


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

    @property
    def label(self) -> str:
        return self.name or self.id


class ConstraintKey(NamedTuple):
    """What a constraint asks for. It outlasts edits and newer files, and repeats share it."""

    kind: str
    subject: str
    targets: tuple[str, ...]


@dataclass(frozen=True)
class Constraint:
    kind: str
    subject: str
    targets: tuple[str, ...] = ()
    mode: Mode = Mode.SOFT
    weight: float | None = None
    """None takes the weight of the kind."""

    @property
    def key(self) -> ConstraintKey:
        return ConstraintKey(self.kind, self.subject, self.targets)
