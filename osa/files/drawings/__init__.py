"""Floor drawings: bytes → sheets of outlines and labels → numbered spaces → the rooms of a problem.

The libraries for geometry and for each format are slow to import, so all that needs them is imported late.
"""

from collections.abc import Collection, Sequence

from osa.files.drawings.drawing import Drawing, drawings_from_json, drawings_to_json
from osa.files.drawings.fitted import Fitted
from osa.files.drawings.formats.detecting import is_drawing, read_drawings
from osa.files.drawings.room_lists import with_room_lists
from osa.model import Room

__all__ = [
    "Drawing",
    "Fitted",
    "drawings_from_json",
    "drawings_to_json",
    "fit",
    "is_drawing",
    "read_drawings",
    "with_room_lists",
]


def fit(drawings: Sequence[Drawing], rooms: Sequence[Room], unplanned: Collection[str] = ()) -> Fitted:
    """Find the rooms in the drawings. Areas are in m², and one of 0 is taken from the outline.

    `unplanned`: the ids of rooms that are listed too, but not planned with.
    """
    if not drawings:
        return Fitted(tuple(rooms))
    from osa.files.drawings.fitting import fitted

    return fitted(tuple(drawings), rooms, unplanned)
