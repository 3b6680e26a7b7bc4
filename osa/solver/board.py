"""What the threads of one solve share."""

import threading
from dataclasses import dataclass

import numpy as np

from osa.solver.arrays import Array
from osa.solver.exact.highs import Outcome
from osa.solver.instance import NOWHERE, Instance


@dataclass(frozen=True)
class Best:
    placement: Array
    broken: int
    """The count of broken hard rules."""
    penalty: float
    moves: int
    """The count of entities that are not in their previous rooms."""


class Board:
    def __init__(self, instance: Instance, start: Array | None, previous: Array | None = None) -> None:
        self.instance = instance
        self.previous = np.full(instance.entities, NOWHERE) if previous is None else previous
        """A partial placement. Of equally good ones, the closest to it is the best."""
        self.best = None if start is None else self._rated(start)
        self.bound = instance.least_penalty
        """Infinite once it is proven that no plan exists."""
        self.floor_shares: Array | None = None
        """Entity by floor: where the linear relaxation puts everyone."""
        self.has_plan = threading.Event()
        self.decided = threading.Event()
        self._lock = threading.Lock()
        self._decide()

    def nearest(self) -> Array:
        """The best placement, whether or not it breaks hard rules."""
        assert self.best, "only the paper's formulation starts with none"
        return self.best.placement

    def plan(self) -> Array | None:
        """The best placement, if it breaks no hard rule."""
        best = self.best
        return best.placement if best and not best.broken else None

    def movers(self, placement: Array | None = None) -> Array:
        """The entities that have left their previous rooms, by default in the best placement."""
        placement = self.nearest() if placement is None else placement
        return np.flatnonzero((placement != self.previous) & (self.previous != NOWHERE))

    def offer(self, placement: Array) -> float:
        """Keep a placement if it is better, or as good with fewer moves. Returns about how much it gained."""
        with self._lock:
            return self._offer(placement)

    def offer_part(self, entities: Array, rooms: Array) -> float:
        """As `offer`, for new rooms for some entities in whatever placement is the best by now."""
        with self._lock:
            placement = self.nearest().copy()
            placement[entities] = rooms
            return self._offer(placement)

    def prefer(self, placement: Array) -> None:
        """Keep a placement unless it is worse, or moves more."""
        with self._lock:
            self._offer(placement, wins_ties=True)

    def conclude(self, outcome: Outcome) -> None:
        """Take what HiGHS made of the whole instance."""
        if outcome.placement is not None:
            self.offer(outcome.placement)
        self.raise_bound(outcome.bound)

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            # A bound above a plan that we hold can only be numerical trouble, and proves nothing.
            if not (
                self.best
                and not self.best.broken
                and bound > self.best.penalty + 100 * self.instance.tolerance
            ):
                self.bound = max(self.bound, bound)
                self._decide()

    def _rated(self, placement: Array) -> Best:
        return Best(placement, *self.instance.rank(placement), len(self.movers(placement)))

    def _offer(self, placement: Array, wins_ties: bool = False) -> float:
        new, old = self._rated(placement), self.best
        if old:
            # A tie allows for rounding only, so that a chain of them cannot creep upwards.
            margin = self.instance.tolerance * (-0.01 if new.moves < old.moves + wins_ties else 1)
            if (new.broken, new.penalty + margin) >= (old.broken, old.penalty):
                return 0.0
        self.best = new
        self._decide()
        mended = (old.broken - new.broken) * 100 * float(self.instance.typical_costs.max()) if old else 0.0
        return max(mended, old.penalty - new.penalty if old else 0.0, self.instance.tolerance)

    def _decide(self) -> None:
        best = self.best
        if best and not best.broken:
            self.has_plan.set()
        if best and not best.broken and best.penalty <= self.bound + self.instance.tolerance:
            self.bound = best.penalty + self.instance.tolerance
            self.decided.set()
        elif self.bound == np.inf:
            self.decided.set()
