"""The compiled inner loop of annealing.

Every move is one exchange: some occupants of a room trade places with some of another. It is all one
file because numba only notices that its cache is stale for the file that a function is in.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np

from osa.solver.arrays import Array
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, RELATED

SAME, ADJACENT, NEAR = range(3)
END = -1
CROWD = 24

ENTITY = np.dtype(
    [
        ("size", "f8"),
        ("people", "f8"),
        ("privacy", "f8"),  # what having company costs it
        ("grief", "f8"),  # what its broken ties cost now, and so the most that moving it can mend
        ("room", "i4"),
        ("next", "i4"),  # the next occupant of its room
        ("first_tie", "i4"),
        ("end_tie", "i4"),
        ("rank", "i4"),  # its place in `by_size`
    ],
    align=True,
)
ROOM = np.dtype(
    [
        ("area", "f8"),
        ("size", "f8"),
        ("people", "f8"),
        ("privacy", "f8"),
        ("cost", "f8"),
        ("count", "i4"),
        ("first", "i4"),
        ("floor", "i4"),
        ("first_limit", "i4"),
        ("end_limit", "i4"),
        ("rank", "i4"),  # its place in `by_area`
    ],
    align=True,
)
# A rule as one of its entities, or its room, sees it.
TIE = np.dtype(
    [
        ("weight", "f8"),
        ("most", "f8"),
        ("slope", "f8"),
        ("rule", "i4"),
        ("target", "i4"),
        ("shape", "i1"),
        ("aspect", "i1"),
        ("wanted", "?"),
    ],
    align=True,
)


class State(NamedTuple):
    entities: Array
    rooms: Array
    ties: Array
    rules: Array
    weights: Array
    """By rule. Hard and very heavy rules start lighter here, and gain weight while they stay broken."""
    lists: Array
    """Sorted lists of rooms, end to end: adjacent ones by room, nearby ones by room, floors, sets."""
    starts: Array
    nearby_at: int
    """The number of the first list of nearby rooms, or END where near means on the same floor."""
    floors_at: int
    sets_at: int
    by_size: Array
    by_area: Array
    bias: Array
    """Entity by room: a cost that steers the search. It may be empty."""
    shortlist: Array
    """For each entity, rooms worth trying."""
    excess_weight: float
    movers: Array
    random: Array


Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    # Nothing here allocates, and counting references to the state's arrays would take most of the time.
    options: Any = {"cache": True, "nogil": True, "error_model": "numpy", "_nrt": False, "forceinline": True}
    return cast(Function, numba.njit(**options)(function))


@compiled
def _below(s: State, limit: int) -> int:
    """A random whole number under the limit, by xorshift."""
    x = s.random[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    s.random[0] = x
    return int(np.int64(x >> np.uint64(33)) * limit >> 31)


@compiled
def _listed(s: State, number: int, room: int) -> bool:
    low, high = s.starts[number], s.starts[number + 1]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if s.lists[middle] <= room else (low, middle)
    return bool(low < high and s.lists[low] == room)


@compiled
def _holds(s: State, tie: Any, room: int) -> bool:
    """Whether a rule about rooms or a pair holds with its entity in the room."""
    if tie["shape"] == IN_ROOMS:
        inside = _listed(s, s.sets_at + tie["target"], room)
    else:
        other = s.entities[tie["target"]]["room"]
        if tie["aspect"] == SAME:
            inside = room == other
        elif tie["aspect"] == ADJACENT:
            inside = _listed(s, room, other)
        elif s.nearby_at == END:
            inside = s.rooms[room]["floor"] == s.rooms[other]["floor"]
        else:
            inside = _listed(s, s.nearby_at + room, other)
    return bool(inside == tie["wanted"])


@compiled
def _grief(s: State, entity: int, room: int) -> float:
    cost = s.bias[entity, room] if len(s.bias) else 0.0
    for t in range(s.entities[entity]["first_tie"], s.entities[entity]["end_tie"]):
        cost += s.ties[t]["weight"] * (not _holds(s, s.ties[t], room))
    return float(cost)


@compiled
def _room_cost(s: State, number: int, size: float, people: float, privacy: float, count: int) -> float:
    """What the room would cost with this much more in it."""
    room = s.rooms[number]
    size += room["size"]
    cost = s.excess_weight * max(0.0, size - room["area"])
    cost += (room["privacy"] + privacy) * (room["count"] + count > 1)
    for t in range(room["first_limit"], room["end_limit"]):
        limit = s.ties[t]
        excess = (room["people"] + people if limit["aspect"] else size) - limit["most"]
        if excess > 0:
            cost += limit["weight"] * (1 + limit["slope"] * excess)
    return float(cost)


@compiled
def _enter(s: State, number: int, room_number: int) -> None:
    entity, room = s.entities[number], s.rooms[room_number]
    entity["room"], entity["next"], room["first"] = room_number, room["first"], number
    _count(room, entity, 1)


@compiled
def _leave(s: State, number: int, room_number: int) -> None:
    entity, room = s.entities[number], s.rooms[room_number]
    if room["first"] == number:
        room["first"] = entity["next"]
    else:
        before = s.entities[room["first"]]
        while before["next"] != number:
            before = s.entities[before["next"]]
        before["next"] = entity["next"]
    _count(room, entity, -1)


@compiled
def _count(room: Any, entity: Any, sign: int) -> None:
    room["size"] += sign * entity["size"]
    room["people"] += sign * entity["people"]
    room["privacy"] += sign * entity["privacy"]
    room["count"] += sign


@compiled
def refresh(s: State) -> None:
    """Work all running totals out again from each entity's room and the weights."""
    for tie in s.ties:
        tie["weight"] = s.weights[tie["rule"]]
    for entity in s.entities:
        entity["privacy"] = 0
    for number, rule in enumerate(s.rules):
        if rule["shape"] == ALONE:
            s.entities[rule["subject"]]["privacy"] += s.weights[number]
    for room in s.rooms:
        room["size"] = room["people"] = room["privacy"] = room["count"] = 0
        room["first"] = END
    for number, entity in enumerate(s.entities):
        _enter(s, number, entity["room"])
        entity["grief"] = _grief(s, number, entity["room"])
    for number, room in enumerate(s.rooms):
        room["cost"] = _room_cost(s, number, 0.0, 0.0, 0.0, 0)


