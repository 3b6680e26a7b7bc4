"""What was found in the drawings, and how it fits the room list."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from osa.model import Floor, Room
from osa.model.drawing import FloorPlan, Line, Picture, Point


class Basis(Enum):
    """Where a scale comes from."""

    PLANNER = auto()
    FILE = auto()
    LIST = auto()
    LABELS = auto()
    USUAL_UNIT = auto()
    """The unit that gives rooms of a usual size, where the file states none or a wrong one."""
    GUESS = auto()
    """Good enough to draw by and for rough distances, but not for areas."""


class Scale(NamedTuple):
    metres: float
    """To one unit of the drawing."""
    basis: Basis


class Space(NamedTuple):
    """A numbered room of a drawing, in the drawing's own units."""

    number: str
    at: Point
    outline: Line = ()
    """Empty where it has only a label. A hole, or another part of the room, is joined to it by a slit."""
    size: float = 0
    """The area of its outline."""
    name: str = ""
    type: str = ""
    stated_area: float = 0
    """In m², where its label or the model gives one."""

    def area(self, scale: Scale) -> float:
        """In m². A stated area wins, since it may allow for a sloping roof, unless it is absurd."""
        drawn = self.size * scale.metres**2
        is_stated = self.stated_area and (not drawn or drawn / 5 < self.stated_area < drawn * 1.5)
        return round(self.stated_area if is_stated else drawn, 2)


@dataclass(frozen=True, eq=False)
class View:
    """One floor of a drawing: a sheet, or a part of one on which floors stand side by side."""

    sheet: int
    part: int
    floor: Floor
    """As far as the drawing tells."""
    spaces: tuple[Space, ...]
    backdrop: tuple[Line, ...]
    picture: Picture | None
    bounds: tuple[float, float, float, float]
    """Left, bottom, right and top."""
    layer: str
    """That of most of its rooms' outlines."""
    layers: Mapping[str, int]
    """Those that could be, likeliest first, with their numbers of outlines."""

    @property
    def key(self) -> str:
        return f"{self.sheet}.{self.part}"

    def shows(self, point: Point) -> bool:
        left, bottom, right, top = self.bounds
        return left <= point[0] <= right and bottom <= point[1] <= top


@dataclass(frozen=True)
class FittedView:
    file: str
    view: View
    floor: Floor
    scale: Scale
    matched: Mapping[str, Space]
    """By room id, with those that the planner placed."""
    unlisted: tuple[Space, ...]
    """Drawn, but in no room list."""

    @property
    def could_be_room_list(self) -> bool:
        """Not if most of its rooms have no area: the rest would pass for the whole floor."""
        measured = sum(bool(space.area(self.scale)) for space in self.view.spaces)
        return self.scale.basis is not Basis.GUESS and 2 * measured >= len(self.view.spaces)


@dataclass(frozen=True)
class Fitted:
    rooms: tuple[Room, ...]
    """All that were given, with x and y where they are drawn."""
    floor_plans: tuple[FloorPlan, ...] = ()
    neighbours: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each room with an outline, those that share a wall with it or face it across a corridor."""
    notes: tuple[str, ...] = ()
    views: tuple[FittedView, ...] = ()
    undrawn: tuple[str, ...] = ()
    """The rooms that are on a drawn floor, but not in its drawing."""
