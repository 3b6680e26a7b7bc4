"""A rule: what it asks, which one it is, and where it came from."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple, TypeAlias


class Mode(StrEnum):
    HARD = "hard"
    SOFT = "soft"
    OFF = "off"


class Origin(StrEnum):
    ROW = "row"
    """Written by the planner: in a file, in the editor or in code."""
    SUGGESTION = "suggestion"
    COLUMN = "column"
    """Yielded by a cell of its subject's own row, as `stay` is by `current room`."""
    PIN = "pin"
    INSISTED = "insisted"
    """One member of a soft rule, made hard alone."""

    @property
    def is_setting(self) -> bool:
        """Whether the settings add such a rule, as against the data."""
        return self in (Origin.PIN, Origin.INSISTED)


class ConstraintKey(NamedTuple):
    """What a rule asks for. It outlasts edits and newer files. Rules that share it are twins."""

    kind: str
    subject: str
    targets: tuple[str, ...]


class TwinKey(NamedTuple):
    """One of several rules with one key, such as `within` at 5 m and at 60 m."""

    kind: str
    subject: str
    targets: tuple[str, ...]
    limit: float | None
    number: int


RuleId: TypeAlias = ConstraintKey | TwinKey


def rule_id(kind: str, subject: str, targets: Sequence[str], *twin: Any) -> RuleId:
    """From the fields of either sort, as JSON gives them back."""
    return (
        TwinKey(kind, subject, tuple(targets), *twin)
        if twin
        else ConstraintKey(kind, subject, tuple(targets))
    )


def key_of(id: RuleId) -> ConstraintKey:
    return ConstraintKey(id[0], id[1], id[2])


@dataclass(frozen=True)
class Constraint:
    """A rule as it was written. Its subject and targets are ids, or name sets: see `selectors`."""

    kind: str
    subject: str
    targets: tuple[str, ...] = ()
    mode: Mode = Mode.SOFT
    weight: float | None = None
    """None takes the weight of the kind."""
    limit: float | None = None
    """The metres that `within` allows. None takes the usual."""
    of: "Constraint | None" = field(default=None, repr=False)
    """Where this is what a rule about many asks of one of them, that rule."""
    origin: Origin = field(default=Origin.ROW, compare=False, repr=False)
    twin: int = field(default=0, compare=False, repr=False)
    """0 where no other rule has its key. Otherwise its number, from 1, among those with its limit too."""

    @property
    def rule(self) -> "Constraint":
        return self.of or self

    @property
    def key(self) -> ConstraintKey:
        return ConstraintKey(self.kind, self.subject, self.targets)

    @property
    def id(self) -> RuleId:
        """Tells it from every other rule of its problem, whatever its mode and weight."""
        return TwinKey(*self.key, self.limit, self.twin) if self.twin else self.key


def with_twins_numbered(rules: Sequence[Constraint]) -> tuple[Constraint, ...]:
    """What the settings add is not counted, so that a rule has one id with them and without."""
    keys = Counter(rule.key for rule in rules if not rule.origin.is_setting)
    seen: Counter[tuple[ConstraintKey, float | None]] = Counter()

    def numbered(rule: Constraint) -> Constraint:
        if rule.origin.is_setting:
            return rule
        number = 0
        if keys[key := rule.key] > 1:
            number = seen[key, rule.limit] = seen[key, rule.limit] + 1
        return rule if rule.twin == number else replace(rule, twin=number)

    return tuple(map(numbered, rules))
