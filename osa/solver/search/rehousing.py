"""Of equally good plans, one in which nobody sits alone in a large room without cause."""

from collections.abc import Iterator

import numpy as np

from osa.solver.arrays import Array, row
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.instance import Instance

_TRIES = 3
"""Rooms of each sort. What bars one, such as a private office, mostly bars the rest."""


def rehouse(board: Board, clock: Clock) -> None:
    """Each joins their team, or else takes a smaller room, where that costs nothing and is no new move."""
    if board.plan() is None:
        return
    instance = board.instance
    teams = [row(instance.entity_sets, team) for team in instance.team_sets]
    for entity in _lonely(instance, board.nearest()):
        if clock.over:
            return
        placement = board.nearest()
        if placement[entity] == board.previous[entity] or (placement == placement[entity]).sum() > 1:
            continue
        for room in _better_rooms(instance, placement, entity, [team for team in teams if entity in team]):
            tried = placement.copy()
            tried[entity] = room
            board.prefer(tried)
            if board.nearest() is tried:
                break


def _lonely(instance: Instance, placement: Array) -> list[int]:
    """Those who are alone in a room that would hold two like them."""
    is_alone = np.bincount(placement, minlength=instance.rooms)[placement] == 1
    is_lost = (instance.size > 0) & (instance.area[placement] >= 2 * instance.size)
    return list(np.flatnonzero(is_alone & is_lost))


def _better_rooms(instance: Instance, placement: Array, entity: int, teams: list[Array]) -> Iterator[int]:
    """On the same floor: the fullest with team-mates, and then the smallest that are empty."""
    here, rooms = placement[entity], np.arange(instance.rooms)
    used = np.bincount(placement, instance.size, instance.rooms)
    fits = (instance.floor == instance.floor[here]) & (instance.area - used >= instance.size[entity])
    mates = np.bincount(placement[np.concatenate([[entity], *teams])], minlength=instance.rooms)
    with_team = rooms[fits & (mates > 0) & (rooms != here)]
    smaller = rooms[fits & ~np.isin(rooms, placement) & (instance.area < instance.area[here])]
    yield from with_team[np.argsort(-mates[with_team], kind="stable")][:_TRIES]
    yield from smaller[np.argsort(instance.area[smaller], kind="stable")][:_TRIES]
