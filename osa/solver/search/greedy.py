"""A first placement, made without compiled code or HiGHS. It may break hard rules."""

import numpy as np

from osa.domain.shapes import Relation
from osa.solver.arrays import Array, row
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, NOWHERE, RELATED, Instance


def completed(instance: Instance, partial: Array) -> Array:
    """Put each entity that has no room in the cheapest one left, the hardest to place first."""
    placement, rules = partial.copy(), instance.rules.copy()
    rules["weight"][instance.hard] = 10 * instance.typical_costs.sum()
    alone, limits = (rules[rules["shape"] == shape] for shape in (ALONE, LIMIT))
    privacy = np.bincount(alone["subject"], alone["weight"], instance.entities)
    ties: list[list[np.void]] = [[] for _ in placement]
    for rule in rules[np.isin(rules["shape"], [IN_ROOMS, RELATED])]:
        ties[rule["subject"]].append(rule)
        if rule["shape"] == RELATED:
            ties[rule["target"]].append(rule)

    load = np.zeros((instance.rooms, instance.load.shape[1]))
    taken, intrusion = np.zeros(instance.rooms, bool), np.zeros(instance.rooms)

    def enter(entity: int, room: int) -> None:
        placement[entity] = room
        load[room] += instance.load[entity]
        intrusion[room], taken[room] = 0 if taken[room] else privacy[entity], True

    for entity in np.flatnonzero(partial != NOWHERE).tolist():
        enter(entity, partial[entity])
    for entity in _hardest_first(instance, privacy):
        if placement[entity] != NOWHERE:
            continue
        spare, size = (instance.area - load[:, 0]).clip(0), instance.size[entity]
        cost = intrusion + privacy[entity] * taken + instance.excess_weight * (size - spare).clip(0)
        # What a private occupant leaves is wasted; what others leave may yet be filled.
        cost += instance.excess_weight * (spare - size).clip(0) * (0.5 if privacy[entity] else 0.01)
        before = load[limits["subject"], limits["aspect"]]
        beyond = before + instance.load[entity, limits["aspect"]] > limits["most"]
        cost += np.bincount(limits["subject"], limits["weight"] * beyond, instance.rooms)
        for rule in ties[entity]:
            cost[_rooms_of(instance, rule, entity, placement)] -= rule["weight"] * (
                1 if rule["wanted"] else -1
            )
        enter(entity, int(cost.argmin()))
    return placement


def _hardest_first(instance: Instance, privacy: Array) -> Array:
    wishes = instance.rules[(instance.rules["shape"] == IN_ROOMS) & instance.rules["wanted"] & instance.hard]
    choice = np.full(instance.entities, instance.rooms)
    np.minimum.at(choice, wishes["subject"], np.diff(instance.room_sets.indptr)[wishes["target"]])
    pairs = instance.rules[(instance.rules["shape"] == RELATED) & instance.hard]
    tied = np.isin(np.arange(instance.entities), [pairs["subject"], pairs["target"]])
    return np.lexsort((-instance.size, privacy == 0, ~tied, choice))


def _rooms_of(instance: Instance, rule: np.void, entity: int, placement: Array) -> Array:
    """The rooms that a rule is about, as far as that is known yet."""
    if rule["shape"] == IN_ROOMS:
        return row(instance.room_sets, rule["target"])
    room = placement[rule["target"] if rule["subject"] == entity else rule["subject"]]
    if room == NOWHERE:
        return np.zeros(0, int)
    if rule["aspect"] == Relation.SAME:
        return np.array([room])
    listed = instance.adjacent if rule["aspect"] == Relation.ADJACENT else instance.nearby
    return row(instance.on_floor, instance.floor[room]) if listed is None else row(listed, room)
