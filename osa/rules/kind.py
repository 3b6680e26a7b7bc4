"""What a kind of rule declares. Other code asks these, and never which kind it has before it."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import InRooms, Ranked, Relation, Shape, Together, Within
from osa.rules.shaping import STAYING, Shaping


class Refers(Enum):
    """What the subject or the targets of a kind name."""

    NOTHING = auto()
    ENTITY = auto()
    """One. A set means each of its members as subject, and any of them as target."""
    ENTITIES = auto()
    """A set as a whole."""
    ROOM = auto()
    """One, or each of a set."""
    ROOMS = auto()
    FEATURES = auto()

    @property
    def is_entities(self) -> bool:
        return self in (Refers.ENTITY, Refers.ENTITIES)

    @property
    def is_rooms(self) -> bool:
        return self in (Refers.ROOM, Refers.ROOMS)


class Source(NamedTuple):
    """A column that yields rules by itself."""

    targets: Callable[[Any], tuple[str, ...] | None]
    """For an entity or a room, whichever the subject is. None where its cell asks nothing."""
    mode: Mode = Mode.SOFT


@dataclass(frozen=True)
class Kind:
    name: str
    label: str
    meaning: str
    wish: str
    """Follows 'Payroll should'. It may hold `{target}` and `{limit}`."""
    weight: float
    subject: Refers
    target: Refers
    shaping: Shaping
    _: KW_ONLY
    spellings: str = ""
    """What else files may call it, with commas between."""
    source: Source | None = None
    wish_of_all: str = ""
    """All that its column yields, in a sentence. It may hold `{verb}` and `{wish}`."""
    charged: str = "each time that it is broken"
    """What its weight is paid for. `{space}` is a desk or a m²."""
    label_by_desks: str = ""
    wish_by_desks: str = ""
    breaches: str = ""
    """What to call a count of its violations, where there is a better word than that."""
    offer: str = ""
    """How the editor offers it, where its wish will not do."""
    rank: int = 99
    """The kinds that planners ask for most lead the editor's list."""
    has_own_figure: bool = False
    """Moves and choices are counted by themselves, and not again among the broken rules."""
    is_price: bool = False
    """While soft, to break it is a price more than a fault, so the heatmap marks no room for it."""
    list_is_team: bool = False
    """Whether it may lack a target, and a list of people is then one set, as against a rule for each."""
    between_sets: str = ""
    """The kind that a planner means by its words where both ends are sets."""
    without_target: tuple[str, str] | None = None
    """A word, and the kind that a spelling with that word means where a set is given no target."""
    instead_of_target: str = ""
    """Advice for whoever gives it a target, though it takes none."""

    def has_form(self, *forms: type[Shape]) -> bool:
        return self.shaping.form in forms

    def limit_of(self, rule: Constraint) -> float | None:
        return self.shaping.usual_limit if rule.limit is None else rule.limit

    @property
    def has_limit(self) -> bool:
        return self.shaping.usual_limit is not None

    @property
    def counts_moves(self) -> bool:
        """Whether it is about today's room, which is its target where none is given."""
        return self.shaping is STAYING

    @property
    def may_lack_target(self) -> bool:
        return self.target is Refers.NOTHING or self.list_is_team or self.counts_moves

    @property
    def needs_adjacency(self) -> bool:
        return self.shaping.relation is Relation.ADJACENT

    @property
    def asks_for_rooms(self) -> bool:
        """Whether its targets are rooms that someone wants to get."""
        return self.has_form(InRooms, Ranked) and self.shaping.wanted and not self.counts_moves

    @property
    def draws_together(self) -> bool:
        """Whether it needs enough rooms close to each other."""
        is_close = self.shaping.relation in (Relation.SAME, Relation.ADJACENT) and self.shaping.wanted
        return is_close or self.has_form(Together, Within)
