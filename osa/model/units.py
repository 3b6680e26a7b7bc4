"""The units that space is shown in."""

from enum import StrEnum


class Unit(StrEnum):
    """The unit that areas are shown in."""

    SQUARE_METRES = "m²"
    SQUARE_FEET = "sq ft"
    DESKS = "desks"
    """A plan by desks: a room's area is its seats, and an entity's size is its people."""

    @property
    def square_metres(self) -> float:
        return 0.09290304 if self is Unit.SQUARE_FEET else 1.0

    def of(self, area: float) -> float:
        """An area in m², expressed in this unit."""
        return area / self.square_metres

    def show(self, area: float) -> str:
        number = f"{self.of(area):,.2f}".rstrip("0").removesuffix(".")
        return "1 desk" if self is Unit.DESKS and number == "1" else f"{number} {self}"
