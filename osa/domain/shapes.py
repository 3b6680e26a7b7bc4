"""The four shapes that every kind of constraint reduces to. Solvers know only these."""

from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias

from osa.domain.model import Entity

FIT_TOLERANCE = 0.0005
"""Rounding in a spreadsheet, or from square feet, must not break an exact fit."""


class Relation(IntEnum):
    SAME = 0
    ADJACENT = 1
    NEAR = 2


class Measure(IntEnum):
    SIZE = 0
    PEOPLE = 1

    def of(self, entity: Entity) -> float:
        return entity.size if self is Measure.SIZE else entity.people


@dataclass(frozen=True)
class InRooms:
    """The entity is in one of the rooms or, if that is not wanted, in none of them."""

    entity: str
    rooms: frozenset[str]
    wanted: bool = True


@dataclass(frozen=True)
class Alone:
    """Nobody else is in the entity's room."""

    entity: str


@dataclass(frozen=True)
class Related:
    """The rooms of two entities are in the relation or, if that is not wanted, are not."""

    entity: str
    other: str
    relation: Relation
    wanted: bool = True


@dataclass(frozen=True)
class Limit:
    """The room's occupants add up to no more than the limit."""

    room: str
    measure: Measure
    most: float


Shape: TypeAlias = InRooms | Alone | Related | Limit
