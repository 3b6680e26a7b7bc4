"""The settings that a sweep tries, and which of its plans are worth having."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

from osa.planning.problem import LARGEST_NUMBER, Problem
from osa.planning.settings import Settings
from osa.rules.kinds import KINDS, default_weights
from osa.rules.rule import Mode
from osa.wording.sentences import weight_labels


@dataclass(frozen=True)
class Point:
    label: str
    settings: Settings


def weight_points(problem: Problem, settings: Settings, kind: str, count: int = 6) -> list[Point]:
    """A weight of 0, then doublings around the present one.

    The kind's hard rules turn soft, and those with a weight of their own keep it in proportion.
    """
    applied = settings.apply(problem)
    present = applied.weight(kind) or default_weights()[kind]
    hard = [c for c in applied.constraints if c.kind == kind and c.mode == Mode.HARD]
    softened = settings.with_mode(hard, Mode.SOFT)
    weights = [
        0.0,
        *(min(present * 2.0 ** (step - (count - 3) // 2), LARGEST_NUMBER) for step in range(count - 1)),
    ]
    own = {c.id: c.weight for c in applied.constraints if c.kind == kind and c.weight is not None}

    def weighted(weight: float) -> Settings:
        scaled = {id: min(was * weight / present, LARGEST_NUMBER) for id, was in own.items()}
        return replace(softened.with_weight(kind, weight), own_weights={**softened.own_weights, **scaled})

    return [Point(f"weight {weight:g}", weighted(weight)) for weight in weights]


def share_points(problem: Problem, settings: Settings, kind: str, count: int = 6) -> list[Point]:
    """From none of a kind soft to all of it. Each point softens what the one before did, and more.

    The share is of the rules' members, so that one rule about each team has as many steps as teams.
    """
    rules = [c for c in settings.apply(problem).constraints if c.kind == kind and c.mode != Mode.OFF]
    members = list({member.id: member for rule in rules for member in problem.members(rule)}.values())
    # Files list constraints team by team, so the first fifth of them would be no fair fifth.
    random.Random(0).shuffle(members)
    all_soft = settings.with_mode(rules, Mode.SOFT)
    counts = sorted({round(len(members) * step / max(count - 1, 1)) for step in range(count)})
    return [
        Point(
            f"{soft / max(len(members), 1):.0%} soft",
            all_soft.with_mode(members[soft:] if soft else rules, Mode.HARD),
        )
        for soft in counts
    ]


def hard_in_turn_points(problem: Problem, settings: Settings) -> list[Point]:
    """The settings as they are, then with the soft constraints of each kind made hard."""
    soft = [c for c in settings.apply(problem).constraints if c.mode == Mode.SOFT]
    points = [Point("as it is", settings)]
    for kind in KINDS.values():
        if chosen := [c for c in soft if c.kind == kind.name]:
            points.append(
                Point(f"{weight_labels(problem.unit)[kind.name]} hard", settings.with_mode(chosen, Mode.HARD))
            )
    return points


def unbeaten(pairs: Sequence[tuple[float, float]]) -> list[bool]:
    """For each pair, whether no other is as low in both and lower in one."""
    points = [(round(x, 6), round(y, 6)) for x, y in pairs]
    return [not any(a <= x and b <= y and (a, b) != (x, y) for a, b in points) for x, y in points]
