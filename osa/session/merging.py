"""Settings that went two ways from one start: those of a result on the side, and the planner's own."""

from collections.abc import Mapping
from typing import TypeVar

from osa.planning.problem import Problem
from osa.planning.settings import Settings
from osa.rules.rule import Constraint, Origin, RuleId

K = TypeVar("K")
V = TypeVar("V")


def merged(start: Settings, side: Settings, own: Settings) -> Settings:
    """`own`, with what `side` changed. Where both changed a thing, or the planner its kind, theirs stands."""

    def but_for(kinds: set[str], theirs: Mapping[RuleId, V], was: Mapping[RuleId, V]) -> dict[RuleId, V]:
        changed = {id: value for id, value in theirs.items() if id.kind not in kinds}
        return changed | {id: value for id, value in was.items() if id.kind in kinds}

    modes = but_for(_changed(start.kind_modes, own.kind_modes), side.modes, start.modes)
    own_weights = but_for(_changed(start.weights, own.weights), side.own_weights, start.own_weights)
    return Settings(
        kind_modes=_merged(start.kind_modes, side.kind_modes, own.kind_modes),
        weights=_merged(start.weights, side.weights, own.weights),
        modes=_merged(start.modes, modes, own.modes),
        own_weights=_merged(start.own_weights, own_weights, own.own_weights),
        pins=_merged(start.pins, side.pins, own.pins),
        available=_merged(start.available, side.available, own.available),
    )


def differences(one: Problem, other: Problem) -> list[str]:
    """What to call each respect in which two settings pose the same data differently."""
    names = {*one.weights, *other.weights}
    differs = {
        "the rules": _rules(one, pins=False) != _rules(other, pins=False),
        "the weights": any(one.weight(name) != other.weight(name) for name in names),
        "the pins": set(_rules(one, pins=True)) != set(_rules(other, pins=True)),
        "the rooms in use": one.rooms != other.rooms,
    }
    return [respect for respect, does in differs.items() if does]


def _rules(problem: Problem, pins: bool) -> list[Constraint]:
    return [rule for rule in problem.constraints if (rule.origin is Origin.PIN) == pins]


def _changed(start: Mapping[K, V], now: Mapping[K, V]) -> set[K]:
    return {key for key in (*start, *now) if start.get(key) != now.get(key)}


def _merged(start: Mapping[K, V], side: Mapping[K, V], own: Mapping[K, V]) -> dict[K, V]:
    taken = _changed(start, side) - _changed(start, own)
    kept = {key: value for key, value in own.items() if key not in taken}
    return kept | {key: value for key, value in side.items() if key in taken}
