"""Which floors are worth trying to empty. No single move gains by it, so annealing would never find them."""

import numpy as np

from osa.solver.arrays import Array
from osa.solver.instance import IN_ROOMS, VACANT
from osa.solver.search.floors import Floors

_DRAWS, _NOISE = 40, 0.3


def closures(floors: Floors, rng: np.random.Generator) -> list[Array]:
    """Masks of floors to empty, the most promising first. There is always one."""
    instance = floors.instance
    rules = instance.of_shape(VACANT)
    spaces = instance.room_sets[rules["subject"]].toarray() > 0
    is_soft = np.isfinite(rules["weight"])
    forced, spaces, worth = spaces[~is_soft].any(axis=0), spaces[is_soft], rules["weight"][is_soft]
    if not len(worth) or forced[: instance.free_rooms].all():
        return [forced]

    wishes = instance.of_shape(IN_ROOMS)
    wishes = wishes[wishes["wanted"] & (np.diff(instance.room_sets.indptr)[wishes["target"]] == 1)]
    wished = instance.room_sets.indices[instance.room_sets.indptr[wishes["target"]]]
    eviction = np.bincount(wished, wishes["weight"].clip(max=2 * worth.sum()), instance.rooms)
    demand, capacity, prices = floors.gauges
    needed = demand[: instance.free_entities].sum(axis=0)
    is_free = np.arange(instance.rooms) < instance.free_rooms

    def gain(closed: Array) -> float:
        left = capacity[is_free & ~closed]
        if not len(left):
            return -np.inf
        private = min(round(needed[0] / len(left)), capacity.shape[1] - 1)
        short = (needed[1:] - left[:, private, 1:].sum(axis=0)).clip(0)
        return float(worth @ ~(spaces & ~closed).any(axis=1) - eviction @ closed - prices[1:] @ short)

    found = {forced.tobytes(): gain(forced)}
    alone = np.array([gain(forced | space) for space in spaces]) - gain(forced)
    for draw in range(_DRAWS):
        closed, noise = forced, _NOISE if draw else 0
        for space in spaces[np.argsort(-alone * rng.normal(1, noise, len(alone)))]:
            wider = closed | space
            if wider.tobytes() not in found:
                found[wider.tobytes()] = gain(wider)
            if found[wider.tobytes()] > found[closed.tobytes()]:
                closed = wider
    possible = [key for key in found if found[key] > -np.inf]
    return [np.frombuffer(key, bool) for key in sorted(possible, key=lambda key: -found[key])]
