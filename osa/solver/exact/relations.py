"""Rows for who is with, next to or near whom."""

from collections import defaultdict

import numpy as np
from scipy import sparse

from osa.rules.shapes import Relation
from osa.solver.arrays import Array, Matrix, contains
from osa.solver.exact.formulation import Formulation, cells, weighed
from osa.solver.exact.programme import scaled, summed, total, value
from osa.solver.instance import ALONE, ANY


def charge_pairs(model: Formulation, pairs: Array, as_in_paper: bool = False) -> None:
    """A row for each pair and place: the subjects there, against the target's presence in related places.

    A subject for whom the pair is broken exceeds exactly one row.
    """
    for relation in Relation:
        if not len(chosen := pairs[pairs["aspect"] == relation]):
            continue
        located, related = _places(model, relation, by_floor=not as_in_paper)
        subjects, target = (located[cells(chosen[end], related.shape[0])] for end in ("subject", "target"))
        sign = np.where(chosen["wanted"], -1.0, 1.0) * model.cohorts.counts[chosen["subject"]]
        rows = subjects + sparse.kron(sparse.diags_array(sign), related, format="csr") @ target
        possible = np.diff(subjects.indptr) > 0
        upper, weight = (np.repeat(v, related.shape[0])[possible] for v in (sign.clip(0), chosen["weight"]))
        model.programme.slack(rows[possible], upper, weight, binary=as_in_paper)


def charge_neighbours(model: Formulation, pairs: Array, sharing: Matrix) -> None:
    """For single entities that should be adjacent: a variable for each two rooms that they could take.

    One room then serves once, where in `charge_pairs` it serves each of its neighbours. `sharing` is as
    `assigned`, for those who do not have the room to themselves.
    """
    programme, rooms = model.programme, model.instance.rooms
    ends = model.instance.adjacent.nonzero()
    pair, (here, there) = np.repeat(np.arange(len(pairs)), len(ends[0])), np.tile(ends, len(pairs))
    first, second = (model.assigned[cells(pairs[end], rooms)] for end in ("subject", "target"))
    at_first, at_second = pair * rooms + here, pair * rooms + there
    both = programme.switches(
        len(pair),
        lambda known: value(first, known)[at_first] * value(second, known)[at_second],
        integer=False,
    )
    for end, located, at in (("subject", first, at_first), ("target", second, at_second)):
        programme.require(total(summed(both, at, located.shape[0]), -located), upper=0)
        programme.require(total(both[here == there], -sharing[cells(pairs[end], rooms)]), upper=0)
    programme.slack(-summed(both, pair, len(pairs)), -1, pairs["weight"])
    _one_neighbour_a_room(model, pairs, both, sharing)


def _one_neighbour_a_room(model: Formulation, pairs: Array, both: Matrix, sharing: Matrix) -> None:
    """Two who want privacy, and to be next to a third, need two of the third's neighbouring rooms.

    Without these rows, each could have half of the same room while the third has half of the next.
    """
    instance, rooms = model.instance, model.instance.rooms
    here, there = instance.adjacent.nonzero()
    ways = np.arange(len(here))
    way_back = np.empty_like(ways)
    way_back[np.lexsort((here, there))] = np.lexsort((there, here))
    private = set(instance.of_shape(ALONE)["subject"].tolist())
    # For each hub and private neighbour, the variables for the neighbour being here and the hub there.
    around: dict[int, dict[int, Matrix]] = defaultdict(dict)
    for number, (subject, target) in enumerate(pairs[["subject", "target"]].tolist()):
        for hub, neighbour, order in ((target, subject, ways), (subject, target, way_back)):
            if neighbour in private:
                around[hub][neighbour] = both[number * len(ways) + order]
    for hub, neighbours in around.items():
        if len(neighbours) > 1:
            sharers = (-sharing[neighbour * rooms + here] for neighbour in list(neighbours)[1:])
            rows = total(*neighbours.values(), *sharers, -model.assigned[hub * rooms + there])
            model.programme.require(rows, upper=0)


def charge_any(model: Formulation) -> None:
    """A switch for each set and place says whether a member is related to it, and all subjects share it."""
    instance, programme = model.instance, model.programme
    rules = instance.of_shape(ANY)
    for relation in Relation:
        if not len(chosen := rules[rules["aspect"] == relation]):
            continue
        located, related = _places(model, relation)
        places = related.shape[0]
        # A subject that is a member finds itself, so for it the set must have two.
        itself = contains(instance.entity_sets, chosen["target"], chosen["subject"])
        questions, asks = np.unique([chosen["target"], itself], axis=1, return_inverse=True)
        members, too_few = instance.entity_sets[questions[0]], np.repeat(questions[1], places)
        sizes = np.repeat(members @ model.cohorts.counts, places)
        there = programme.defined(weighed(members, located), ceiling=sizes)
        around = sparse.kron(sparse.eye_array(members.shape[0]), related, format="csr") @ there
        found = programme.switches(len(sizes), lambda v, a=around, n=too_few: value(a, v) > n + 0.5)  # type: ignore[misc]
        programme.require(total(around, -scaled(too_few + 1, found)), lower=0)
        programme.require(total(around, -scaled(sizes - too_few, found)), upper=too_few)

        subjects = located[cells(chosen["subject"], places)]
        sign = np.repeat(np.where(chosen["wanted"], -1, 1) * model.cohorts.counts[chosen["subject"]], places)
        rows = total(subjects, scaled(sign, found[cells(asks.ravel(), places)]))
        possible = np.diff(subjects.indptr) > 0
        programme.slack(rows[possible], sign.clip(0)[possible], np.repeat(chosen["weight"], places)[possible])


def _places(model: Formulation, relation: Relation, by_floor: bool = True) -> tuple[Matrix, Matrix]:
    """Who is in each place, and which places are related. They are floors where near means one floor."""
    instance = model.instance
    if by_floor and relation is Relation.NEAR and instance.nearby is None:
        return model.on_floors, sparse.eye_array(instance.on_floor.shape[0], format="csr")
    return model.assigned, instance.related(relation, np.arange(instance.rooms))
