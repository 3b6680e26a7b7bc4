"""Ülker and Landa-Silva's rows, as corrected in docs/proofs.md. The reference and the baseline.

The paper knows no weekdays, and nothing that names many at once. Its rows about room are repeated for each
day, and the other shapes borrow the tight formulation's.
"""

import numpy as np
from scipy import sparse

from osa.rules.shapes import Measure
from osa.solver.arrays import Array, Matrix
from osa.solver.exact.cohorts import Cohorts
from osa.solver.exact.distances import charge_distances
from osa.solver.exact.formulation import Formulation
from osa.solver.exact.programme import Programme, scaled, total
from osa.solver.exact.relations import charge_any, charge_pairs
from osa.solver.exact.teams import charge_scatter, charge_sharing, charge_vacating
from osa.solver.exact.tight import MOST_NONZEROS, charge_excess
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, RELATED, WITHIN, Instance

PAIRWISE_ROWS = 100_000
"""Like the paper, use the stronger not-sharing form (4) while it fits, and the smaller (5) after that."""


def paper(instance: Instance, pairwise_rows: int = PAIRWISE_ROWS) -> Formulation:
    entities, rooms = instance.entities, instance.rooms
    if len(instance.of_shape(WITHIN)) * rooms**2 > MOST_NONZEROS:
        raise ValueError(
            "the paper's formulation cannot hold this many 'within' rules and rooms: use the default"
        )
    programme = Programme(instance.constant)
    x = programme.choices(np.zeros(entities * rooms))
    cohorts = Cohorts.singles(instance)
    model = Formulation(programme, cohorts, x, lambda placement: cohorts.tally(placement).ravel())

    def by_room(amounts: Array) -> Matrix:
        return sparse.kron(amounts[None, :], sparse.eye_array(rooms), format="csr")

    # All allocated (1), and the usage penalty (20).
    programme.require(sparse.kron(sparse.eye_array(entities), np.ones((1, rooms)), format="csr"), 1, 1)
    for sizes in instance.daily_load[:, Measure.SIZE].T:
        programme.slack(by_room(sizes), instance.area, instance.excess_weight / instance.days)

    # Allocation (2, 9).
    rules = instance.of_shape(IN_ROOMS)
    rule, room = instance.room_sets[rules["target"]].nonzero()
    sign = np.where(rules["wanted"], -1.0, 1.0)
    inside = sparse.csr_array(
        (sign[rule], (rule, rules["subject"][rule] * rooms + room)), (len(rules), x.shape[1])
    )
    programme.slack(inside, sign.clip(max=0), rules["weight"], binary=True)

    # Same room (3, 10), adjacency (6, 14), group by (7, 16) and away from (8, 18).
    charge_pairs(model, instance.of_shape(RELATED), as_in_paper=True)

    occupancy = by_room(np.ones(entities))
    _not_sharing(programme, instance, x, occupancy, pairwise_rows)

    for measure in Measure:
        limits = instance.of_shape(LIMIT)
        limits, loads = limits[limits["aspect"] == measure], instance.daily_load[:, measure].T
        daily, most = [by_room(load)[limits["subject"]] for load in loads], limits["most"]
        charge_excess(programme, daily, most, loads.sum(axis=1).max() - most, limits["weight"])

    charge_vacating(model, occupancy / entities)
    for charge in (charge_any, charge_scatter, charge_sharing):
        charge(model)
    charge_distances(model, exact=True)
    return model


def _not_sharing(programme: Programme, instance: Instance, x: Matrix, occupancy: Matrix, budget: int) -> None:
    entities, rooms = instance.entities, np.arange(instance.rooms)
    if entities < 2:
        return
    for rule in instance.of_shape(ALONE):
        own = x[rule["subject"] * len(rooms) + rooms]
        # (5), divided through so that it is exceeded by at most 1: one indicator a room, as in (12).
        crowded = scaled(np.full(len(rooms), 1 / (entities - 1)), occupancy + (entities - 1) * own)
        pairwise = (entities - 1) * len(rooms)
        if np.isinf(rule["weight"]) and pairwise <= budget:
            budget -= pairwise
            others = np.delete(np.arange(entities), rule["subject"])
            theirs = x[(others[:, None] * len(rooms) + rooms).ravel()]
            programme.require(total(theirs, own[np.tile(rooms, len(others))]), upper=1)  # (4)
        else:
            programme.slack(crowded, entities / (entities - 1), rule["weight"], binary=True)
