"""A rule, as it was written."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple


class Mode(StrEnum):
    HARD = "hard"
    SOFT = "soft"
    OFF = "off"


class ConstraintKey(NamedTuple):
    """What a constraint asks for. It outlasts edits and newer files, and repeats share it."""

    kind: str
    subject: str
    targets: tuple[str, ...]


@dataclass(frozen=True)
class Constraint:
    """A rule as it was written. Its subject and targets are ids, or name sets: see `Catalogue`."""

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

    @property
    def rule(self) -> "Constraint":
        return self.of or self

    @property
    def key(self) -> ConstraintKey:
        return ConstraintKey(self.kind, self.subject, self.targets)
