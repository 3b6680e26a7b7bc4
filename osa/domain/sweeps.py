"""The settings that a sweep tries, and which of its plans are worth having."""

import random
from collections.abc import Sequence
from dataclasses import dataclass

from osa.domain.kinds import DEFAULT_WEIGHTS, KINDS
from osa.domain.model import Mode
from osa.domain.problem import LARGEST_NUMBER, Problem
from osa.domain.settings import Settings


@dataclass(frozen=True)
class Point:
    label: str
    settings: Settings


def weight_points(problem: Problem, settings: Settings, kind: str, count: int = 6) -> list[Point]:
    """A weight of 0, then doublings around the present one. The kind's hard constraints turn soft."""
    applied = settings.apply(problem)
    present = applied.weight(kind) or DEFAULT_WEIGHTS[kind]
    hard = [c for c in applied.constraints if c.kind == kind and c.mode == Mode.HARD]
    softened = settings.with_mode(hard, Mode.SOFT)
    weights = [
        0.0,
        *(min(present * 2.0 ** (step - (count - 3) // 2), LARGEST_NUMBER) for step in range(count - 1)),
    ]
    return [Point(f"weight {weight:g}", softened.with_weight(kind, weight)) for weight in weights]


def share_points(problem: Problem, settings: Settings, kind: str, count: int = 6) -> list[Point]:
    """From none of a kind soft to all of it. Each point softens what the one before did, and more."""
    active = (c for c in settings.apply(problem).constraints if c.kind == kind and c.mode != Mode.OFF)
    constraints = list({c.key: c for c in active}.values())
    # Files list constraints team by team, so the first fifth of them would be no fair fifth.
    random.Random(0).shuffle(constraints)
    all_hard = settings.with_mode(constraints, Mode.HARD)
    counts = sorted({round(len(constraints) * step / max(count - 1, 1)) for step in range(count)})
    return [
        Point(
            f"{soft / max(len(constraints), 1):.0%} soft", all_hard.with_mode(constraints[:soft], Mode.SOFT)
        )
        for soft in counts
    ]


def hard_in_turn_points(problem: Problem, settings: Settings) -> list[Point]:
    """The settings as they are, then with the soft constraints of each kind made hard."""
    soft = [c for c in settings.apply(problem).constraints if c.mode == Mode.SOFT]
    points = [Point("as it is", settings)]
    for kind in KINDS.values():
        if chosen := [c for c in soft if c.kind == kind.name]:
            points.append(Point(f"{kind.label} hard", settings.with_mode(chosen, Mode.HARD)))
    return points


def unbeaten(pairs: Sequence[tuple[float, float]]) -> list[bool]:
    """For each pair, whether no other is as low in both and lower in one."""
    points = [(round(x, 6), round(y, 6)) for x, y in pairs]
    return [not any(a <= x and b <= y and (a, b) != (x, y) for a, b in points) for x, y in points]
