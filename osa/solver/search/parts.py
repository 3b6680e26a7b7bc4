"""Smaller instances: some rooms and their occupants, with everyone else held in place."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from osa.rules.shapes import Relation
from osa.solver.arrays import Array, one_hot, renumbering
from osa.solver.instance import (
    ANY,
    IN_ROOMS,
    LIMIT,
    ON_ENTITY,
    OWN,
    RELATED,
    TOGETHER,
    VACANT,
    WITHIN,
    Instance,
)


class Part(NamedTuple):
    instance: Instance
    start: Array
    entities: Array
    rooms: Array
    """The numbers that these have in the whole."""

    def changes(self, placement: Array) -> tuple[Array, Array]:
        """The entities that a placement of the part moves, and their new rooms, in the whole."""
        moved = placement != self.start
        return self.entities[moved], self.rooms[placement[moved]]


def part_of(whole: Instance, rooms: Array, placement: Array) -> Part:
    """A change to the part costs what it would in the whole.

    Outsiders whom a rule about a set must count come along, in their rooms, as held entities.
    """
    is_mover = np.isin(placement, rooms)
    whole = replace(
        whole, rules=whole.rules[_affected(whole, rooms, is_mover, placement)]
    ).without_unused_sets()
    rules = whole.rules
    shape = rules["shape"]
    counted = np.concatenate(
        [rules["subject"][np.isin(shape, [TOGETHER, WITHIN])], rules["target"][np.isin(shape, [ANY, WITHIN])]]
    )
    needed = np.union1d(whole.entity_sets[np.unique(counted)].indices, rules["subject"][shape == ANY])
    held = needed[~is_mover[needed]]
    entities = np.concatenate([np.flatnonzero(is_mover), held])
    all_rooms = np.concatenate([rooms, np.unique(placement[held])])
    number, room_number = renumbering(entities, whole.entities), renumbering(all_rooms, whole.rooms)

    flip = shape == RELATED
    flip[flip] = ~is_mover[rules["subject"][flip]]
    rules["subject"][flip], rules["target"][flip] = rules["target"][flip], rules["subject"][flip]
    for shapes, new in ((ON_ENTITY, number), ([LIMIT], room_number)):
        named = np.isin(shape, shapes)
        rules["subject"][named] = new[rules["subject"][named]]
    entity_sets = whole.entity_sets[:, entities]
    room_sets = [whole.room_sets[:, rooms]]
    for relation in Relation:
        # A partner who stays put turns a pair into a set of rooms.
        at = np.flatnonzero((shape == RELATED) & (rules["aspect"] == relation))
        partners = rules["target"][at]
        rules["target"][at] = number[partners]
        stays = ~is_mover[partners]
        shape[at[stays]] = IN_ROOMS
        rules["target"][at[stays]] = sum(sets.shape[0] for sets in room_sets) + np.arange(stays.sum())
        room_sets.append(whole.related(relation, placement[partners[stays]], rooms))
    widened = sparse.vstack(room_sets, format="csr").sorted_indices()
    widened.resize((widened.shape[0], len(all_rooms)))

    instance = replace(
        whole,
        load=whole.load[entities],
        present=whole.present[entities],
        area=whole.area[all_rooms],
        floor=np.unique(whole.floor[all_rooms], return_inverse=True)[1],
        building=np.unique(whole.building[all_rooms], return_inverse=True)[1],
        adjacent=whole.adjacent[all_rooms][:, all_rooms].sorted_indices(),
        nearby=None if whole.nearby is None else whole.nearby[all_rooms][:, all_rooms].sorted_indices(),
        metres=lambda a, b: whole.metres(all_rooms[a], all_rooms[b]),
        room_sets=widened,
        entity_sets=entity_sets.sorted_indices(),
        rules=rules,
        held_entities=len(held),
        held_rooms=len(all_rooms) - len(rooms),
    )
    return Part(instance, room_number[placement[entities]], entities, all_rooms)


def anchored(whole: Instance, placement: Array) -> Instance:
    """A rough likeness whose parts hold no outsiders, for HiGHS: teams wish for their main floors."""
    teams = whole.of_shape(TOGETHER)
    plain = replace(whole, rules=whole.rules[~np.isin(whole.rules["shape"], [TOGETHER, WITHIN, ANY])])
    if not len(teams):
        return plain
    members = whole.entity_sets[teams["subject"]]
    main = (members @ one_hot(whole.floor[placement], whole.on_floor.shape[0])).argmax(axis=1)
    team, member = members.nonzero()
    weight = np.minimum(teams["weight"][team], 10 * whole.typical_costs.max()) * whole.heads[member]
    return plain.wishing(member, whole.on_floor, main[team], weight)


def _affected(whole: Instance, rooms: Array, is_mover: Array, placement: Array) -> Array:
    """Which rules a reshuffle of the rooms can change."""
    shape, subject, target = (whole.rules[field] for field in ("shape", "subject", "target"))
    has_mover = whole.entity_sets @ is_mover > 0
    is_inside = np.isin(np.arange(whole.rooms), rooms)
    can_empty = (whole.room_sets @ is_inside > 0) & (
        whole.room_sets @ (~is_inside * np.bincount(placement, minlength=whole.rooms)) == 0
    )
    across_floors = (OWN, WITHIN, TOGETHER) if len(np.unique(whole.floor[rooms])) > 1 else (OWN, WITHIN)
    affected = np.zeros(len(shape), bool)
    for shapes, end, is_touched in (
        (ON_ENTITY, subject, is_mover),
        ([RELATED], target, is_mover),
        ([LIMIT], subject, is_inside),
        ([VACANT], subject, can_empty),
        (across_floors, subject, has_mover),
        ([ANY, WITHIN], target, has_mover),
    ):
        at = np.isin(shape, shapes)
        affected[at] |= is_touched[end[at]]
    return affected
