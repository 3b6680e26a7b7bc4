"""The things a planner talks about. Ids are text. Areas are in m², or in desks: see `Unit`."""

from osa.model.entities import DAY_NAMES, WEEKDAYS, DeskPlan, Entity, Plan, Sitting
from osa.model.estate import Desk, Distance, Floor, Room
from osa.model.units import Unit

__all__ = [
    "DAY_NAMES",
    "WEEKDAYS",
    "Desk",
    "DeskPlan",
    "Distance",
    "Entity",
    "Floor",
    "Plan",
    "Room",
    "Sitting",
    "Unit",
]
