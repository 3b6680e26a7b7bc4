"""Proposing a move: who leaves one room for another, and who comes back.

A proposal is (here, there, leaving, moving). `movers[:leaving]` go there, and `movers[leaving:moving]`
come here.
"""

import numpy as np

from osa.solver.arrays import Array
from osa.solver.instance import IN_ROOMS, RELATED
from osa.solver.search.compiled.cache import compiled
from osa.solver.search.compiled.state import END, SAME, State, below, list_related
from osa.solver.search.tuning import CROWD


@compiled
def _room_of(s: State, number: int) -> int:
    return int(
        np.int64(s.entities[number]["room"])
    )  # widened, as all that one function returns must be alike


@compiled
def _any_of(s: State, number: int, otherwise: int) -> int:
    start, end = s.starts[number], s.starts[number + 1]
    return int(s.lists[start + below(s, end - start)]) if end > start else otherwise


@compiled
def _close_to(s: State, order: Array, rank: int) -> int:
    reach = max(8, len(order) >> 3)
    return int(order[min(max(rank + below(s, 2 * reach + 1) - reach, 0), len(order) - 1)])


@compiled
def _room_of_a_member(s: State, number: int) -> int:
    team = s.sets[number]
    member = s.numbers[team["first_member"] + below(s, team["end_member"] - team["first_member"])]
    return _room_of(s, member)


@compiled
def _wished_for(s: State, number: int) -> int:
    """A room that one of the entity's rules or sets points to, or END."""
    entity = s.entities[number]
    # Its ANY ties follow the others.
    ties, sets = entity["end_any"] - entity["first_tie"], entity["end_set"] - entity["first_set"]
    if not ties + sets:
        return END
    pick = below(s, ties + sets)
    if pick >= ties:
        return _room_of_a_member(s, s.numbers[entity["first_set"] + pick - ties])
    tie = s.ties[entity["first_tie"] + pick]
    if not tie["wanted"]:
        return END
    if tie["shape"] == IN_ROOMS:
        return _any_of(s, s.sets_at + tie["target"], END)
    is_pair = tie["shape"] == RELATED
    other = int(s.entities[tie["target"]]["room"]) if is_pair else _room_of_a_member(s, tie["target"])
    return other if tie["aspect"] == SAME else _any_of(s, list_related(s, tie["aspect"], other), END)


@compiled
def _destination(s: State, number: int) -> int:
    entity = s.entities[number]
    here, way = int(entity["room"]), below(s, 16)
    wished = _wished_for(s, number) if way < 4 else END
    if wished != END:
        return wished
    if way < 7:
        return int(s.shortlist[number, below(s, s.shortlist.shape[1])])
    if way < 9:
        return int(s.entities[_close_to(s, s.by_size, entity["rank"])]["room"])
    if way < 11:
        return _close_to(s, s.by_area, s.rooms[here]["rank"])
    if way < 14:
        return _any_of(s, s.floors_at + s.rooms[here]["floor"], here)
    return int(s.entities[below(s, s.free_entities)]["room"]) if way == 14 else below(s, s.free_rooms)


@compiled
def _take_all(s: State, room: int, moving: int) -> int:
    number = s.rooms[room]["first"]
    while number != END:
        s.movers[moving] = number
        moving += 1
        number = s.entities[number]["next"]
    return moving


@compiled
def _add(s: State, number: int, first: int, moving: int) -> int:
    for i in range(first, moving):
        if s.movers[i] == number:
            return moving
    s.movers[moving] = number
    return moving + 1


@compiled
def _take(s: State, number: int, with_partners: bool, first: int, moving: int) -> int:
    """Add an entity to `movers[first:moving]`, perhaps with all who want to share its room and do."""
    done = moving
    moving = _add(s, number, first, moving)
    while with_partners and done < moving:
        entity = s.entities[s.movers[done]]
        done += 1
        for t in range(entity["first_tie"], entity["end_tie"]):
            tie = s.ties[t]
            is_partner = tie["shape"] == RELATED and tie["aspect"] == SAME and tie["wanted"]
            if is_partner and s.entities[tie["target"]]["room"] == entity["room"]:
                moving = _add(s, tie["target"], first, moving)
    return moving


