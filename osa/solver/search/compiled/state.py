"""What the compiled code works on. `osa.solver.search.packing` builds it."""

from typing import NamedTuple

import numpy as np

from osa.solver.arrays import Array
from osa.solver.search.compiled.cache import compiled

SAME, ADJACENT, NEAR = range(3)
END = -1

# How a room's contents are costed: by two sums, by a gauge for each day, or as a whole floor.
PLAIN, DAILY, FLOORS = range(3)


def _record(real: str = "", whole: str = "") -> np.dtype[np.void]:
    fields = [(name, "f8") for name in real.split()] + [(name, "i4") for name in whole.split()]
    return np.dtype(fields, align=True)


# Each pair of `first_x` and `end_x` is a range of `State.ties` or, for sets and teams, of `State.numbers`.
ENTITY = _record(
    "size people "
    "privacy "  # what having company costs it
    "violation",  # what its broken ties cost now, and so the most that moving it can mend
    "room next previous "  # the occupants of a room are a linked list
    "first_tie end_tie "  # IN_ROOMS and RELATED
    "first_any end_any first_set end_set "
    "first_team end_team first_squad end_squad "  # who moves with it between floors
    "rank "  # its place in `by_size`
    "seen",  # the last move that counted its ANY rules
)
ROOM = _record(
    "area size people privacy cost "
    "claims claimed squares "  # over the sets in it: the sums of own × 1, × count and × count²
    "mixing",  # what sharing it costs those sets
    "count first floor first_limit end_limit first_vacancy end_vacancy rank",  # its place in `by_area`
)
SET = _record(
    "together own "  # weights
    "heads scatter "  # the amount of its TOGETHER rules
    "heads_flow",
    "flow "  # in the move being weighed, its members who go there less those who come here
    "is_touched "
    "watched "  # a bit for each relation in which ANY rules name it
    "first_member end_member first_within end_within",
)
# A rule, or a rule as one of its entities, rooms or sets sees it.
TIE = np.dtype(
    [
        ("weight", "f8"),
        ("most", "f8"),
        ("slope", "f8"),  # what each unit of excess adds; for WITHIN, 1 over the number of pairs
        ("rule", "i4"),
        ("subject", "i4"),
        ("target", "i4"),
        ("shape", "i1"),
        ("aspect", "i1"),
        ("wanted", "?"),
        ("is_member", "?"),  # for ANY, whether the entity is in the set itself
    ],
    align=True,
)
CONTROL = _record(
    "easing",  # how much the gradual stand-ins for flat costs count, from 0 to 1
    "splitting "  # whether part of a team may change floors
    "touched "  # how many of `State.touched` are in use
    "move",  # a serial number
)


class State(NamedTuple):
    entities: Array
    rooms: Array
    sets: Array
    free_entities: int
    free_rooms: int
    """Those past these counts are held."""
    ties: Array
    numbers: Array
    rules: Array
    weights: Array
    """By rule. Hard and very heavy rules start lighter here, and gain weight while they stay broken."""
    totals: Array
    """By rule: the metres over all pairs for WITHIN, and the occupants for VACANT."""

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

    costing: int
    excess_weight: float
    demand: Array
    """Entity by gauge. There are gauges only where the costing is not PLAIN."""
    used: Array
    """Room by gauge."""
    capacity: Array
    """For FLOORS: room by the number of private rooms taken by gauge."""
    prices: Array
    """For FLOORS: by gauge, what a unit too much costs."""

    members_in: Array
    """Set by room."""
    floor_heads: Array
    building_heads: Array
    building_of_floor: Array
    metres: Array
    reach: Array
    """Set by room: the metres from the room to all members."""
    has_any: bool
    has_vacancies: bool

    movers: Array
    shift: Array
    """By gauge, what the move being weighed takes from here to there."""
    touched: Array
    """The sets of its movers."""
    watchers: Array
    control: Array
    random: Array


@compiled
def below(s: State, limit: int) -> int:
    """A random whole number under the limit, by xorshift."""
    x = s.random[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    s.random[0] = x
    return int(np.int64(x >> np.uint64(33)) * limit >> 31)


@compiled
def list_related(s: State, relation: int, room: int) -> int:
    """The number of the list of rooms that are adjacent to the room, or near it."""
    if relation == ADJACENT:
        return room
    return int(s.floors_at + s.rooms[room]["floor"] if s.nearby_at == END else s.nearby_at + room)
