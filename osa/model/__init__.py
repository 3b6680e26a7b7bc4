"""The things a planner talks about. Ids are text. Areas are in m², or in desks: see `Unit`."""

from osa.model.entities import DAY_NAMES, WEEKDAYS, Entity, Plan
from osa.model.estate import Desk, Distance, Floor, Room
from osa.model.units import Unit

__all__ = ["DAY_NAMES", "WEEKDAYS", "Desk", "Distance", "Entity", "Floor", "Plan", "Room", "Unit"]
