"""A cheap bound for when the full model is too large or too slow: space and privacy only."""

import numpy as np
from scipy import sparse

from osa.rules.shapes import Measure
from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.programme import Programme, scaled, total
from osa.solver.exact.tight import commonest, rounded
from osa.solver.instance import ALONE, VACANT, Instance

CLASSES = 60


def packing_bound(instance: Instance, clock: Clock) -> float:
    """Relax the tight formulation to classes of like entities and like rooms, so that its size is fixed.

    Sizes are rounded down and areas up, and all rules but privacy are dropped, so no plan costs less.
    Each day is packed on its own.
    """
    days, counts = np.unique(instance.daily_load[:, Measure.SIZE], axis=1, return_counts=True)
    return float(np.average([_one_day(instance, sizes, clock) for sizes in days.T], weights=counts))


def _one_day(instance: Instance, sizes: Array, clock: Clock) -> float:
    alone = instance.of_shape(ALONE)
    privacy = np.bincount(alone["subject"], alone["weight"], instance.entities)
    features = np.column_stack([rounded_down(sizes, CLASSES), rounded_down(privacy, 4)])
    kinds, counts = np.unique(features, axis=0, return_counts=True)
    vacated = instance.rules["subject"][(instance.rules["shape"] == VACANT) & instance.hard]
    if not len(usable := np.delete(instance.area, instance.room_sets[vacated].indices)):
        return -np.inf
    area, rooms = np.unique(-rounded_down(-usable, CLASSES), return_counts=True)

    # A choice is the share of a class of entities that has, or shares, rooms of one class.
    kind, room, exclusive = (axis.ravel() for axis in np.indices((len(kinds), len(area), 2)))
    size, privacy = kinds[kind].T
    cost = instance.excess_weight * (size - area[room]).clip(0) + np.where(exclusive, 0, privacy)
    possible = np.isfinite(cost) & ((privacy > 0) | (exclusive == 0))
    kind, room, exclusive, size, cost = (values[possible] for values in (kind, room, exclusive, size, cost))

    def summed(by: Array, factors: Array) -> sparse.csr_array:
        return sparse.csr_array((factors, (by, np.arange(len(by)))), (by.max() + 1, len(by)))

    def per_room(amounts: Array) -> sparse.csr_array:
        return summed(room, amounts * counts[kind] / rooms[room])

    programme = Programme(instance.constant)
    programme.choices(cost * counts[kind])
    programme.require(summed(kind, np.ones(len(kind))), 1, 1)
    shared = programme.defined(-per_room(exclusive), plus=1)
    size = np.minimum(size, area[room]) * (1 - exclusive)
    over = programme.slack(total(per_room(size), -scaled(area, shared)), 0, instance.excess_weight * rooms)
    for divisor in commonest(features[~np.isinf(features[:, 1]), 0]):
        _, limit, cuts = rounded(area, area, divisor)
        factors = rounded(size, area[room], divisor)[0]
        programme.require(total(per_room(factors), -over, -scaled(limit, shared))[cuts], upper=0)
    relaxation = highs.relax(programme, highs.scale_of(instance), clock)
    return relaxation.bound if relaxation else -np.inf


def rounded_down(values: Array, classes: int) -> Array:
    levels = np.unique(values)
    if len(levels) > classes:
        levels = levels[np.linspace(0, len(levels) - 1, classes).astype(int)]
    return np.asarray(levels[np.searchsorted(levels, values, "right") - 1])
