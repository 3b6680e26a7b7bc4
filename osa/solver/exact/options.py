"""The choices of the tight formulation: a piece (one or more entities) put in a room."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from osa.domain.shapes import Relation
from osa.solver.arrays import Array, Matrix, indicator, row
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, RELATED, Instance

MOST_PIECES = 80
"""For one component of same-room rules. The count is exponential, so larger ones get pair rows."""


@dataclass(frozen=True)
class Options:
    members: Matrix
    """Option by entity."""
    room: Array
    exclusive: Array
    """The piece has the room to itself, so all that happens in the room is a constant."""
    cost: Array
    priced: Array
    """Which of the instance's pair rules the costs already cover."""

    def __len__(self) -> int:
        return len(self.room)

    def only(self, kept: Array) -> Self:
        return replace(
            self,
            members=self.members[kept],
            room=self.room[kept],
            exclusive=self.exclusive[kept],
            cost=self.cost[kept],
        )

    def matching(self, placement: Array) -> Array:
        """The options that make up a placement: the largest pieces, exclusive where they can be."""
        count = np.diff(self.members.indptr)
        at_home = placement[self.members.indices] == np.repeat(self.room, count)
        whole = np.bincount(np.repeat(np.arange(len(self)), count), at_home, len(self)) == count
        fills_room = np.bincount(placement, minlength=self.room.max(initial=0) + 1)[self.room] == count
        possible = np.flatnonzero(whole & (fills_room | ~self.exclusive))
        chosen, covered = np.zeros(len(self), bool), np.zeros(len(placement), bool)
        for option in possible[np.lexsort((~self.exclusive[possible], -count[possible]))]:
            if not covered[members := row(self.members, option)].any():
                chosen[option] = covered[members] = True
        return chosen


def all_options(instance: Instance, most_pieces: int = MOST_PIECES) -> Options:
    """Every piece in every room that no hard rule forbids: enough to express a best plan."""
    rules = instance.rules
    together = (rules["shape"] == RELATED) & (rules["aspect"] == Relation.SAME) & rules["wanted"]
    pieces, in_pieces = _pieces(instance, rules[together], most_pieces)
    # An entity that wants privacy also gets a piece that keeps everyone else out.
    private = np.unique(instance.of_shape(ALONE)["subject"])
    exclusive = np.arange(len(pieces) + len(private)) >= len(pieces)
    members = membership(pieces + [[entity] for entity in private], instance.entities)
    return _in_every_room(instance, members, exclusive, together & in_pieces[rules["subject"] * together])


def whole_rooms(instance: Instance, groups: Matrix, allowed: Array) -> Options:
    """Each group of entities as the only occupants of each room that it is allowed."""
    same_room = (instance.rules["shape"] == RELATED) & (instance.rules["aspect"] == Relation.SAME)
    return _in_every_room(instance, groups, np.ones(groups.shape[0], bool), same_room, allowed)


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
    instance: Instance, members: Matrix, exclusive: Array, priced: Array, allowed: Array | bool = True
) -> Options:
    load = members @ instance.load
    cost = members @ room_costs(instance)
    cost += instance.excess_weight * (load[:, :1] - instance.area).clip(0)

    alone = instance.of_shape(ALONE)
    has_company = ~exclusive | (np.diff(members.indptr) > 1)
    cost[has_company] += (members[:, alone["subject"]] @ alone["weight"])[has_company, None]

    pairs = instance.rules[priced]
    first, second = members[:, pairs["subject"]], members[:, pairs["target"]]
    # Two pieces share the weight of a pair that they part; one pays for a pair that it should not hold.
    parted, joined = (first - second)[:, pairs["wanted"]], first.multiply(second).tocsr()[:, ~pairs["wanted"]]
    cost += (abs(parted) @ pairs["weight"][pairs["wanted"]] / 2)[:, None]
    cost += (joined @ pairs["weight"][~pairs["wanted"]])[:, None]

    for limit in instance.of_shape(LIMIT):
        beyond = (load[:, limit["aspect"]] > limit["most"]) & (exclusive | np.isinf(limit["weight"]))
        cost[beyond, limit["subject"]] += limit["weight"]

    piece, room = np.nonzero(np.isfinite(cost) & allowed)
    return Options(members[piece], room, exclusive[piece], cost[piece, room], priced)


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
