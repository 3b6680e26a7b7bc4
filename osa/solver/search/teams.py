"""Who belongs with whom, as far as the rules tell. It guides the search, and costs nothing."""

import numpy as np

from osa.domain.shapes import Relation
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
    heads = led["target"][team[led["target"]] == _NONE]
    team[heads] = heads
    for links in (led, pairs):
        for first, second in links[["subject", "target"]].tolist():
            if team[first] == team[second] == _NONE:
                team[second] = second
            if _NONE in (team[first], team[second]):
                team[first] = team[second] = max(team[first], team[second])
    return np.unique(np.where(team == _NONE, np.arange(len(team)), team), return_inverse=True)[1]


def squads_of(teams: Array, most: int) -> Array:
    """Each entity's number within its team, once teams are cut into like parts of at most so many."""
    order, size = np.argsort(teams, kind="stable"), np.bincount(teams)
    place = np.empty(len(teams), int)
    place[order] = np.arange(len(teams)) - np.searchsorted(teams[order], teams[order])
    return np.asarray(place % np.ceil(size / most).astype(int)[teams])
