"""Where each desk is within its room."""

from collections.abc import Mapping, Sequence

from osa.model import Desk
from osa.model.drawing import Point
from osa.model.order import natural

BENCH = 6
"""Desks on a bench: three, and three facing them."""
_WIDTH, _DEPTH, _AISLE = 1.6, 0.8, 1.6
"""In metres."""


def are_placed(desks: Sequence[Desk]) -> bool:
    return all(desk.x is not None and desk.y is not None for desk in desks)


def places(desks: Sequence[Desk]) -> Mapping[str, Point]:
    """For the desks of one room. Unless all have places, they stand in a row of benches, by their numbers."""
    if are_placed(desks):
        return {desk.id: (desk.x or 0.0, desk.y or 0.0) for desk in desks}
    return {
        desk.id: _on_benches(n) for n, desk in enumerate(sorted(desks, key=lambda desk: natural(desk.id)))
    }


def _on_benches(number: int) -> Point:
    bench, place = divmod(number, BENCH)
    along, side = divmod(place, 2)
    return bench * (2 * _DEPTH + _AISLE) + side * _DEPTH, along * _WIDTH
