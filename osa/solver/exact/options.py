"""The choices of the tight formulation: a piece (one or more entities) put in a room."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from osa.rules.shapes import Measure, Relation
from osa.solver.arrays import Array, Matrix, indicator, one_hot, row
from osa.solver.exact.cohorts import Cohorts, numbered_rows
from osa.solver.exact.programme import summed
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, OWN, RELATED, VACANT, Instance

MOST_PIECES = 80
"""For one component of same-room rules. The count is exponential, so larger ones get pair rows."""


@dataclass(frozen=True)
class Options:
    cohorts: Cohorts
    members: Matrix
    """Option by cohort: how many of it the piece holds."""
    room: Array
    exclusive: Array
    """The piece has the room to itself, so all that happens in the room is a constant."""
    cost: Array
    priced: Array
    """Which of the cohorts' RELATED and OWN rules the costs already cover."""

    def __len__(self) -> int:
        return len(self.room)

    @cached_property
    def sizes(self) -> Array:
        """The entities in each piece."""
        return np.asarray(self.members.sum(axis=1))

    @cached_property
    def most(self) -> Array:
        """How often each can be chosen."""
        counts = self.cohorts.counts[self.members.indices[self.members.indptr[:-1]]]
        return np.where(self.exclusive, 1, counts)

    def by_room(self, factors: Array) -> Matrix:
        """For each room, the sum of its options times their factors."""
        at = np.flatnonzero(factors)
        shape = (self.cohorts.whole.rooms, len(self))
        return sparse.csr_array((factors[at].astype(float), (self.room[at], at)), shape)

    def matching(self, placement: Array) -> Array | None:
        """How often a placement takes each option: the largest pieces, exclusive where they can be."""
        left, pieces = self.cohorts.tally(placement), self.members.tocoo()
        lacking = np.bincount(pieces.row, left[pieces.col, self.room[pieces.row]] < pieces.data, len(self))
        fills_room = left.sum(axis=0)[self.room] == self.sizes
        possible = np.flatnonzero((lacking == 0) & (fills_room | ~self.exclusive))
        chosen = np.zeros(len(self))
        for option in possible[np.lexsort((~self.exclusive[possible], -self.sizes[possible]))]:
            span = slice(*self.members.indptr[option : option + 2])
            cells, needed = (self.members.indices[span], self.room[option]), self.members.data[span]
            chosen[option] = (left[cells] // needed).min()
            left[cells] -= (chosen[option] * needed).astype(int)
        return None if left.any() else chosen


def all_options(instance: Instance, most_pieces: int = MOST_PIECES) -> Options:
    """Every piece in every room that no hard rule forbids: enough to express a best plan."""
    cohorts = Cohorts.alike(instance)
    leaders, rules = cohorts.leaders, cohorts.leaders.rules
    together = (rules["shape"] == RELATED) & (rules["aspect"] == Relation.SAME) & rules["wanted"]
    pieces, in_pieces = _pieces(leaders, rules[together], most_pieces)
    # An entity that wants privacy also gets a piece that keeps everyone else out.
    private = np.unique(leaders.of_shape(ALONE)["subject"])
    exclusive = np.arange(len(pieces) + len(private)) >= len(pieces)
    members = membership(pieces + [[entity] for entity in private], len(cohorts))
    return _in_every_room(cohorts, members, exclusive, together & in_pieces[rules["subject"] * together])


def whole_rooms(instance: Instance, groups: Matrix, allowed: Array) -> Options:
    """Each group of entities, or any like it, as the only occupants of each room that it is allowed."""
    cohorts = Cohorts.alike(instance)
    members = groups @ one_hot(cohorts.of, len(cohorts))
    like = numbered_rows(members)
    firsts = np.unique(like, return_index=True)[1]
    allowed = summed(sparse.csr_array(allowed, dtype=float), like, len(firsts)).toarray() > 0
    return counted_rooms(cohorts, members[firsts], allowed)


def counted_rooms(cohorts: Cohorts, members: Matrix, allowed: Array) -> Options:
    """As `whole_rooms`, for groups that are given as so many of each cohort."""
    shape, aspect = (cohorts.leaders.rules[field] for field in ("shape", "aspect"))
    priced = (shape == OWN) | (shape == RELATED) & (aspect == Relation.SAME)
    return _in_every_room(cohorts, members, np.ones(members.shape[0], bool), priced, allowed)


def membership(groups: list[list[int]], entities: int) -> Matrix:
    owners = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    return indicator(owners, [entity for group in groups for entity in group], (len(groups), entities))


def room_costs(instance: Instance) -> Array:
    """Entity by room: the weights of the rules about rooms that the entity would break there."""
    rules = instance.of_shape(IN_ROOMS)
    rule, room = np.nonzero((instance.room_sets[rules["target"]].toarray() != 0) != rules["wanted"][:, None])
    cells = rules["subject"][rule] * instance.rooms + room
    costs = np.bincount(cells, rules["weight"][rule], instance.entities * instance.rooms)
    return costs.reshape(instance.entities, instance.rooms).astype(float)


def _in_every_room(
    cohorts: Cohorts, members: Matrix, exclusive: Array, priced: Array, allowed: Array | bool = True
) -> Options:
    instance = cohorts.leaders
    cost = members @ room_costs(instance) + _company_costs(instance, members, exclusive, priced)[:, None]
    load = {measure: members @ instance.daily_load[:, measure] for measure in Measure}
    for sizes in load[Measure.SIZE].T:
        cost += instance.excess_weight / instance.days * (sizes[:, None] - instance.area).clip(0)

    peak = {measure: daily.max(axis=1) for measure, daily in load.items()}
    for limit in instance.of_shape(LIMIT):
        beyond = (peak[limit["aspect"]] > limit["most"]) & (exclusive | np.isinf(limit["weight"]))
        cost[beyond, limit["subject"]] += limit["weight"]
    vacated = instance.rules["subject"][(instance.rules["shape"] == VACANT) & instance.hard]
    cost[:, instance.room_sets[vacated].indices] = np.inf

    piece, room = np.nonzero(np.isfinite(cost) & allowed)
    return Options(cohorts, members[piece], room, exclusive[piece], cost[piece, room], priced)


def _company_costs(instance: Instance, members: Matrix, exclusive: Array, priced: Array) -> Array:
    """What each piece pays, in whichever room, for whom it holds and whom it leaves out."""
    sizes, alone = members.sum(axis=1), instance.of_shape(ALONE)
    cost = np.where(~exclusive | (sizes > 1), members[:, alone["subject"]] @ alone["weight"], 0.0)

    rules = instance.rules[priced]
    pairs, teams = rules[rules["shape"] == RELATED], rules[rules["shape"] == OWN]
    first, second = members[:, pairs["subject"]], members[:, pairs["target"]]
    # Two pieces share the weight of a pair that they part; one pays for a pair that it should not hold.
    parted, joined = (first - second)[:, pairs["wanted"]], first.multiply(second).tocsr()[:, ~pairs["wanted"]]
    cost += abs(parted) @ pairs["weight"][pairs["wanted"]] / 2 + joined @ pairs["weight"][~pairs["wanted"]]

    inside = (members @ instance.entity_sets[teams["subject"]].T).tocoo()
    mixed = inside.data < sizes[inside.row]
    return np.asarray(cost + np.bincount(inside.row[mixed], teams["weight"][inside.col[mixed]], len(cost)))


def _pieces(instance: Instance, together: Array, most: int) -> tuple[list[list[int]], Array]:
    """The connected subsets of the same-room graph, and which entities' components were small enough."""
    count = instance.entities
    hard = together[np.isinf(together["weight"])]
    # No piece may part a hard pair, so entities tied by them are one atom.
    atom_count, atom = connected_components(indicator(hard["subject"], hard["target"], (count, count)), False)
    atoms = indicator(atom, np.arange(count), (atom_count, count))
    links = indicator(atom[together["subject"]], atom[together["target"]], (atom_count, atom_count))
    links = sparse.csr_array(links + links.T)
    component_count, component = connected_components(links, False)
    components = indicator(component, np.arange(atom_count), (component_count, atom_count))

    pieces, in_pieces = [], np.ones(count, bool)
    for number in range(component_count):
        subsets: list[frozenset[int]] = []
        for subset in _connected_subsets(links, row(components, number)):
            subsets.append(subset)
            if len(subsets) > most:
                subsets = [frozenset([single]) for single in row(components, number)]
                in_pieces[component[atom] == number] = False
                break
        pieces += [[int(entity) for part in subset for entity in row(atoms, part)] for subset in subsets]
    return pieces, in_pieces


def _connected_subsets(links: Matrix, nodes: Array) -> Iterator[frozenset[int]]:
    found = [frozenset([int(node)]) for node in nodes]
    seen = set(found)
    for subset in found:
        yield subset
        for neighbour in {int(other) for node in subset for other in row(links, node)}:
            if (larger := subset | {neighbour}) not in seen:
                seen.add(larger)
                found.append(larger)
