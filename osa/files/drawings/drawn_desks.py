"""The desks that were found in the drawings, and their stored form."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from osa.files.drawings.sheet import finite
from osa.files.packing import DAMAGE, packed, unpacked
from osa.model import Floor
from osa.model.drawing import Point


class DrawnDesk(NamedTuple):
    file: str
    sheet: int
    at: Point
    """Its middle, in the drawing's own units."""
    number: str
    floor: Floor
    space: str
    """The number of the space that it stands in, as it is drawn."""
    room: str
    """The id of that space, if it is a listed room."""


def pack_desks(desks: Sequence[DrawnDesk]) -> str:
    """The stored form. Later releases must open it, so keys may be added but never changed."""
    return packed({"desks": desks})


@lru_cache(maxsize=16)
def unpack_desks(content: str) -> tuple[DrawnDesk, ...]:
    """Raises `ValueError` where it is damaged."""
    try:
        return tuple(
            DrawnDesk(
                str(file), int(sheet), (finite(x), finite(y)), str(a), Floor(*map(str, floor)), str(b), str(c)
            )
            for file, sheet, (x, y), a, floor, b, c in unpacked(content)["desks"]
        )
    except DAMAGE as error:
        raise ValueError("The desks that were found in the drawings are damaged.") from error
