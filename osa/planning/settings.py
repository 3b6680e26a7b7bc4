"""What the planner has changed on top of the files: switches, sliders, pins and closed rooms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from osa.model import Plan
from osa.planning.problem import Problem
from osa.rules.kinds import PIN
from osa.rules.rule import Constraint, ConstraintKey, Mode


@dataclass(frozen=True)
class Settings:
    kind_modes: Mapping[str, Mode] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)
    """By kind, `underuse` and `overuse`."""
    modes: Mapping[ConstraintKey, Mode] = field(default_factory=dict)
    """Single constraints. These win over their kind's switch."""
    own_weights: Mapping[ConstraintKey, float] = field(default_factory=dict)
    pins: Plan = field(default_factory=dict)
    available: Mapping[str, bool] = field(default_factory=dict)
    """Rooms closed or reopened, by id."""

    def apply(self, problem: Problem) -> Problem:
        """The problem to solve. Settings that name nothing in it are passed over."""
        rooms = tuple(
            replace(room, available=self.available[room.id]) if room.id in self.available else room
            for room in problem.rooms
        )
        pins = tuple(
            Constraint(PIN.name, entity, (room,), Mode.HARD)
            for entity, room in self.pins.items()
            if entity in problem.entity and room in problem.room
        )
        constraints = (*map(self._adjusted, problem.constraints), *self._insisted_on(problem), *pins)
        return replace(
            problem, rooms=rooms, constraints=constraints, weights={**problem.weights, **self.weights}
        )

    def with_kind_mode(self, kind: str, mode: Mode | None) -> Self:
        """Set every constraint of a kind or, with None, reset them to what the file said."""
        others = {name: value for name, value in self.kind_modes.items() if name != kind}
        return replace(
            self,
            kind_modes=others if mode is None else others | {kind: mode},
            modes={key: value for key, value in self.modes.items() if key.kind != kind},
        )

    def with_mode(self, constraints: Iterable[Constraint], mode: Mode) -> Self:
        """Set single constraints. A pin is hard or absent, so softening one lifts it.

        One member of a rule can be made hard alone. To relax one is to relax its rule.
        """
        keys = [c.key if mode == Mode.HARD else c.rule.key for c in constraints]
        lifted = {key.subject for key in keys if key.kind == PIN.name and mode != Mode.HARD}
        return replace(
            self,
            modes={**self.modes, **{key: mode for key in keys if key.kind != PIN.name}},
            pins={entity: room for entity, room in self.pins.items() if entity not in lifted},
        )

    def with_weight(self, name: str, weight: float) -> Self:
        return replace(self, weights={**self.weights, name: weight})

    def with_own_weight(self, key: ConstraintKey, weight: float | None) -> Self:
        """No weight goes back to the file's, or else to the kind's."""
        others = {other: value for other, value in self.own_weights.items() if other != key}
        return replace(self, own_weights=others if weight is None else others | {key: weight})

    def without(self, key: ConstraintKey) -> Self:
        """With nothing set for one rule alone, as when it is rewritten or deleted."""
        modes = {other: mode for other, mode in self.modes.items() if other != key}
        return replace(self.with_own_weight(key, None), modes=modes)

    def _adjusted(self, c: Constraint) -> Constraint:
        key = c.key
        mode = self.modes.get(key, self.kind_modes.get(c.kind, c.mode))
        weight = self.own_weights.get(key, c.weight)
        return c if (mode, weight) == (c.mode, c.weight) else replace(c, mode=mode, weight=weight)

    def _insisted_on(self, problem: Problem) -> list[Constraint]:
        """The members of soft rules that were made hard alone, as constraints of their own."""
        hard = {key for key, mode in self.modes.items() if mode == Mode.HARD}
        hard -= {c.key for c in problem.constraints} if hard else set()
        kinds = {key.kind for key in hard}
        rules = (c for c in problem.constraints if c.kind in kinds and self._adjusted(c).mode == Mode.SOFT)
        members = (member for rule in rules for member in problem.members(rule))
        return [replace(member, mode=Mode.HARD, of=None) for member in members if member.key in hard]
