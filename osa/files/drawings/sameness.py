"""Whether a list and a drawing speak of the same number, or floor.

Stored work matches its desks by these whenever it is opened, so what they say can never change.
"""

import math
import re

from osa.files.values import fold
from osa.model import Floor
from osa.model.order import level

WORD_FOR_ROOM = re.compile(r"^(room|rm|raum|space|unit|salle|no|nr)(?![a-z])[\s._:#-]*(?=\w)", re.IGNORECASE)


def key(number: str) -> str:
    """The same for 'Room G.01', 'g-01' and 'G 1'."""
    plain = "".join(re.findall(r"[^\W_]", WORD_FOR_ROOM.sub("", fold(number))))
    return re.sub(r"(?<!\d)0+(?=\d)", "", plain)


def is_same_floor(one: str, other: str) -> bool:
    """'G' and 'Ground floor' are, as are '02' and 'Level 2'."""
    height = level(Floor("", one))
    return fold(one) == fold(other) or (height == level(Floor("", other)) and height != math.inf)
