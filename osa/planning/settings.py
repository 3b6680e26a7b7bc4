"""What the planner has changed on top of the files: switches, sliders, pins and closed rooms."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypeVar

from osa.model import Plan
from osa.planning.problem import Problem
from osa.rules.kinds import KINDS, PIN
from osa.rules.rule import Constraint, ConstraintKey, Mode, Origin, RuleId, key_of

T = TypeVar("T")


@dataclass(frozen=True)
class Settings:
    kind_modes: Mapping[str, Mode] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)
    """By kind, `underuse` and `overuse`."""
    modes: Mapping[RuleId, Mode] = field(default_factory=dict)
    """Single rules, by id. A key stands for all that share it. These win over their kind's switch."""
    own_weights: Mapping[RuleId, float] = field(default_factory=dict)
    pins: Plan = field(default_factory=dict)
    """To a room by its id, or to a desk as `desk: ID`."""
    available: Mapping[str, bool] = field(default_factory=dict)
    """Rooms closed or reopened, by id."""

    def apply(self, problem: Problem) -> Problem:
        """The problem to solve. Settings that name nothing in it are passed over."""
        rooms = tuple(
            replace(room, available=self.available[room.id]) if room.id in self.available else room
            for room in problem.rooms
        )
        pins = tuple(
            Constraint(PIN.name, entity, (room,), Mode.HARD, origin=Origin.PIN)
            for entity, room in self.pins.items()
            if entity in problem.entity and problem.is_place(room)
        )
        closing = (room.id for room in problem.open_rooms if not self.available.get(room.id, True))
        return replace(
            problem,
            rooms=rooms,
            constraints=(*map(self._adjusted, problem.constraints), *self._insisted_on(problem), *pins),
            weights={**problem.weights, **self.weights},
            closing=problem.closing.union(closing),
        )

    def with_kind_mode(self, kind: str, mode: Mode | None) -> Self:
        """Set every constraint of a kind or, with None, reset them to what the file said."""
        others = {name: value for name, value in self.kind_modes.items() if name != kind}
        return replace(
            self,
            kind_modes=others if mode is None else others | {kind: mode},
            modes={id: value for id, value in self.modes.items() if id[0] != kind},
        )

    def with_mode(self, constraints: Iterable[Constraint], mode: Mode) -> Self:
        """Set single constraints. A pin is hard or absent, so softening one lifts it.

        One member of a rule can be made hard alone. To relax one is to relax its rule.
        """
        ids = [c.id if mode == Mode.HARD else c.rule.id for c in constraints]
        lifted = {id.subject for id in ids if id.kind not in KINDS and mode != Mode.HARD}
        return replace(
            self,
            modes={**self.modes, **{id: mode for id in ids if id.kind in KINDS}},
            pins={entity: room for entity, room in self.pins.items() if entity not in lifted},
        )

    def with_weight(self, name: str, weight: float) -> Self:
        return replace(self, weights={**self.weights, name: weight})

    def with_own_weight(self, key: RuleId, weight: float | None) -> Self:
        """No weight goes back to the file's, or else to the kind's."""
        others = _without(self.own_weights, key)
        return replace(self, own_weights=others if weight is None else others | {key: weight})

    def without(self, key: RuleId) -> Self:
        """With nothing set for one rule alone, as when it is rewritten or deleted."""
        return replace(self.with_own_weight(key, None), modes=_without(self.modes, key))

    def carried_over(self, before: Problem, after: Problem) -> Self:
        """For changed data. A rule keeps what was set for it, though it may now have another id.

        That happens as it gains or loses a twin, and as a suggestion's rule follows the data.
        """
        set_apart = {*self.modes, *self.own_weights}
        keys = {rule.key for problem in (before, after) for rule in problem.constraints if rule.twin}
        keys &= set(map(key_of, set_apart))
        old, new = ([rule for rule in each.constraints if rule.key in keys] for each in (before, after))
        pairs = _paired([rule for rule in old if set_apart & {rule.id, rule.key}], new)
        successors = _successors(before, after)
        old, pairs = [*old, *(rule for rule, _ in successors)], [*pairs, *successors]
        stale = {id for rule in old for id in (rule.id, rule.key)}
        return replace(
            self,
            modes=_moved(self.modes, stale, pairs),
            own_weights=_moved(self.own_weights, stale, pairs),
        )

    def _adjusted(self, rule: Constraint) -> Constraint:
        mode = _of(rule, self.modes) or self.kind_modes.get(rule.kind, rule.mode)
        if (weight := _of(rule, self.own_weights)) is None:
            weight = rule.weight
        return rule if (mode, weight) == (rule.mode, rule.weight) else replace(rule, mode=mode, weight=weight)

    def _insisted_on(self, problem: Problem) -> list[Constraint]:
        """The members of soft rules that were made hard alone, as constraints of their own."""
        if not (hard := {id for id, mode in self.modes.items() if mode == Mode.HARD}):
            return []
        hard -= {id for rule in problem.constraints for id in (rule.id, rule.key)}
        kinds = {id[0] for id in hard}
        rules = (c for c in problem.constraints if c.kind in kinds and self._adjusted(c).mode == Mode.SOFT)
        return [
            replace(member, mode=Mode.HARD, of=None, origin=Origin.INSISTED)
            for rule in rules
            for member in problem.members(rule)
            if member.id in hard or member.key in hard
        ]


def _of(rule: Constraint, settings: Mapping[RuleId, T]) -> T | None:
    return settings.get(rule.id, settings.get(rule.key)) if settings else None


def _without(settings: Mapping[RuleId, T], gone: RuleId) -> dict[RuleId, T]:
    return {id: value for id, value in settings.items() if gone not in (id, key_of(id))}


def _paired(old: Sequence[Constraint], new: Sequence[Constraint]) -> list[tuple[Constraint, Constraint]]:
    """Each old rule with the new one that is just like it or, failing that, that has its limit."""
    pairs = []
    left, free = list(old), list(new)
    for is_exact in (True, False):
        for rule in list(left):
            alike = (at for at, other in enumerate(free) if _terms(other, is_exact) == _terms(rule, is_exact))
            if (at := next(alike, None)) is not None:
                pairs.append((rule, free.pop(at)))
                left = [other for other in left if other is not rule]
    return pairs


def _successors(before: Problem, after: Problem) -> list[tuple[Constraint, Constraint]]:
    """Each suggested rule that is gone, with each new one of its kind."""
    gone, come = (
        [rule for rule in one.constraints if rule.origin is Origin.SUGGESTION and rule.id not in other.rule]
        for one, other in ((before, after), (after, before))
    )
    return [(old, new) for old in gone for new in come if old.kind == new.kind]


def _terms(rule: Constraint, is_exact: bool) -> Constraint | tuple[ConstraintKey, float | None]:
    return rule if is_exact else (rule.key, rule.limit)


def _moved(
    settings: Mapping[RuleId, T], stale: Collection[RuleId], pairs: Iterable[tuple[Constraint, Constraint]]
) -> dict[RuleId, T]:
    kept = {id: value for id, value in settings.items() if id not in stale}
    return kept | {new.id: value for old, new in pairs if (value := _of(old, settings)) is not None}
