"""The shapes that every kind of constraint reduces to. Solvers know only these."""

from dataclasses import dataclass
from enum import IntEnum
from typing import TypeAlias

from osa.model import Entity

FIT_TOLERANCE = 0.0005
"""Rounding in a spreadsheet, or from square feet, must not break an exact fit."""
DISTANCE_TOLERANCE = 1e-6
"""Nor must the rounding of a mean break a limit that is met exactly."""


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
    """The room's occupants add up to no more than the limit, on each day."""

    room: str
    measure: Measure
    most: float


@dataclass(frozen=True)
class RelatedToAny:
    """The entity's room is in the relation to that of some other member or, if not wanted, of none."""

    entity: str
    members: frozenset[str]
    relation: Relation
    wanted: bool = True


@dataclass(frozen=True)
class Ranked:
    """Amounts to the number of choices that come before the entity's room."""

    entity: str
    choices: tuple[frozenset[str], ...]


@dataclass(frozen=True)
class Together:
    """Amounts to the members off their main floor, those outside their main building, and further floors."""

    members: frozenset[str]

    @staticmethod
    def heads(entity: Entity) -> float:
        return max(entity.people, 1)


@dataclass(frozen=True)
class OwnRooms:
    """Amounts to the rooms that the members share with anyone else."""

    members: frozenset[str]


@dataclass(frozen=True)
class Within:
    """Amounts to the metres by which the mean distance from a member to another exceeds the limit."""

    members: frozenset[str]
    others: frozenset[str]
    limit: float


@dataclass(frozen=True)
class Vacant:
    """Amounts to the rooms' worth, in area, while anyone is in any of them."""

    rooms: frozenset[str]
    worth: float


Shape: TypeAlias = (
    InRooms | Alone | Related | Limit | RelatedToAny | Ranked | Together | OwnRooms | Within | Vacant
)
"""Every match over these ends in `assert_never`, so mypy lists the places that a new shape needs."""
