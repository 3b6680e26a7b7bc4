"""Choosing rooms that are worth re-solving together."""

import numpy as np
from scipy import sparse

from osa.solver.arrays import Array
from osa.solver.instance import IN_ROOMS, LIMIT, RELATED, Instance

CAMPUS_ROOMS = 320
LARGEST_BLOCK = 80


def is_campus(instance: Instance) -> bool:
    """Whether it is too large to anneal whole, so that the search works on one region at a time."""
    return instance.rooms > CAMPUS_ROOMS


def floors_around(
    instance: Instance, placement: Array, count: int, rng: np.random.Generator, busy: Array
) -> Array:
    """About `count` rooms: floors whose occupants have to do with each other, and a few ill-used others."""
    order = np.argsort(instance.floor, kind="stable")
    place_on_floor = np.empty(instance.rooms, int)
    place_on_floor[order] = np.arange(instance.rooms) - np.searchsorted(
        instance.floor[order], instance.floor[order]
    )
    block = np.unique(instance.floor * instance.rooms + place_on_floor // LARGEST_BLOCK, return_inverse=True)[
        1
    ]
    trouble = _trouble(instance, placement) * ~busy
    chosen = _grown(instance, placement, block, trouble, int(0.9 * count), rng)
    chosen[_drawn(trouble * ~chosen, count // 10, rng)] = True
    return np.flatnonzero(chosen)


def rooms_around(instance: Instance, placement: Array, count: int, rng: np.random.Generator) -> Array:
    """`count` rooms whose occupants have to do with each other."""
    single = np.arange(instance.rooms)
    return np.flatnonzero(_grown(instance, placement, single, _trouble(instance, placement), count, rng))


def _trouble(instance: Instance, placement: Array) -> Array:
    """Each room's share of the penalty, never quite zero. Broken hard rules outweigh all else."""
    trouble = (
        instance.excess_weight * abs(instance.excess(placement)).mean(axis=1) / 2
        + instance.typical_costs.mean() / 100
    )
    rules = instance.rules[instance.broken(placement) & (instance.rules["shape"] <= LIMIT)]
    weight = np.minimum(rules["weight"], 10 * (trouble.sum() + instance.typical_costs.sum()))
    is_limit = rules["shape"] == LIMIT
    rooms = np.where(is_limit, rules["subject"], placement[rules["subject"] * ~is_limit])
    return np.asarray(trouble + np.bincount(rooms, weight, instance.rooms))


def _grown(
    instance: Instance, placement: Array, block: Array, trouble: Array, count: int, rng: np.random.Generator
) -> Array:
    """Start at a troubled block of rooms, and add blocks that rules tie to those taken."""
    ties = _ties(instance, placement, block, rng)
    sizes, need = np.bincount(block), np.bincount(block, trouble)
    taken, pull = np.zeros(len(sizes), bool), np.zeros(len(sizes))
    while sizes[taken].sum() < count and need.any():
        pull *= need > 0
        # Squaring favours strong ties. Now and then an untied block brings in different rooms.
        (pick,) = _drawn(pull**2 if pull.any() and rng.random() < 0.85 else need, 1, rng)
        taken[pick], need[pick] = True, 0
        pull += ties[[pick]].toarray()[0]
    return np.asarray(taken[block])


def _ties(instance: Instance, placement: Array, block: Array, rng: np.random.Generator) -> sparse.csr_array:
    """Block by block: how many rules want an occupant of one with, or in, the other."""
    pairs, wishes = (rules[rules["wanted"]] for rules in map(instance.of_shape, (RELATED, IN_ROOMS)))
    sets = instance.room_sets
    wishes = wishes[np.diff(sets.indptr)[wishes["target"]] > 0]
    wished = sets.indices[rng.integers(sets.indptr[wishes["target"]], sets.indptr[wishes["target"] + 1])]
    here = block[placement[np.concatenate([pairs["subject"], wishes["subject"]])]]
    there = block[np.concatenate([placement[pairs["target"]], wished])]
    ties = sparse.csr_array((np.ones(len(here)), (here, there)), (block.max() + 1,) * 2)
    return ties + ties.T


def _drawn(odds: Array, count: int, rng: np.random.Generator) -> Array:
    count = min(count, int(np.count_nonzero(odds)))
    return rng.choice(len(odds), count, replace=False, p=odds / odds.sum()) if count else np.zeros(0, int)
