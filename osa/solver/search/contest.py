"""Choosing between stacks on a small problem, by annealing each with the real rules.

One run is a poor judge, since runs on one stack differ as much as stacks do. So the better half go on to
twice as many runs, and so on until a few are left.
"""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.instance import Instance
from osa.solver.search import tuning

T = TypeVar("T")


class _Entrant:
    def __init__(self, instance: Instance, start: Array) -> None:
        self.instance = instance
        self.runs = [(instance.rank(start), start)]
        """The best first."""

    def run(self, anneal: Callable[[Array], Array]) -> None:
        found = anneal(self.runs[0][1])
        self.runs = sorted([*self.runs, (self.instance.rank(found), found)], key=lambda run: run[0])

    def form(self) -> list[float]:
        """The mean rank of its better half, which one run that went astray does not spoil."""
        return list(np.mean([rank for rank, _ in _better_half(self.runs)], axis=0))


def finalists(
    instance: Instance, starts: Iterable[Array], anneal: Callable[[Array], Array], clock: Clock
) -> list[Array]:
    """The placements of the entrants that are left. The winner's come last, and its best last of all."""
    entrants, runs = [], 1
    for start in starts:
        entrants.append(_Entrant(instance, start))
        entrants[-1].run(anneal)
    entrants.sort(key=_Entrant.form)
    while len(entrants) > tuning.FINALISTS and not clock.over:
        entrants, runs = _better_half(entrants), 2 * runs
        for entrant in runs * entrants:
            entrant.run(anneal)
        entrants.sort(key=_Entrant.form)
    return [placement for entrant in entrants for _, placement in entrant.runs][::-1]


def _better_half(ranked: list[T]) -> list[T]:
    return ranked[: (len(ranked) + 1) // 2]
