"""A first placement, made without compiled code or HiGHS. It may break hard rules."""

from collections import Counter

import numpy as np

from osa.rules.shapes import Measure, Relation
from osa.solver.arrays import Array, row
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, NOWHERE, OWN, RELATED, TOGETHER, VACANT, Instance
from osa.solver.search.teams import teams_of


def completed(instance: Instance, partial: Array) -> Array:
    """Put each entity that has no room in the cheapest one left, the hardest to place first."""
    if (partial != NOWHERE).all():
        return partial.copy()
    filling = _Filling(instance)
    for entity in np.flatnonzero(partial != NOWHERE).tolist():
        filling.enter(entity, partial[entity])
    for entity in _hardest_first(instance, filling.privacy, filling.team).tolist():
        if partial[entity] == NOWHERE:
            filling.enter(entity, int(filling.costs(entity).argmin()))
    return filling.placement


class _Filling:
    """A placement under way, and roughly what it would cost to add someone to each room."""

    def __init__(self, instance: Instance) -> None:
        self.instance, rules = instance, instance.rules.copy()
        rules["weight"][instance.hard] = 10 * instance.typical_costs.sum()
        alone, limits, vacancies = (rules[rules["shape"] == shape] for shape in (ALONE, LIMIT, VACANT))
        self.privacy = np.bincount(alone["subject"], alone["weight"], instance.entities)
        self.ties: list[list[np.void]] = [[] for _ in range(instance.entities)]
        for rule in rules[np.isin(rules["shape"], [IN_ROOMS, RELATED])]:
            self.ties[rule["subject"]].append(rule)
            if rule["shape"] == RELATED:
                self.ties[rule["target"]].append(rule)
        self.limits = []
        for measure in np.unique(limits["aspect"]).tolist():
            own, most = limits[limits["aspect"] == measure], np.full(instance.rooms, np.inf)
            np.minimum.at(most, own["subject"], own["most"])
            self.limits.append((measure, most, np.bincount(own["subject"], own["weight"], instance.rooms)))
        self.team, self.claimant = teams_of(instance), teams_of(instance, by_floor=False)
        self.together, self.own = (
            rules["weight"][at] @ instance.entity_sets[rules["subject"][at]]
            for at in (rules["shape"] == TOGETHER, rules["shape"] == OWN)
        )
        self.weights_of_vacancies, self.vacancies = (
            vacancies["weight"],
            instance.room_sets[vacancies["subject"]],
        )
        self.vacancies_of_room = self.vacancies.T.tocsr()

        self.placement = np.full(instance.entities, NOWHERE)
        self.load = np.zeros((len(Measure), instance.days, instance.rooms))
        self.owner = np.full(instance.rooms, NOWHERE)
        """The claimant of each room's first occupant."""
        self.intrusion, self.opening = np.zeros(instance.rooms), vacancies["weight"] @ self.vacancies
        self.floors_of_team: dict[int, Counter[int]] = {}

    def enter(self, entity: int, room: int) -> None:
        self.placement[entity] = room
        self.load[:, :, room] += self.instance.daily_load[entity]
        self.floors_of_team.setdefault(self.team[entity], Counter())[self.instance.floor[room]] += 1
        if self.owner[room] != NOWHERE:
            self.intrusion[room] = 0
            return
        self.owner[room], self.intrusion[room] = self.claimant[entity], self.privacy[entity]
        for vacancy in row(self.vacancies_of_room, room):
            self.opening[row(self.vacancies, vacancy)] -= self.weights_of_vacancies[vacancy]
            self.weights_of_vacancies[vacancy] = 0

    def costs(self, entity: int) -> Array:
        instance, privacy, taken = self.instance, self.privacy[entity], self.owner != NOWHERE
        days = instance.present[entity] > 0
        load = self.load[:, 0] if instance.days == 1 else self.load[:, days].max(axis=1)
        left = (instance.area - load[Measure.SIZE]).clip(0) - instance.size[entity]
        # What a private occupant leaves is wasted; what others leave may yet be filled.
        misfit = np.maximum(-left, left * (0.5 if privacy else 0.01))
        cost: Array = self.intrusion + self.opening + privacy * taken + instance.excess_weight * misfit
        for measure, most, weight in self.limits:
            cost += np.where(load[measure] + instance.load[entity, measure] > most, weight, 0)
        if self.own[entity]:
            is_teams_own = self.owner == self.claimant[entity]
            cost += self.own[entity] * np.where(taken, np.where(is_teams_own, 0, 2), 0.5)
        if self.together[entity] and (floors := self.floors_of_team.get(self.team[entity])):
            for rank, (floor, _) in enumerate(floors.most_common()):
                cost[row(instance.on_floor, floor)] -= self.together[entity] * (1 if rank else 2)
        for rule in self.ties[entity]:
            rooms = _rooms_of(instance, rule, entity, self.placement)
            cost[rooms] -= rule["weight"] if rule["wanted"] else -rule["weight"]
        return cost


def _hardest_first(instance: Instance, privacy: Array, team: Array) -> Array:
    wishes = instance.rules[(instance.rules["shape"] == IN_ROOMS) & instance.rules["wanted"] & instance.hard]
    choice = np.full(instance.entities, instance.rooms)
    np.minimum.at(choice, wishes["subject"], np.diff(instance.room_sets.indptr)[wishes["target"]])
    pairs = instance.rules[(instance.rules["shape"] == RELATED) & instance.hard]
    tied = np.isin(np.arange(instance.entities), [pairs["subject"], pairs["target"]])
    # Under rules about sets a team goes in as one, or its floor would be full before its last members came.
    by_team = team if instance.team_sets.size else np.zeros_like(team)
    return np.lexsort((-instance.size, by_team, privacy == 0, ~tied, choice))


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
