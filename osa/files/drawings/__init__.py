"""Floor drawings: bytes → sheets of outlines and labels → numbered spaces → the rooms of a problem.

The libraries for geometry and for each format are slow to import, so all that needs them is imported late.
"""

from osa.files.drawings.drawing import Drawing, drawings_from_json, drawings_to_json
from osa.files.drawings.fitted import Fitted
from osa.files.drawings.formats.detecting import is_drawing, read_drawings
from osa.files.drawings.room_lists import with_room_lists

__all__ = [
    "Drawing",
    "Fitted",
    "drawings_from_json",
    "drawings_to_json",
    "is_drawing",
    "read_drawings",
    "with_room_lists",
]
