"""What rules about one entity, a pair or a room cost."""

from typing import Any

from osa.solver.instance import IN_ROOMS
from osa.solver.search.compiled.cache import compiled
from osa.solver.search.compiled.state import ADJACENT, DAILY, END, FLOORS, SAME, State
from osa.solver.search.tuning import BRIM, BRIM_PRICE

DAYS = 5


@compiled
def _listed(s: State, number: int, room: int) -> bool:
    low, high = s.starts[number], s.starts[number + 1]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if s.lists[middle] <= room else (low, middle)
    return bool(low < high and s.lists[low] == room)


@compiled
def holds(s: State, tie: Any, room: int) -> bool:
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
def tie_cost(s: State, tie: Any, room: int) -> float:
    return 0.0 if holds(s, tie, room) else float(tie["weight"])


@compiled
def violation_cost(s: State, entity: int, room: int) -> float:
    cost = s.bias[entity, room] if len(s.bias) else 0.0
    for t in range(s.entities[entity]["first_tie"], s.entities[entity]["end_tie"]):
        cost += tie_cost(s, s.ties[t], room)
    return float(cost)


@compiled
def peak(s: State, number: int, measure: int, sign: int) -> float:
    """The room's size or people on its busiest day, with the shift added so many times."""
    most = 0.0
    for gauge in range(measure * DAYS, (measure + 1) * DAYS):
        most = max(most, s.used[number, gauge] + sign * s.shift[gauge])
    return most


@compiled
def _floor_cost(s: State, number: int, sign: int) -> float:
    """The first gauge counts private rooms, which take capacity from the others. Its own entry is a cost."""
    private = int(s.used[number, 0] + sign * s.shift[0] + 0.5)
    row = min(private, s.capacity.shape[1] - 1)
    cost = s.capacity[number, row, 0] + s.prices[0] * (private - row)
    for gauge in range(1, len(s.prices)):
        capacity = s.capacity[number, row, gauge]
        excess, brim = s.used[number, gauge] + sign * s.shift[gauge] - capacity, BRIM * capacity
        # Floors that are filled evenly are the easiest to pack.
        filled = max(0.0, min(excess, 0.0) + brim)
        cost += s.prices[gauge] * (max(0.0, excess) + BRIM_PRICE * filled * filled / (2 * brim + 1e-9))
    return float(cost)


@compiled
def space_cost(s: State, number: int, size: float, sign: int) -> float:
    """What overuse would cost with this much more in the room, or the shift added so many times."""
    if s.costing == FLOORS:
        return _floor_cost(s, number, sign)
    room = s.rooms[number]
    if s.costing != DAILY:
        return float(s.excess_weight * max(0.0, room["size"] + size - room["area"]))
    excess = 0.0
    for day in range(DAYS):
        excess += max(0.0, s.used[number, day] + sign * s.shift[day] - room["area"])
    return s.excess_weight * excess / DAYS


@compiled
def room_cost(
    s: State, number: int, sign: int, size: float, people: float, privacy: float, count: int
) -> float:
    """What the room would cost with this much more in it, or less."""
    room = s.rooms[number]
    cost = space_cost(s, number, sign * size, sign)
    if room["count"] + sign * count > 1:
        cost += room["privacy"] + sign * privacy
    for t in range(room["first_limit"], room["end_limit"]):
        limit = s.ties[t]
        if s.costing == DAILY:
            load = peak(s, number, limit["aspect"], sign)
        else:
            load = room["people"] + sign * people if limit["aspect"] else room["size"] + sign * size
        if load > limit["most"]:
            cost += limit["weight"] * (1 + limit["slope"] * (load - limit["most"]))
    return float(cost)
