"""Where in a room each team sits: newcomers by their team, and other teams in blocks beside their kin."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from osa.desks.sitters import Lineage, Sitter
from osa.desks.week import Week
from osa.model.drawing import Point

Points: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = NDArray[np.intp]

_SEEDS = 48
"""How many desks are tried as the middle of a patch."""
_ROUNDS, _MOST_ROUNDED = 3, 500
"""Rounding takes cubic time, so more desks than this stay as they were cut."""
_PER_WISH = 1e6
"""In metres: no distance outweighs a wish."""


class Whereabouts:
    """Where the people of each team, department and division already sit."""

    def __init__(self) -> None:
        self.points: dict[Lineage, list[Point]] = {}

    def add(self, week: Week, desks: Iterable[str], places: Mapping[str, Point]) -> None:
        for desk in desks:
            for sitter in week.at[desk]:
                for depth in range(len(sitter.lineage)):
                    self.points.setdefault(sitter.lineage[: depth + 1], []).append(places[desk])

    def closest_kin(self, lineage: Lineage) -> Lineage:
        """Empty where nobody is."""
        while lineage and lineage not in self.points:
            lineage = lineage[:-1]
        return lineage


def in_blocks(week: Week, places: Mapping[str, Point], around: Whereabouts) -> Week:
    """Those who share a desk move as one. `around` holds the floor's other rooms, and gains this one."""
    held = dict.fromkeys(filter(week.is_held, week.at))
    desks = [desk for desk in week.at if desk not in held]
    parties = sorted(filter(None, (week.at[desk] for desk in desks)), key=lambda party: party[0].lineage)
    here = Whereabouts()
    here.add(week, held, places)
    around.add(week, held, places)
    if not parties:
        return week

    points = np.array([places[desk] for desk in desks], float)
    teams = [party[0].lineage for party in parties]
    chosen = _with_wishes(parties, _choose(teams, points, here, around), desks, points)
    loose = [n for n, party in enumerate(parties) if teams[n] not in here.points and not _has_wishes(party)]
    if 1 < len(loose) <= _MOST_ROUNDED:
        chosen[loose] = _rounded([teams[n] for n in loose], chosen[loose], points)
    arranged = Week(week.at)
    for sitter in (sitter for desk in held for sitter in week.at[desk]):
        arranged.seat(sitter, week.seated[sitter])
    for party, number in zip(parties, chosen, strict=True):
        for sitter in party:
            arranged.seat_all_week(sitter, desks[number])
    around.add(arranged, desks, places)
    return arranged


def _choose(teams: Sequence[Lineage], points: Points, here: Whereabouts, around: Whereabouts) -> Numbers:
    """A point for each of `teams`, which are in order."""
    chosen = np.full(len(teams), -1, np.intp)
    if joining := [n for n, team in enumerate(teams) if team in here.points]:
        costs = {team: _from_team(points, here.points[team]) for team in {teams[n] for n in joining}}
        chosen[joining] = linear_sum_assignment([costs[teams[n]] for n in joining])[1]

    by_kin: dict[Lineage, list[int]] = {}
    for n in np.flatnonzero(chosen < 0).tolist():
        by_kin.setdefault(around.closest_kin(teams[n]), []).append(n)
    for kin in sorted(by_kin, key=len, reverse=True):
        these, free = by_kin[kin], np.setdiff1d(np.arange(len(points)), chosen)
        patch = free[_patch(points[free], len(these), around.points.get(kin, []))]
        chosen[these] = _cut([teams[n] for n in these], patch, points)
    return chosen


def _from_team(points: Points, team: Sequence[Point]) -> Points:
    """Next to one of them counts most, and then being near them all."""
    distances = cdist(points, team)
    return np.asarray(distances.min(axis=1) + distances.mean(axis=1) / 4)


def _patch(points: Points, count: int, kin: Sequence[Point]) -> Numbers:
    """So many of the points, close together and close to the kin. What is spare lies outside it."""
    pull = cdist(points, kin).min(axis=1) if kin else np.zeros(len(points))
    seeds = np.argsort(pull, kind="stable")[:: -(-len(points) // _SEEDS)]
    distances = cdist(points[seeds], points)
    patches = np.argsort(distances.round(6), axis=1, kind="stable")[:, :count]
    costs = np.sqrt(points[patches].var(axis=1).sum(axis=1)) + pull[patches].min(axis=1) / 2
    return np.asarray(patches[(costs + pull[patches].mean(axis=1) / 10).round(6).argmin()])


def _cut(teams: Sequence[Lineage], patch: Numbers, points: Points) -> Numbers:
    """Cuts the patch in two between divisions, then departments, then teams, so each is in one piece."""
    if teams[0] == teams[-1]:
        return np.sort(patch)
    depth = next(n for n in itertools.count(1) if teams[0][:n] != teams[-1][:n])
    borders = (n for n in range(1, len(teams)) if teams[n - 1][:depth] != teams[n][:depth])
    border = min(borders, key=lambda n: abs(2 * n - len(teams)))
    x, y = points[patch].T
    orders = (patch[np.lexsort(keys)] for keys in ((y, x), (x, y), (y, -x), (x, -y)))
    first, second = min(
        (np.split(order, [border]) for order in orders),
        key=lambda halves: round(sum(len(half) * points[half].var(axis=0).sum() for half in halves), 6),
    )
    return np.concatenate([_cut(teams[:border], first, points), _cut(teams[border:], second, points)])


def _rounded(teams: Sequence[Lineage], chosen: Numbers, points: Points) -> Numbers:
    """Deals the same desks again, each team about its middle, which smooths what straight cuts leave."""
    numbers = {team: n for n, team in enumerate(dict.fromkeys(teams))}
    team_of = np.array([numbers[team] for team in teams])
    for _ in range(_ROUNDS):
        middles = np.array([points[chosen[team_of == n]].mean(axis=0) for n in numbers.values()])
        chosen = chosen[linear_sum_assignment(cdist(middles, points[chosen], "sqeuclidean")[team_of])[1]]
    return chosen


def _has_wishes(party: Sequence[Sitter]) -> bool:
    return any(sitter.wishes for sitter in party)


def _with_wishes(
    parties: Sequence[Sequence[Sitter]], chosen: Numbers, desks: Sequence[str], points: Points
) -> Numbers:
    """Wishes are met as near to the chosen points as they can be, and whoever is in the way steps aside."""
    if not (wishing := [n for n, party in enumerate(parties) if _has_wishes(party)]):
        return chosen
    gains = np.array(
        [np.sum([[s.gains.get(desk, 0) for desk in desks] for s in parties[n]], axis=0) for n in wishing]
    )
    missed = gains.max(axis=1, keepdims=True) - gains
    granted = linear_sum_assignment(_PER_WISH * missed + cdist(points[chosen[wishing]], points))[1]
    ousted = np.setdiff1d(np.flatnonzero(np.isin(chosen, granted)), wishing)
    final = chosen.copy()
    final[wishing] = granted
    free = np.setdiff1d(np.arange(len(desks)), final)
    final[ousted] = free[linear_sum_assignment(cdist(points[chosen[ousted]], points[free]))[1]]
    return final
