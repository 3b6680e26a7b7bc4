"""The size of an instance's costs, which the search's temperatures and weights follow."""

from typing import NamedTuple

import numpy as np

from osa.solver.instance import WITHIN, Instance
from osa.solver.search import tuning


class Scale(NamedTuple):
    hot: float
    """A temperature at which a typical cost is paid readily."""
    cold: float
    """One at which even a small cost is not."""
    gain_from_breaking: float
    """About what one entity can gain by breaking a hard rule."""


def scale_of(instance: Instance) -> Scale:
    costs = instance.typical_costs
    # Very heavy weights must not set the heat: they are lightened instead, as hard rules are.
    low, middle, high = np.quantile(costs[costs <= 3 * np.median(costs)], [0.05, 0.5, 0.75]).tolist()
    plain = Scale(high, tuning.COLD * min(middle, 2 * low), high)
    rules = instance.rules[(instance.rules["shape"] == WITHIN) & ~instance.hard]
    if not len(rules):
        return plain
    some = np.linspace(0, instance.free_rooms - 1, min(instance.free_rooms, 64)).astype(int)
    metres = tuning.DISTANCE_HEAT * instance.metres(some, some).std()
    size, ends = np.diff(instance.entity_sets.indptr), np.concatenate([rules["subject"], rules["target"]])
    pulls = metres * np.tile(rules["weight"], 2) / size[ends]
    # An entity's pulls partly cancel when it moves at random, and add up when it crowds in on the others.
    squares, sums = (np.bincount(ends, each, len(size)) @ instance.entity_sets for each in (pulls**2, pulls))
    if not sums.any():
        return plain
    low, high = np.quantile(np.sqrt(squares[sums > 0]), [0.25, 0.75]).tolist()
    return Scale(*map(max, plain, (high, low / 15, float(np.quantile(sums[sums > 0], 0.75)))))