@compiled
def _take_room_mates(s: State, number: int, most: int, moving: int) -> int:
    """Add the occupants of the entity's room who are in its team, up to so many."""
    team, other = s.entities[number]["first_team"], s.rooms[s.entities[number]["room"]]["first"]
    most += moving
    while other != END and moving < most:
        if s.entities[other]["first_team"] == team:
            s.movers[moving] = other
            moving += 1
        other = s.entities[other]["next"]
    return moving


@compiled
def _any_occupant(s: State, room: int) -> int:
    number = s.rooms[room]["first"]
    for _ in range(below(s, s.rooms[room]["count"])):
        number = s.entities[number]["next"]
    return int(number)


@compiled
def between_rooms(s: State) -> tuple[int, int, int, int]:
    number = below(s, s.free_entities)
    here, there = _room_of(s, number), _destination(s, number)
    if here == there or there >= s.free_rooms:
        return here, here, 0, 0
    way, company = below(s, 32), s.rooms[there]["count"]
    private = s.rooms[here]["privacy"] > 0 or s.rooms[there]["privacy"] > 0
    if s.rooms[here]["count"] + company <= CROWD or below(s, 32) == 0:
        if way < (28 if private else 4):
            leaving = _take_all(s, here, 0)
            return here, there, leaving, _take_all(s, there, leaving)
        if s.rooms[here]["claims"] > 0 and below(s, 3) == 0:
            moving = leaving = _take_room_mates(s, number, s.free_entities, 0)
            if company and way & 3:
                most = leaving if way & 1 else company
                moving = _take_room_mates(s, _any_occupant(s, there), most, leaving)
            return here, there, leaving, moving
    together = below(s, 4) > 0
    going, coming = 1 + (way >= 27), 0 if not company or not way & 7 else 1 + (way & 7 < 3)
    moving = leaving = 0
    for turn in range(going + coming):
        entity = _any_occupant(s, here if turn < going else there) if turn else number
        moving = _take(s, entity, together, 0 if turn < going else leaving, moving)
        leaving = moving if turn < going else leaving
    return here, there, leaving, moving


@compiled
def _take_team(s: State, number: int, moving: int) -> int:
    """Add those on the entity's floor of its team, of its squad or, while splitting, of a few of them."""
    entity, way = s.entities[number], below(s, 8)
    first, end = entity["first_team"], entity["end_team"]
    if way < 4 and s.control[0]["splitting"]:
        if way < 2:
            s.movers[moving] = number
            return moving + 1
        first += below(s, end - first)
        end = min(end, first + 2 + below(s, 1 + below(s, end - first)))
    elif way < 6:
        first, end = entity["first_squad"], entity["end_squad"]
    for i in range(first, end):
        if s.entities[s.numbers[i]]["room"] == entity["room"]:
            s.movers[moving] = s.numbers[i]
            moving += 1
    return moving


@compiled
def between_floors(s: State) -> tuple[int, int, int, int]:
    """Where each room stands for a floor: one or two teams for none, one or two."""
    number = below(s, s.free_entities)
    here, there = _room_of(s, number), _wished_for(s, number) if below(s, 2) else END
    if there < 0 or there == here:
        there = below(s, s.free_rooms)
    if here == there or there >= s.free_rooms:
        return here, here, 0, 0
    going = 1 + (below(s, 8) == 0)
    coming = 0 if not s.rooms[there]["count"] or below(s, 5) == 0 else 1 + (below(s, 4) == 0)
    moving = leaving = 0
    last_team = END
    for turn in range(going + coming):
        entity = _any_occupant(s, here if turn < going else there) if turn else number
        if turn == going or s.entities[entity]["first_team"] != last_team:
            moving, last_team = _take_team(s, entity, moving), s.entities[entity]["first_team"]
        leaving = moving if turn < going else leaving
    return here, there, leaving, moving