@compiled
def exchange(s: State, here: int, there: int, leaving: int, moving: int, allowance: float) -> float:
    """Move `movers[:leaving]` there and `movers[leaving:moving]` here, if it costs less than the allowance.

    Returns the change in cost, or infinity where nothing was moved.
    """
    size = people = privacy = grief = 0.0
    for i in range(moving):
        entity, sign = s.entities[s.movers[i]], 1 if i < leaving else -1
        size += sign * entity["size"]
        people += sign * entity["people"]
        privacy += sign * entity["privacy"]
        grief += entity["grief"]
    count = 2 * leaving - moving
    cost_here = _room_cost(s, here, -size, -people, -privacy, -count)
    cost_there = _room_cost(s, there, size, people, privacy, count)
    change = cost_here + cost_there - s.rooms[here]["cost"] - s.rooms[there]["cost"]
    if change - grief >= allowance:
        return np.inf

    for i in range(moving):
        s.entities[s.movers[i]]["room"] = there if i < leaving else here
    change -= grief
    for i in range(moving):
        # A tie between two movers is as it was, since relations are symmetric: it counts twice both times.
        change += _grief(s, s.movers[i], there if i < leaving else here)
        if change >= allowance:
            for j in range(moving):
                s.entities[s.movers[j]]["room"] = here if j < leaving else there
            return np.inf

    for i in range(moving):
        s.entities[s.movers[i]]["room"] = here if i < leaving else there
    for i in range(moving):
        _relocate(s, s.movers[i], there if i < leaving else here)
    s.rooms[here]["cost"], s.rooms[there]["cost"] = cost_here, cost_there
    return float(change)


@compiled
def _relocate(s: State, number: int, room: int) -> None:
    entity = s.entities[number]
    grief = s.bias[number, room] if len(s.bias) else 0.0
    for t in range(entity["first_tie"], entity["end_tie"]):
        tie = s.ties[t]
        cost = tie["weight"] * (not _holds(s, tie, room))
        grief += cost
        if tie["shape"] == RELATED:
            s.entities[tie["target"]]["grief"] += cost - tie["weight"] * (not _holds(s, tie, entity["room"]))
    entity["grief"] = grief
    _leave(s, number, entity["room"])
    _enter(s, number, room)


@compiled
def _any_of(s: State, number: int, otherwise: int) -> int:
    start, end = s.starts[number], s.starts[number + 1]
    return int(s.lists[start + _below(s, end - start)]) if end > start else otherwise


@compiled
def _close_to(s: State, order: Array, rank: int) -> int:
    reach = max(8, len(order) >> 3)
    return int(order[min(max(rank + _below(s, 2 * reach + 1) - reach, 0), len(order) - 1)])


