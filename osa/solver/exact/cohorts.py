"""Entities that nothing tells apart. A model counts them, so that HiGHS need not try them in every order."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from scipy import sparse

from osa.rules.shapes import Measure, Relation
from osa.solver.arrays import Array, Matrix, one_hot, renumbering
from osa.solver.instance import ALONE, ANY, LIMIT, ON_ENTITY, ON_SET, RELATED, WITHIN, Instance


@dataclass(frozen=True, eq=False)
class Cohorts:
    whole: Instance
    of: Array
    """Each entity's cohort. They are numbered in the order of their first members."""

    @classmethod
    def alike(cls, instance: Instance) -> Self:
        """Members of a cohort have the same loads, days, sets and rules, and no rule points at one."""
        rules = instance.of_shape(*ON_ENTITY)
        asked = np.column_stack([rules[field] for field in ("shape", "target", "aspect", "wanted", "weight")])
        wishes = one_hot(rules["subject"], instance.entities).T @ one_hot(_numbered(asked), len(rules))
        pairs = instance.of_shape(RELATED)
        named = np.union1d(pairs["target"], pairs["subject"][pairs["aspect"] == Relation.SAME])
        traits = np.column_stack(
            [
                instance.load,
                instance.present,
                renumbering(named, instance.entities),
                numbered_rows(wishes.tocsr()),
                numbered_rows(instance.entity_sets[sets_named(instance.rules)].T.tocsr()),
            ]
        )
        return cls(instance, _numbered(traits))

    @classmethod
    def singles(cls, instance: Instance) -> Self:
        return cls(instance, np.arange(instance.entities))

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def counts(self) -> Array:
        return np.bincount(self.of)

    @cached_property
    def leaders(self) -> Instance:
        """The instance of each cohort's first member. Take totals from `whole`."""
        firsts, rules = np.unique(self.of, return_index=True)[1], self.whole.rules
        repeated = np.isin(rules["shape"], ON_ENTITY) & ~np.isin(rules["subject"], firsts)
        return restricted(self.whole, firsts, rules[~repeated])

    def tally(self, placement: Array) -> Array:
        """Cohort by room: how many are there."""
        rooms = self.whole.rooms
        return np.bincount(self.of * rooms + placement, minlength=len(self) * rooms).reshape(-1, rooms)

    def placement(self, tally: Array, like: Array | None = None) -> Array:
        """Seat the members. As many as can keep the room that they have in `like`."""
        rooms = self.whole.rooms
        placement, left = np.full(len(self.of), -1), np.rint(tally).astype(int).ravel()
        if like is not None:
            cell = self.of * rooms + like
            order = np.argsort(cell, kind="stable")
            stays = order[
                np.arange(len(cell)) - np.searchsorted(cell[order], cell[order]) < left[cell[order]]
            ]
            placement[stays] = like[stays]
            left -= np.bincount(cell[stays], minlength=len(left))
        waiting = np.flatnonzero(placement < 0)
        placement[waiting[np.argsort(self.of[waiting], kind="stable")]] = (
            np.repeat(np.arange(len(left)), left) % rooms
        )
        return placement


def restricted(instance: Instance, entities: Array, rules: Array) -> Instance:
    """The instance of some entities, with rules that name no other by number."""
    rules, number = rules.copy(), renumbering(entities, instance.entities)
    for end, named in (
        ("subject", np.isin(rules["shape"], ON_ENTITY)),
        ("target", rules["shape"] == RELATED),
    ):
        rules[end][named] = number[rules[end][named]]
    return replace(
        instance,
        load=instance.load[entities],
        present=instance.present[entities],
        entity_sets=instance.entity_sets[:, entities].sorted_indices(),
        rules=rules,
    )


def sets_named(rules: Array) -> Array:
    """The sets of entities that some rules are about."""
    shape = rules["shape"]
    return np.union1d(
        rules["subject"][np.isin(shape, ON_SET)], rules["target"][np.isin(shape, [ANY, WITHIN])]
    )


def hard_limits(instance: Instance) -> Array:
    """Room by Measure: the most that it may hold on a day."""
    limits = instance.rules[(instance.rules["shape"] == LIMIT) & instance.hard]
    most = np.full((instance.rooms, len(Measure)), np.inf)
    np.minimum.at(most, (limits["subject"], limits["aspect"]), limits["most"])
    return most


def most_occupants(instance: Instance, among: Array | None = None) -> Array:
    """By room: how many entities, of some or of all, a valid plan can put there."""
    among = np.arange(instance.entities) if among is None else among
    alone = instance.rules["subject"][(instance.rules["shape"] == ALONE) & instance.hard]
    sharers = np.setdiff1d(among, alone)
    smallest_first = np.sort(instance.daily_load[sharers].mean(axis=2), axis=0).cumsum(axis=0)
    fitting = [
        np.searchsorted(loads, most, "right")
        for loads, most in zip(smallest_first.T, hard_limits(instance).T, strict=True)
    ]
    return np.asarray(np.min(fitting, axis=0).clip(int(len(sharers) < len(among))))


def numbered_rows(matrix: Matrix) -> Array:
    """Equal rows get one number, in the order of their first appearance."""
    matrix, found = matrix.sorted_indices(), dict[tuple[bytes, bytes], int]()
    columns, values = matrix.indices.astype(np.int64).tobytes(), matrix.data.astype(np.float64).tobytes()
    keys = (
        (columns[start:end], values[start:end])
        for start, end in pairwise((8 * matrix.indptr.astype(int)).tolist())
    )
    return np.array([found.setdefault(key, len(found)) for key in keys], int)


def _numbered(table: Array) -> Array:
    return numbered_rows(sparse.csr_array(table))
