"""All that a problem is read from: the tables, and the planner's word on them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from osa.files.building.decisions import Decisions
from osa.files.building.taken import Taken
from osa.files.drawings import Drawing
from osa.files.table import Role, Table
from osa.model import Unit
from osa.model.adjacency import Adjacency
from osa.rules.aim import Aim

TYPED_HERE = "Typed in OSA"
"""Stands for the file name of a table that came from no file."""
VINTAGE = 3
"""Raise it when the guesses are so much better that older work should be offered them."""


@dataclass(frozen=True)
class Inputs:
    tables: tuple[Table, ...] = ()
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The buildings, floors and types of room to plan with. A column that is absent allows all."""
    adjacency: Adjacency | None = None
    """The planner's choice for rooms that list no adjacent ones."""
    size: float | None = None
    """The area for a person who has no size, in `area_unit`."""
    split: bool = False
    """Whether a row of several people may spread over rooms, where the row itself does not say."""
    gone: frozenset[str] = frozenset()
    """Names in rules that matched until a newer list came. Their rules are set aside, and are no faults."""
    dismissed: frozenset[str] = frozenset()
    """The keys of what is unused, and the planner is content to plan without."""
    left_behind: Mapping[str, str] = field(default_factory=dict)
    """The unused tables and rows that an exported workbook lacks: their names, by key."""
    drawings: tuple[Drawing, ...] = ()
    ticks: Mapping[str, bool] = field(default_factory=dict)
    """The planner's word on whether people work in a sort of room, by its folded label."""
    taken: Taken | None = field(default_factory=dict)
    """The rows that each suggestion put into the typed rules. None for work from before that was kept."""
    aim: Aim | None = None
    """It chooses what is suggested, and changes nothing that is read."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """Those that the aim gave to kinds. The planner's sliders start from them."""
    vintage: int = VINTAGE
    """That of the guesses which the files first met. It changes nothing that is read."""
    decisions: Decisions = field(default_factory=Decisions, compare=False, repr=False)
    """As they were stored. `Reading.decisions` has them up to date."""

    @property
    def area_unit(self) -> Unit:
        """The planner's unit is that of their rooms."""
        return next((t.layout.unit for t in self.tables if t.layout.role is Role.ROOMS), Unit.SQUARE_METRES)
