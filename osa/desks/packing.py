"""Which patterns of days share each desk, where desks are scarce.

A week can be divided in few ways, so an integer programme that counts desks by division is small and exact.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, milp

from osa.desks.sitters import Days


class Slots(NamedTuple):
    """All that tells one desk from another here."""

    free: Days
    homed: frozenset[Days]
    """The patterns of those who would keep it."""


def best_packing(desks: Mapping[str, Slots], wanted: Mapping[Days, int]) -> dict[str, list[Days]]:
    """The patterns that each desk offers: to seat the most people, and then to let the most stay."""
    patterns = sorted(wanted, key=sorted)
    alike: dict[Slots, list[str]] = {}
    for desk, slots in desks.items():
        alike.setdefault(slots, []).append(desk)
    divisions = {free: list(_divisions(free, patterns)) for free in {slots.free for slots in alike}}
    options = [(slots, division) for slots in alike for division in divisions[slots.free]]

    # The variables count the desks that take each option, and then the people seated of each pattern.
    of_sort = [[slots == sort for slots, _ in options] + [False] * len(patterns) for sort in alike]
    offered = np.array([[pattern in division for _, division in options] for pattern in patterns])
    staying = [len(slots.homed.intersection(division)) for slots, division in options]
    solved = milp(
        -np.array(staying + [sum(wanted.values()) + 1] * len(patterns)),
        integrality=1,
        bounds=(0, [len(desks)] * len(options) + [wanted[pattern] for pattern in patterns]),
        constraints=[
            LinearConstraint(np.array(of_sort, float), ub=[len(ids) for ids in alike.values()]),
            LinearConstraint(np.hstack([offered, -np.eye(len(patterns))]), lb=0),
        ],
        options={"mip_rel_gap": 0},
    )
    offers: dict[str, list[Days]] = {desk: [] for desk in desks}
    for (slots, division), count in zip(options, solved.x, strict=False):
        for _ in range(round(count)):
            offers[alike[slots].pop()] = list(division)
    return offers


def _divisions(free: Days, patterns: Sequence[Days], start: int = 0) -> Iterator[tuple[Days, ...]]:
    """Each set of patterns that fit in the free days together, and leave room for no other."""
    if not any(pattern <= free for pattern in patterns):
        yield ()
    for place, pattern in enumerate(patterns[start:], start):
        if pattern <= free:
            yield from ((pattern, *rest) for rest in _divisions(free - pattern, patterns, place + 1))
