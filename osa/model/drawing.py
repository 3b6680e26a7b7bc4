"""A floor as it is drawn. Coordinates are metres, with y upwards, in the frame of its rooms' x and y."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from osa.model import Floor

Point: TypeAlias = tuple[float, float]
Line: TypeAlias = tuple[Point, ...]


class Picture(NamedTuple):
    """A PNG that OSA made itself, never the bytes that were uploaded, and where its edges lie."""

    png: bytes
    left: float
    bottom: float
    right: float
    top: float


@dataclass(frozen=True)
class FloorPlan:
    floor: Floor
    outlines: Mapping[str, Line] = field(default_factory=dict)
    """By room id. A room of this floor without one is a mark at its x and y, if it has them."""
    backdrop: tuple[Line, ...] = ()
    """Lines to draw faintly behind the rooms: walls, and outlines that are in no list."""
    picture: Picture | None = None
