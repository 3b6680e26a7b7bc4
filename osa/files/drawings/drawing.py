"""An uploaded drawing, with the planner's corrections."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

from osa.files.drawings.sheet import Sheet, finite, unpack
from osa.files.packing import DAMAGE
from osa.model import Floor
from osa.model.drawing import Point

NO_LAYER = "\n"
"""As a choice of layer: no outline is a room's. No real layer has this name."""

_unpacked = lru_cache(maxsize=64)(unpack)


class Placement(NamedTuple):
    view: str
    at: Point
    """In the drawing's own units, so that it holds when the scale changes."""


@dataclass(frozen=True)
class Drawing:
    file: str
    content: str = field(repr=False)
    """Its sheets, packed. The file itself is not kept."""
    layer: str = ""
    """That of the rooms' outlines. This and the rest are the planner's word, and blank until it is given."""
    metres: float = 0.0
    """To one unit of the drawing."""
    floors: Mapping[str, Floor] = field(default_factory=dict, hash=False)
    """By the key of a view."""
    placed: Mapping[str, Placement] = field(default_factory=dict, hash=False)
    """By room id."""

    @property
    def sheets(self) -> tuple[Sheet, ...]:
        return _unpacked(self.content)

    def facts(self) -> list[object]:
        """All that bears on what is found in it. A fingerprint of these is stored, so they never change."""
        floors, placed = sorted(self.floors.items()), sorted(self.placed.items())
        points = [(id, view, float(x), float(y)) for id, (view, (x, y)) in placed]
        return [self.file, self.content, self.layer, float(self.metres), floors, points]

    def with_floor(self, view: str, floor: Floor | None) -> Self:
        others = {key: chosen for key, chosen in self.floors.items() if key != view}
        return replace(self, floors=others if floor is None else others | {view: floor})

    def with_room(self, room: str, placement: Placement | None) -> Self:
        others = {id: place for id, place in self.placed.items() if id != room}
        return replace(self, placed=others if placement is None else others | {room: placement})


def drawings_to_json(drawings: Sequence[Drawing]) -> str:
    """The stored form. Later releases must open it, so keys may be added but never changed."""
    return json.dumps([vars(drawing) for drawing in drawings], separators=(",", ":"))


def drawings_from_json(content: str) -> tuple[Drawing, ...]:
    """Raises `ValueError` where it is damaged."""
    try:
        return tuple(map(_drawing, json.loads(content)))
    except DAMAGE as error:
        raise ValueError("The stored drawings are damaged.") from error


def _drawing(stored: Any) -> Drawing:
    _unpacked(stored["content"])
    return Drawing(
        str(stored["file"]),
        stored["content"],
        str(stored["layer"]),
        abs(finite(stored["metres"])),
        {view: Floor(str(building), str(name)) for view, (building, name) in stored["floors"].items()},
        {id: Placement(str(view), (finite(x), finite(y))) for id, (view, (x, y)) in stored["placed"].items()},
    )
