"""Ülker and Landa-Silva's rows, as corrected in docs/model.md. The reference and the baseline."""

import numpy as np
from scipy import sparse

from osa.domain.shapes import Relation
from osa.solver.arrays import Array, Matrix
from osa.solver.exact.programme import Formulation, Programme, scaled, total
from osa.solver.exact.tight import charge_excess, pair_rows
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, RELATED, Instance

PAIRWISE_ROWS = 100_000
"""Like the paper, use the stronger not-sharing form (4) while it fits, and the smaller (5) after that."""


def paper(instance: Instance, pairwise_rows: int = PAIRWISE_ROWS) -> Formulation:
    entities, rooms = instance.entities, instance.rooms
    programme = Programme(instance.constant)
    x = programme.choices(np.zeros(entities * rooms))

    def by_room(amounts: Array) -> Matrix:
        return sparse.kron(amounts[None, :], sparse.eye_array(rooms), format="csr")

    # All allocated (1), and the usage penalty (20).
    programme.require(sparse.kron(sparse.eye_array(entities), np.ones((1, rooms)), format="csr"), 1, 1)
    programme.slack(by_room(instance.size), instance.area, instance.excess_weight)

    # Allocation (2, 9).
    rules = instance.of_shape(IN_ROOMS)
    rule, room = instance.room_sets[rules["target"]].nonzero()
    sign = np.where(rules["wanted"], -1.0, 1.0)
    inside = sparse.csr_array(
        (sign[rule], (rule, rules["subject"][rule] * rooms + room)), (len(rules), x.shape[1])
    )
    programme.slack(inside, sign.clip(max=0), rules["weight"], binary=True)

    # Same room (3, 10), adjacency (6, 14), group by (7, 16) and away from (8, 18).
    pairs = instance.of_shape(RELATED)
    for relation in Relation:
        if len(chosen := pairs[pairs["aspect"] == relation]):
            rows, owners = pair_rows(instance, chosen, relation, x)
            programme.slack(rows, ~owners["wanted"], owners["weight"], binary=True)

    _not_sharing(programme, instance, x, by_room(np.ones(entities)), pairwise_rows)

    for measure, load in enumerate(instance.load.T):
        limits = instance.of_shape(LIMIT)
        limits = limits[limits["aspect"] == measure]
        most = limits["most"]
        charge_excess(programme, by_room(load)[limits["subject"]], most, load.sum() - most, limits["weight"])

    return Formulation(programme, x, rooms, lambda placement: np.eye(rooms)[placement].ravel())


def _not_sharing(programme: Programme, instance: Instance, x: Matrix, occupancy: Matrix, budget: int) -> None:
    entities, rooms = instance.entities, np.arange(instance.rooms)
    for rule in instance.of_shape(ALONE) if entities > 1 else ():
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
