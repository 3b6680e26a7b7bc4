"""All that a problem is read from: the tables, and the planner's word on them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from osa.files.building.adjacency import Adjacency
from osa.files.drawings import Drawing
from osa.files.table import Role, Table
from osa.model import Unit

TYPED_HERE = "Typed in OSA"
"""Stands for the file name of a table that came from no file."""
FIRST_EDITION, EDITION = 1, 2
"""Stored tables are read again on opening, so a better way to read them is an edition, which is offered."""


@dataclass(frozen=True)
class Inputs:
    tables: tuple[Table, ...] = ()
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The buildings, floors and types of room to plan with. A column that is absent allows all."""
    adjacency: Adjacency | None = None
    """The planner's choice for rooms that list no adjacent ones."""
    edition: int = EDITION
    """The first closes no room for its type, and never plans by desks."""
    size: float | None = None
    """The area for a person who has no size, in `area_unit`."""
    split: bool = False
    """Whether a row of several people may spread over rooms, where the row itself does not say."""
    gone: frozenset[str] = frozenset()
    """Names in rules that matched until a newer list came. Their rules are set aside, and are no faults."""
    drawings: tuple[Drawing, ...] = ()

    @property
    def area_unit(self) -> Unit:
        """The planner's unit is that of their rooms."""
        return next((t.layout.unit for t in self.tables if t.layout.role is Role.ROOMS), Unit.SQUARE_METRES)
