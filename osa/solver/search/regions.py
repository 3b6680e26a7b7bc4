"""Choosing rooms that are worth re-solving together."""

import numpy as np
from scipy import sparse

from osa.solver.arrays import Array, Matrix
from osa.solver.instance import (
    ANY,
    IN_ROOMS,
    LIMIT,
    ON_ENTITY,
    ON_SET,
    RELATED,
    TOGETHER,
    VACANT,
    WITHIN,
    Instance,
)
from osa.solver.search import tuning


def is_campus(instance: Instance) -> bool:
    """Whether it is too large to anneal whole, so that the search works on one region at a time."""
    return instance.rooms > tuning.WHOLE_ROOMS or instance.entities > tuning.WHOLE_ENTITIES


def floors_around(
    instance: Instance, placement: Array, count: int, rng: np.random.Generator, busy: Array
) -> Array:
    """About `count` rooms: floors whose occupants have to do with each other, and a few ill-used others."""
    trouble = _trouble(instance, placement) * ~busy
    chosen = _grown(instance, placement, _blocks(instance), trouble, int(0.9 * count), rng) & ~busy
    chosen[_drawn(trouble * ~chosen, count // 10, rng)] = True
    return np.flatnonzero(chosen)


def some_floors(
    instance: Instance, placement: Array, count: int, rng: np.random.Generator, busy: Array
) -> Array:
    """The rooms of a troubled floor and of others, so many in all, that are tied to it or have space."""
    block, trouble = _blocks(instance), _trouble(instance, placement) * ~busy
    occupied = np.bincount(block[placement], minlength=block.max() + 1) > 0
    if (instance.rules["shape"] == VACANT).any():
        trouble *= occupied[block]
    return np.flatnonzero(
        _grown(instance, placement, block, trouble, count, rng, np.ones(len(occupied))) & ~busy
    )


def _blocks(instance: Instance) -> Array:
    """For each room, its floor or, on a large one, its part of it."""
    order = np.argsort(instance.floor, kind="stable")
    place = np.empty(instance.rooms, int)
    place[order] = np.arange(instance.rooms) - np.searchsorted(instance.floor[order], instance.floor[order])
    return np.unique(instance.floor * instance.rooms + place // tuning.LARGEST_BLOCK, return_inverse=True)[1]


def rooms_around(instance: Instance, placement: Array, count: int, rng: np.random.Generator) -> Array:
    """`count` rooms whose occupants have to do with each other."""
    single = np.arange(instance.rooms)
    return np.flatnonzero(_grown(instance, placement, single, _trouble(instance, placement), count, rng))


def _trouble(instance: Instance, placement: Array) -> Array:
    """Each room's share of the penalty, never quite zero. Broken hard rules outweigh all else."""
    excess = instance.excess(placement)
    over, under = excess.clip(0).mean(axis=1), (-excess).clip(0).mean(axis=1)
    # Spare area is trouble only as far as it could mend overuse elsewhere.
    under *= min(1.0, over.sum() / (under.sum() + 1e-9))
    trouble = instance.excess_weight * (over + under) / 2 + instance.typical_costs.mean() / 100
    amounts = instance.amounts(placement)
    rules, amounts = instance.rules[amounts > 0], amounts[amounts > 0]
    cost = amounts * np.minimum(rules["weight"], 10 * (trouble.sum() + instance.typical_costs.sum()))
    shape, subject = rules["shape"], rules["subject"]
    at = np.isin(shape, ON_ENTITY)
    trouble += np.bincount(placement[subject[at]], cost[at], instance.rooms)
    trouble += np.bincount(subject[shape == LIMIT], cost[shape == LIMIT], instance.rooms)
    at = np.isin(shape, ON_SET)
    members = instance.entity_sets[subject[at]]
    trouble += np.bincount(placement, cost[at] / np.diff(members.indptr) @ members, instance.rooms)
    at = (shape == VACANT) & np.isinf(rules["weight"])
    trouble += cost[at] @ instance.room_sets[subject[at]] * np.isin(np.arange(instance.rooms), placement)
    return np.asarray(trouble)


def _grown(
    instance: Instance,
    placement: Array,
    block: Array,
    trouble: Array,
    count: int,
    rng: np.random.Generator,
    sizes: Array | None = None,
) -> Array:
    """Start at a troubled block of rooms, and add blocks that rules tie to those taken."""
    ties = _ties(instance, placement, block, rng)
    sizes, need = np.bincount(block) if sizes is None else sizes, np.bincount(block, trouble)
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
    firsts, seconds = [pairs["subject"]], [pairs["target"]]
    drawn, teams = instance.of_shape(ANY), instance.of_shape(TOGETHER, WITHIN)
    team, member = instance.entity_sets[teams["subject"]].nonzero()
    towards = np.where(teams["shape"] == WITHIN, teams["target"], teams["subject"])[team]
    firsts += [member, drawn["subject"][drawn["wanted"]]]
    seconds += [
        _one_of_each(instance.entity_sets, np.concatenate([towards, drawn["target"][drawn["wanted"]]]), rng)
    ]
    here = block[placement[np.concatenate([*firsts, wishes["subject"]])]]
    there = block[
        np.concatenate([placement[np.concatenate(seconds)], _one_of_each(sets, wishes["target"], rng)])
    ]
    ties = sparse.csr_array((np.ones(len(here)), (here, there)), (block.max() + 1,) * 2)
    return ties + ties.T


def _one_of_each(sets: Matrix, numbers: Array, rng: np.random.Generator) -> Array:
    return np.asarray(sets.indices[rng.integers(sets.indptr[numbers], sets.indptr[numbers + 1])])


def _drawn(odds: Array, count: int, rng: np.random.Generator) -> Array:
    count = min(count, int(np.count_nonzero(odds)))
    return rng.choice(len(odds), count, replace=False, p=odds / odds.sum()) if count else np.zeros(0, int)
