"""Rows for mean distances. They are exact on a small problem, and on a large one only a lower bound."""

import numpy as np
from scipy import sparse

from osa.rules.shapes import DISTANCE_TOLERANCE
from osa.solver.arrays import Array, Matrix, one_hot, row
from osa.solver.exact.cohorts import most_occupants
from osa.solver.exact.formulation import Formulation, weighed
from osa.solver.exact.programme import scaled, summed, total, value
from osa.solver.instance import WITHIN, Instance

MOST_DISTANCES = 100_000
"""Rules × rooms × rooms, for the exact rows."""
MOST_BOUNDED = 50_000_000
"""The same, for the lower bound. Beyond it the rules are left out."""
MOST_FLOWS = 300
"""Entities, for Gilmore and Lawler's bound."""


def is_exact(instance: Instance) -> bool:
    return len(instance.of_shape(WITHIN)) * instance.rooms**2 <= MOST_DISTANCES


def charge_distances(model: Formulation, exact: bool | None = None) -> None:
    """Whoever is in a room is at least as far from the others as if they filled the nearest rooms."""
    whole, instance, programme = model.cohorts.whole, model.instance, model.programme
    rules, rooms = instance.of_shape(WITHIN), np.arange(instance.rooms)
    if not len(rules) or len(rules) * len(rooms) ** 2 > MOST_BOUNDED:
        return
    metres = whole.metres(rooms, rooms)
    order = np.argsort(metres - np.eye(len(rooms)), axis=1, kind="stable")  # each room's own comes first
    nearest = np.take_along_axis(metres, order, axis=1)
    least = np.concatenate([_least_total(model, rule, order, nearest) for rule in rules])
    subjects = weighed(instance.entity_sets[rules["subject"]], model.assigned)
    totals = scaled(least, subjects)
    if is_exact(whole) if exact is None else exact:
        totals = total(totals, _the_rest(model, rules, subjects, least, metres))
    means = scaled(1 / whole.pairs(rules), summed(totals, np.arange(len(least)) // len(rooms), len(rules)))
    hard = np.isinf(rules["weight"])
    limits = np.where(hard, rules["most"] + DISTANCE_TOLERANCE, rules["most"])
    beyond = programme.slack(means, limits, rules["weight"])

    flowing = np.flatnonzero(~hard & (rules["most"] == 0))
    if len(flowing) > 1 and whole.entities <= MOST_FLOWS:
        paid = sparse.csr_array(rules["weight"][None, flowing]) @ beyond[flowing]
        floor = _gilmore_lawler(model, rules[flowing], order, nearest).reshape(1, -1)
        programme.slack(total(sparse.csr_array(floor) @ model.assigned, -paid), 0, 1.0)


def _least_total(model: Formulation, rule: Array, order: Array, nearest: Array) -> Array:
    """By room: the least that the distances from a subject there to all the targets add up to."""
    whole = model.cohorts.whole
    subjects, targets = (row(whole.entity_sets, int(rule[end])) for end in ("subject", "target"))
    places = most_occupants(whole, targets)[order]
    places[:, 0] = (most_occupants(whole, np.union1d(subjects, targets)) - 1).clip(0)
    others = len(targets) - np.isin(subjects, targets).any()
    filled = np.diff(places.cumsum(axis=1).clip(max=others), axis=1, prepend=0)
    return np.asarray((filled * nearest).sum(axis=1))


def _the_rest(model: Formulation, rules: Array, subjects: Matrix, least: Array, metres: Array) -> Matrix:
    """By rule and room: the subjects there, times how much further than the least the targets really are.

    That is a product of two sums of variables. The first is written in binary, and each digit switches the
    second on or off, so the rows do not grow with the size of either set.
    """
    instance, programme, counts = model.instance, model.programme, model.cohorts.counts
    sets, which = np.unique(rules["target"], return_inverse=True)
    targets = programme.defined(weighed(instance.entity_sets[sets], model.assigned), ceiling=np.inf)
    distance = sparse.kron(one_hot(which, len(sets)), metres, format="csr") @ targets
    distance = programme.defined(distance, ceiling=np.inf, integer=False)
    furthest = np.outer(instance.entity_sets[rules["target"]] @ counts, metres.max(axis=1)).ravel()

    most = np.minimum.outer(instance.entity_sets[rules["subject"]] @ counts, model.most_occupants).ravel()
    powers = 2 ** np.arange(int(most.max()).bit_length())
    has_subjects = np.diff(subjects.indptr) > 0
    cell, place = np.nonzero(has_subjects[:, None] & (most[:, None] >= powers))
    digits = programme.switches(len(cell), lambda known: value(subjects, known)[cell] // powers[place] % 2)
    programme.require(total(subjects, -summed(scaled(powers[place], digits), cell, len(most))), 0, 0)
    reach = (furthest - least).clip(0)[cell]
    further = programme.slack(total(distance[cell], scaled(reach, digits)), least[cell] + reach, 0.0)
    return summed(scaled(powers[place], further), cell, len(most))


def _gilmore_lawler(model: Formulation, rules: Array, order: Array, nearest: Array) -> Array:
    """Cohort by room: the least that its half of all pairs costs, with its heaviest partners nearest."""
    whole = model.cohorts.whole
    first, second = (whole.entity_sets[rules[end]] for end in ("subject", "target"))
    flows = (scaled(rules["weight"] / whole.pairs(rules), first).T @ second).toarray()
    np.fill_diagonal(flows, 0)
    heaviest = -np.sort(-(flows + flows.T) / 2, axis=1)[np.unique(model.cohorts.of, return_index=True)[1]]
    places = model.most_occupants[order]
    places[:, 0] = (places[:, 0] - 1).clip(0)
    rank = np.arange(whole.entities)
    ends = places.cumsum(axis=1)
    seats = [
        metres[np.searchsorted(end, rank, "right").clip(max=len(end) - 1)]
        for metres, end in zip(nearest, ends, strict=True)
    ]
    return np.asarray(heaviest @ np.transpose(seats))