@compiled
def _destination(s: State, number: int) -> int:
    entity = s.entities[number]
    here = int(entity["room"])
    way, ties = _below(s, 16), entity["end_tie"] - entity["first_tie"]
    if way < 4 and ties:
        tie = s.ties[entity["first_tie"] + _below(s, ties)]
        if tie["wanted"] and tie["shape"] == IN_ROOMS:
            return _any_of(s, s.sets_at + tie["target"], here)
        if tie["wanted"]:
            other = int(s.entities[tie["target"]]["room"])
            if tie["aspect"] == SAME:
                return other
            if tie["aspect"] == ADJACENT:
                return _any_of(s, other, here)
            return _any_of(
                s, s.floors_at + s.rooms[other]["floor"] if s.nearby_at == END else s.nearby_at + other, here
            )
    if way < 7:
        return int(s.shortlist[number, _below(s, s.shortlist.shape[1])])
    if way < 9:
        return int(s.entities[_close_to(s, s.by_size, entity["rank"])]["room"])
    if way < 11:
        return _close_to(s, s.by_area, s.rooms[here]["rank"])
    if way < 14:
        return _any_of(s, s.floors_at + s.rooms[here]["floor"], here)
    return int(s.entities[_below(s, len(s.entities))]["room"]) if way == 14 else _below(s, len(s.rooms))


@compiled
def _take_all(s: State, room: int, moving: int) -> int:
    number = s.rooms[room]["first"]
    while number != END:
        s.movers[moving] = number
        moving += 1
        number = s.entities[number]["next"]
    return moving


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
def _add(s: State, number: int, first: int, moving: int) -> int:
    for i in range(first, moving):
        if s.movers[i] == number:
            return moving
    s.movers[moving] = number
    return moving + 1


@compiled
def _any_occupant(s: State, room: int) -> int:
    number = s.rooms[room]["first"]
    for _ in range(_below(s, s.rooms[room]["count"])):
        number = s.entities[number]["next"]
    return int(number)


@compiled
def try_move(s: State, allowance: float) -> float:
    """Propose one exchange. Returns as `exchange` does."""
    number = _below(s, len(s.entities))
    here, there = int(s.entities[number]["room"]), _destination(s, number)
    if here == there:
        return np.inf
    way = _below(s, 32)
    private = s.rooms[here]["privacy"] > 0 or s.rooms[there]["privacy"] > 0
    # Two open-plan rooms hardly ever gain by trading everyone, and it is slow to find that out.
    crowded = s.rooms[here]["count"] + s.rooms[there]["count"] > CROWD
    if way < (28 if private else 4) and (not crowded or _below(s, 64) == 0):
        leaving = _take_all(s, here, 0)
        return exchange(s, here, there, leaving, _take_all(s, there, leaving), allowance)
    together = _below(s, 4) > 0
    moving = leaving = _take(s, number, together, 0, 0)
    if way >= 27:
        moving = leaving = _take(s, _any_occupant(s, here), together, 0, leaving)
    if s.rooms[there]["count"] and way & 7:
        moving = _take(s, _any_occupant(s, there), together, leaving, moving)
        if way & 7 < 3:
            moving = _take(s, _any_occupant(s, there), together, leaving, moving)
    return exchange(s, here, there, leaving, moving, allowance)


@compiled
def audit(s: State, pressure: float, relief: float, least: float) -> tuple[int, float]:
    """Count the broken hard rules and the penalty, and adapt the weights.

    A broken rule's weight is multiplied by the pressure, up to its true one. A kept rule's is multiplied
    by the relief, down to the least.
    """
    broken_hard, penalty = 0, 0.0
    for room in s.rooms:
        penalty += s.excess_weight * max(0.0, room["size"] - room["area"])
    for number, rule in enumerate(s.rules):
        if rule["shape"] > LIMIT:
            continue
        if rule["shape"] == LIMIT:
            room = s.rooms[rule["subject"]]
            holds = (room["people"] if rule["aspect"] else room["size"]) <= rule["most"]
        elif rule["shape"] == ALONE:
            holds = s.rooms[s.entities[rule["subject"]]["room"]]["count"] == 1
        else:
            holds = _holds(s, rule, s.entities[rule["subject"]]["room"])
        adapted = max(s.weights[number] * (relief if holds else pressure), least)
        s.weights[number] = min(adapted, rule["weight"], least * 1e9)
        if not holds and rule["weight"] == np.inf:
            broken_hard += 1
        elif not holds:
            penalty += rule["weight"]
    return broken_hard, penalty


@compiled
def cool(
    s: State, temperatures: Array, moves: int, luck: Array, least: float, best: Array, record: Array
) -> None:
    """Try `moves` moves at each temperature. `best` keeps the placement whose `audit` is the `record`."""
    for temperature in temperatures:
        refresh(s)
        for _ in range(moves):
            try_move(s, temperature * luck[_below(s, len(luck))])
        broken_hard, penalty = audit(s, 1.15, 0.99, least)
        if (broken_hard, penalty) < (record[0], record[1]):
            record[0], record[1] = broken_hard, penalty
            for number, entity in enumerate(s.entities):
                best[number] = entity["room"]
