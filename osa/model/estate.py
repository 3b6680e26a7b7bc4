"""Rooms, their desks, floors and the distances between them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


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
    level: float | None = field(default=None, repr=False)
    """How high its floor is, in storeys. Where this is None, the floor's name tells."""

    @property
    def storey(self) -> Floor:
        """The floor together with its building."""
        return Floor(self.building, self.floor)


@dataclass(frozen=True)
class Desk:
    """One of a room's seats."""

    id: str
    room: str
    type: str = ""
    features: tuple[str, ...] = ()
    available: bool = True
    x: float | None = None
    y: float | None = None
    """In the frame of its floor's rooms."""
    columns: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The cells of its row by the planner's own headers."""


class Distance(NamedTuple):
    """A row of the distances table. Each end is a room's id, `floor: North/2` or `building: North`."""

    origin: str
    destination: str
    metres: float
