"""Floors as charts list and name them."""

from osa.charts.style import shorten
from osa.model import Floor
from osa.model.order import ORDINALS, in_order
from osa.planning.problem import Problem


def floors_in_order(problem: Problem) -> list[Floor]:
    return in_order(problem.floors, problem.rooms)


def floor_title(floor: Floor, most: int = 28) -> str:
    """'North · Floor 2'. Each part is cut short on its own, so that floors stay distinct."""
    is_adjective = floor.name.casefold() in ("ground", "lower ground", "upper ground", *ORDINALS)
    name = f"{floor.name} floor" if is_adjective else Floor("", floor.name).label
    parts = (floor.building, name[:1].upper() + name[1:])
    return " · ".join(shorten(part, most) for part in parts if part) or "Rooms"
