"""Who belongs with whom, as far as the rules tell. It guides the search, and costs nothing."""

import numpy as np

from osa.rules.shapes import Relation
from osa.solver.arrays import Array, row
from osa.solver.instance import ANY, OWN, RELATED, TOGETHER, WITHIN, Instance

_NONE = -1


def teams_of(instance: Instance, by_floor: bool = True) -> Array:
    """A number for each entity. Those with the same one belong on one floor, or else in the same rooms."""
    team, sets = np.full(instance.entities, _NONE), instance.entity_sets
    size = np.diff(sets.indptr)
    near, drawn = instance.of_shape(WITHIN), instance.of_shape(ANY)
    # Later sets win: those kept together over those only drawn somewhere, and the small over the large.
    for named in (
        np.concatenate([near["subject"], near["target"], drawn["target"][drawn["wanted"]]]),
        instance.of_shape(TOGETHER if by_floor else OWN)["subject"],
    ):
        named = np.unique(named)
        for number in named[np.argsort(-size[named], kind="stable")].tolist():
            team[row(sets, number)] = instance.entities + number

    pairs = instance.of_shape(RELATED)
    pairs = pairs[pairs["wanted"]]
    led = pairs[pairs["aspect"] == Relation.NEAR]
    # A head is whichever end has more such ties, since a rule can be written either way round.
    ties = np.bincount(np.concatenate([led["subject"], led["target"]]), minlength=instance.entities)
    turn = ties[led["subject"]] > ties[led["target"]]
    led["subject"][turn], led["target"][turn] = led["target"][turn], led["subject"][turn]
    heads = led["target"][team[led["target"]] == _NONE]
    team[heads] = heads
    for links in (led, pairs):
        for first, second in links[["subject", "target"]].tolist():
            if team[first] == team[second] == _NONE:
                team[second] = second
            if _NONE in (team[first], team[second]):
                team[first] = team[second] = max(team[first], team[second])
    return np.unique(np.where(team == _NONE, np.arange(len(team)), team), return_inverse=True)[1]


def clans_of(instance: Instance, teams: Array, firm: float) -> Array:
    """A number for each entity, once teams whose pairs weigh `firm` in all are joined, up to a floor's area.

    A professor's group is many small teams, and none of them can change floors without the others.
    """
    pairs = instance.of_shape(RELATED)
    pairs = pairs[pairs["wanted"]]
    most, clans = np.bincount(instance.floor, instance.area).max(), teams
    while True:
        ends = np.sort([clans[pairs["subject"]], clans[pairs["target"]]], axis=0)
        links, link = np.unique(ends, axis=1, return_inverse=True)
        weight, size = np.bincount(link.ravel(), pairs["weight"]), np.bincount(clans, instance.size)
        joins = (links[0] != links[1]) & (weight >= firm) & (size[links].sum(axis=0) <= most)
        if not joins.any():
            return np.unique(clans, return_inverse=True)[1]
        # Each joins one other at most, the most tightly tied first, and then the ties are weighed again.
        becomes, is_free = np.arange(len(size)), np.ones(len(size), bool)
        for first, second in links.T[joins][np.argsort(-weight[joins], kind="stable")].tolist():
            if is_free[first] and is_free[second]:
                becomes[second], is_free[[first, second]] = first, False
        clans = becomes[clans]


def squads_of(teams: Array, most: int) -> Array:
    """A number for each entity, once teams are cut into like parts of at most so many."""
    order, size = np.argsort(teams, kind="stable"), np.bincount(teams)
    place = np.empty(len(teams), int)
    place[order] = np.arange(len(teams)) - np.searchsorted(teams[order], teams[order])
    parts = np.ceil(size / most).astype(int)
    return np.asarray((parts.cumsum() - parts)[teams] + place % parts[teams])
