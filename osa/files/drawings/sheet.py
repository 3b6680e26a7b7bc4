"""What is kept of a drawing, whatever its format: outlines, labels and lines, in its own units, y upwards."""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from osa.files.drawings import limits
from osa.files.packing import DAMAGE, packed, unpacked
from osa.model.drawing import Line, Picture, Point

STOREY_HEIGHT = 3.0
"""Metres, between a floor's number and its elevation."""


class Origin(StrEnum):
    MODEL = "model"
    """IFC, IMDF and GeoJSON, which say what is a room and are surely in metres."""
    CAD = "cad"
    """Drawn at full size in some usual unit, though maybe not the one that it states."""
    PAGE = "page"
    """SVG, PDF and pictures, whose unit may be anything."""


class Shape(NamedTuple):
    rings: tuple[Line, ...]
    """The outside and then any holes, and the same for any other part of the room."""
    layer: str = ""
    number: str = ""
    """Its id or its number, where it has one of its own."""
    name: str = ""
    type: str = ""
    area: float = 0
    """In m², where the file states it."""

    @property
    def words(self) -> str:
        """All that may say what it is."""
        return f"{self.layer} {self.number} {self.name} {self.type}"


class Label(NamedTuple):
    text: str
    at: Point
    """Its middle."""
    height: float
    layer: str = ""


@dataclass(frozen=True, eq=False)
class Sheet:
    """A storey of a model, a page, or all of a CAD file."""

    origin: Origin
    shapes: tuple[Shape, ...] = ()
    labels: tuple[Label, ...] = ()
    lines: tuple[Line, ...] = ()
    picture: Picture | None = None
    metres: float = 0
    """To one unit of the drawing, where the file states it."""
    floor: str = ""
    building: str = ""
    notes: tuple[str, ...] = ()
    elevation: float | None = None
    """In metres, where a model states how high its storey is."""
    furniture: tuple[Shape, ...] = ()
    """Rough outlines of what may be desks or chairs. Each is named after its block, if it is in one."""


def pack(sheets: Sequence[Sheet]) -> str:
    """The stored form. Later releases must open it, so keys may be added but never changed."""
    plain = [
        vars(sheet) | {"picture": sheet.picture and (_ascii(sheet.picture.png), *sheet.picture[1:])}
        for sheet in sheets
    ]
    return packed(plain)


def unpack(content: str) -> tuple[Sheet, ...]:
    """Raises `ValueError` for anything that `pack` did not make: it may come from an uploaded workbook."""
    try:
        return tuple(map(_sheet, unpacked(content)))
    except DAMAGE as error:
        raise ValueError("The stored drawing is damaged.") from error


def finite(number: Any) -> float:
    if not math.isfinite(number) or abs(number) > limits.COORDINATE:
        raise ValueError(f"{number} is out of range.")
    return float(number)


def _ascii(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _sheet(stored: Any) -> Sheet:
    labels = (
        Label(str(text), (finite(x), finite(y)), finite(height), str(layer))
        for text, (x, y), height, layer in stored["labels"]
    )
    return Sheet(
        Origin(stored["origin"]),
        _shapes(stored["shapes"]),
        tuple(labels),
        tuple(_line(line, 2) for line in stored["lines"]),
        _picture(*stored["picture"]) if stored["picture"] else None,
        finite(stored["metres"]),
        str(stored["floor"]),
        str(stored["building"]),
        tuple(map(str, stored["notes"])),
        elevation=None if stored.get("elevation") is None else finite(stored["elevation"]),
        furniture=_shapes(stored.get("furniture", ())),
    )


def _shapes(stored: Any) -> tuple[Shape, ...]:
    return tuple(
        Shape(
            (_line(outside, 3), *(_line(h, 3) for h in holes)), str(a), str(b), str(c), str(d), finite(area)
        )
        for (outside, *holes), a, b, c, d, area in stored
    )


def _line(points: Any, fewest: int) -> Line:
    if len(points) < fewest:
        raise ValueError("A line has too few points.")
    return tuple((finite(x), finite(y)) for x, y in points)


def _picture(png: str, *edges: float) -> Picture:
    data = base64.b64decode(png)
    if not data.startswith(b"\x89PNG"):
        raise ValueError("The picture is no PNG.")
    return Picture(data, *map(finite, edges))
