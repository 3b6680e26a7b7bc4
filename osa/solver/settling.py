"""Undoing the moves that gain nothing, so that people do not shuffle for no reason."""

import numpy as np

from osa.solver.annealer import Annealer
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.instance import NOWHERE, Array, Instance


def settled(instance: Instance, placement: Array, previous: Array, seed: int, clock: Clock) -> Array:
    """A placement that is as good, and leaves as many as it can in their previous rooms."""
    movers = np.flatnonzero((placement != previous) & (previous != NOWHERE))
    if not len(movers) or not is_compiled():
        return placement
    # Only the rooms that movers left or entered can take part in a way back.
    rooms = np.union1d(placement[movers], previous[movers])
    part, entities = instance.within(rooms, placement)
    home = np.where(previous[entities] == NOWHERE, NOWHERE, np.searchsorted(rooms, previous[entities]))
    nudge = 10 * instance.tolerance
    annealer = Annealer(part.preferring(home, nudge), np.random.default_rng(seed))
    annealer.hard_weight = 1e3 * float(instance.typical_costs.max())
    annealer.hot, annealer.cold = nudge / 2, nudge / 20
    found = annealer.run(np.searchsorted(rooms, placement[entities]), 6_000 * part.entities, 1, clock)

    calmer = placement.copy()
    calmer[entities] = rooms[found]
    broken, penalty = instance.rank(calmer)
    as_good = not broken and penalty <= instance.rank(placement)[1] + instance.tolerance / 100
    return calmer if as_good and (calmer == previous).sum() >= (placement == previous).sum() else placement
