"""Weighing and making moves. Every move is one exchange: some occupants of a room for some of another."""

import numpy as np

from osa.rules.shapes import DISTANCE_TOLERANCE
from osa.solver.arrays import Array
from osa.solver.instance import ALONE, ANY, IN_ROOMS, LIMIT, OWN, RELATED, TOGETHER, VACANT, WITHIN
from osa.solver.search.compiled.cache import compiled, entry
from osa.solver.search.compiled.costs import holds, peak, room_cost, space_cost, tie_cost, violation_cost
from osa.solver.search.compiled.moves import between_floors, between_rooms
from osa.solver.search.compiled.sets import (
    any_change,
    any_holds,
    count_flows,
    gather_flows,
    mixing,
    occupy,
    scatter,
    together_change,
    within_change,
)
from osa.solver.search.compiled.state import DAILY, END, FLOORS, State, below
from osa.solver.search.tuning import PRESSURE, RELIEF


@compiled
def _count(s: State, number: int, room_number: int, sign: int) -> None:
    entity, room = s.entities[number], s.rooms[room_number]
    room["size"] += sign * entity["size"]
    room["people"] += sign * entity["people"]
    room["privacy"] += sign * entity["privacy"]
    room["count"] += sign
    for gauge in range(len(s.shift)):
        s.used[room_number, gauge] += sign * s.demand[number, gauge]


@compiled
def _enter(s: State, number: int, room_number: int) -> None:
    entity, room = s.entities[number], s.rooms[room_number]
    if room["first"] != END:
        s.entities[room["first"]]["previous"] = number
    entity["room"], entity["next"], entity["previous"], room["first"] = (
        room_number,
        room["first"],
        END,
        number,
    )
    _count(s, number, room_number, 1)


@compiled
def _leave(s: State, number: int) -> None:
    entity = s.entities[number]
    if entity["previous"] == END:
        s.rooms[entity["room"]]["first"] = entity["next"]
    else:
        s.entities[entity["previous"]]["next"] = entity["next"]
    if entity["next"] != END:
        s.entities[entity["next"]]["previous"] = entity["previous"]
    _count(s, number, entity["room"], -1)


@entry
def refresh(s: State) -> None:
    """Work the costs out again from each entity's room, the sets' counts and the weights."""
    gather_flows(s, 0, 0)
    for tie in s.ties:
        tie["weight"] = s.weights[tie["rule"]]
    for entity in s.entities:
        entity["privacy"] = 0
    for number, team in enumerate(s.sets):
        team["together"], team["own"], team["scatter"] = 0, 0, scatter(s, number, 0, 0, 0.0)
    for number, rule in enumerate(s.rules):
        if rule["shape"] == ALONE:
            s.entities[rule["subject"]]["privacy"] += s.weights[number]
        elif rule["shape"] == TOGETHER:
            s.sets[rule["subject"]]["together"] += s.weights[number]
        elif rule["shape"] == OWN:
            s.sets[rule["subject"]]["own"] += s.weights[number]
    for number, room in enumerate(s.rooms):
        room["size"] = room["people"] = room["privacy"] = room["count"] = 0
        room["claims"] = room["claimed"] = room["squares"] = 0
        room["first"] = END
        for gauge in range(len(s.shift)):
            s.used[number, gauge] = 0
    for number, entity in enumerate(s.entities):
        _enter(s, number, entity["room"])
        entity["violation"] = violation_cost(s, number, entity["room"])
        for j in range(entity["first_set"], entity["end_set"]):
            room, own = s.rooms[entity["room"]], s.sets[s.numbers[j]]["own"]
            count = s.members_in[s.numbers[j], entity["room"]]
            room["claims"] += own / count
            room["claimed"] += own
            room["squares"] += own * count
    for number, room in enumerate(s.rooms):
        room["cost"] = room_cost(s, number, 0, 0.0, 0.0, 0.0, 0)
        mixing(s, number, 0, room["count"], room["first"], True)


@compiled
def _stayer(s: State, room: int, moving: int) -> int:
    """An occupant who is not among the movers, or END."""
    number, i = s.rooms[room]["first"], 0
    while number != END and i < moving:
        number, i = (s.entities[number]["next"], 0) if s.movers[i] == number else (number, i + 1)
    return int(number)


@compiled
def _sets_change(s: State, here: int, there: int, leaving: int, moving: int, commit: bool) -> float:
    change = 0.0
    if s.rooms[here]["floor"] != s.rooms[there]["floor"]:
        change += together_change(s, here, there, commit)
    if len(s.metres):
        change += within_change(s, here, there, commit)
    if s.costing == FLOORS:
        return change
    for side in range(2):
        room, sign = there if side else here, 2 * side - 1
        has_arrivals = leaving > 0 if side else moving > leaving
        witness = s.movers[0 if side else leaving] if has_arrivals else _stayer(s, room, moving)
        change -= s.rooms[room]["mixing"]
        change += mixing(
            s, room, sign, s.rooms[room]["count"] + sign * (2 * leaving - moving), witness, commit
        )
    return change


@compiled
def _vacancies_change(s: State, here: int, there: int, count: int) -> float:
    return occupy(s, here, -count) + occupy(s, there, count)


@compiled
def _ties_change(s: State, here: int, there: int, leaving: int, moving: int, allowance: float) -> float:
    """What the movers' ties would cost in their new rooms, or enough of it to pass the allowance."""
    for i in range(moving):
        s.entities[s.movers[i]]["room"] = there if i < leaving else here
    cost, i = 0.0, 0
    while i < moving and cost < allowance:
        # A tie between two movers is as it was, since relations are symmetric: it counts twice both times.
        cost, i = cost + violation_cost(s, s.movers[i], there if i < leaving else here), i + 1
    for i in range(moving):
        s.entities[s.movers[i]]["room"] = here if i < leaving else there
    return cost


@compiled
def _relocate(s: State, number: int, room: int) -> None:
    entity = s.entities[number]
    violation = s.bias[number, room] if len(s.bias) else 0.0
    for t in range(entity["first_tie"], entity["end_tie"]):
        tie = s.ties[t]
        cost = tie_cost(s, tie, room)
        violation += cost
        if tie["shape"] == RELATED:
            s.entities[tie["target"]]["violation"] += cost - tie_cost(s, tie, entity["room"])
    entity["violation"] = violation
    _leave(s, number)
    _enter(s, number, room)


@entry
def try_move(s: State, allowance: float) -> float:
    """Propose an exchange, and make it if it costs less than the allowance.

    Returns the change in cost, or infinity where nothing was moved.
    """
    here, there, leaving, moving = between_floors(s) if s.costing == FLOORS else between_rooms(s)
    if not moving:
        return np.inf
    size = people = privacy = mendable = 0.0
    for gauge in range(len(s.shift)):
        s.shift[gauge] = 0
    for i in range(moving):
        entity, sign = s.entities[s.movers[i]], 1 if i < leaving else -1
        size += sign * entity["size"]
        people += sign * entity["people"]
        privacy += sign * entity["privacy"]
        mendable += entity["violation"]
        for gauge in range(len(s.shift)):
            s.shift[gauge] += sign * s.demand[s.movers[i], gauge]
    count, a, b = 2 * leaving - moving, s.rooms[here], s.rooms[there]
    cost_here = room_cost(s, here, -1, size, people, privacy, count)
    cost_there = room_cost(s, there, 1, size, people, privacy, count)
    # The least that the move can cost, until the movers' ties in their new rooms are added.
    change = cost_here + cost_there - a["cost"] - b["cost"] - mendable
    if s.has_vacancies:
        change += _vacancies_change(s, here, there, count)
        _vacancies_change(s, here, there, -count)
    if len(s.sets):
        mends_only_mixing = a["floor"] == b["floor"] and not len(s.metres) and not s.has_any
        if mends_only_mixing and change - a["mixing"] - b["mixing"] >= allowance:
            return np.inf
        gather_flows(s, leaving, moving)
        change += _sets_change(s, here, there, leaving, moving, False)
        if s.has_any:
            change += any_change(s, here, there, leaving, moving)
    if change >= allowance:
        return np.inf
    change += _ties_change(s, here, there, leaving, moving, allowance - change)
    if change >= allowance:
        return np.inf

    if s.has_vacancies:
        _vacancies_change(s, here, there, count)
    if len(s.sets):
        _sets_change(s, here, there, leaving, moving, True)
        count_flows(s, here, there, 1)
    for i in range(moving):
        _relocate(s, s.movers[i], there if i < leaving else here)
    a["cost"], b["cost"] = cost_here, cost_there
    return float(change)


@compiled
def _shared_rooms(s: State, number: int) -> float:
    """How many of a set's rooms hold others too. Each member there counts for its share of one."""
    team, shared = s.sets[number], 0.0
    for i in range(team["first_member"], team["end_member"]):
        room = s.entities[s.numbers[i]]["room"]
        if s.members_in[number, room] < s.rooms[room]["count"]:
            shared += 1 / s.members_in[number, room]
    return float(np.rint(shared))


@compiled
def _amount(s: State, number: int) -> float:
    rule = s.rules[number]
    shape, subject = rule["shape"], rule["subject"]
    if shape in (IN_ROOMS, RELATED):
        return 1.0 - holds(s, rule, s.entities[subject]["room"])
    if shape == ALONE:
        return 1.0 if s.rooms[s.entities[subject]["room"]]["count"] > 1 else 0.0
    if shape == LIMIT:
        load = s.rooms[subject]["people"] if rule["aspect"] else s.rooms[subject]["size"]
        load = peak(s, subject, rule["aspect"], 0) if s.costing == DAILY else load
        return 1.0 if load > rule["most"] else 0.0
    if shape == ANY:
        return 1.0 - any_holds(s, rule, subject)
    if shape == VACANT:
        return float(min(s.totals[number], 1.0))
    if shape == WITHIN:
        beyond = s.totals[number] * rule["slope"] - rule["most"]
        return float(beyond) if beyond > DISTANCE_TOLERANCE else 0.0
    if shape == TOGETHER:
        return float(s.sets[subject]["scatter"])
    if shape == OWN:
        return _shared_rooms(s, subject)
    raise ValueError("the annealer cannot score a rule of this shape")


@entry
def audit(s: State, pressure: float, relief: float, least: float) -> tuple[int, float]:
    """Count the broken hard rules and the penalty, and adapt the weights.

    A broken rule's weight is multiplied by the pressure, up to its true one. A kept rule's is multiplied
    by the relief, down to the least.
    """
    broken_hard, penalty = 0, 0.0
    for number in range(len(s.rooms)):
        penalty += space_cost(s, number, 0.0, 0)
    for number, rule in enumerate(s.rules):
        amount = _amount(s, number)
        # Once one has entered a space that was cheap to enter, the rest follow for nothing.
        factor = pressure if amount else 1.0 if rule["shape"] == VACANT else relief
        s.weights[number] = min(max(s.weights[number] * factor, least), rule["weight"], least * 1e9)
        if amount and rule["weight"] == np.inf:
            broken_hard += 1
        elif amount:
            penalty += rule["weight"] * amount
    return broken_hard, penalty


@entry
def cool(
    s: State, schedule: Array, moves: int, thresholds: Array, least: float, best: Array, record: Array
) -> None:
    """Try `moves` moves at each temperature and easing. `best` keeps the one with the `record` audit."""
    for step in range(len(schedule)):
        temperature, s.control[0]["easing"] = schedule[step, 0], schedule[step, 1]
        refresh(s)
        for _ in range(moves):
            try_move(s, temperature * thresholds[below(s, len(thresholds))])
        broken_hard, penalty = audit(s, PRESSURE, RELIEF, least)
        if (broken_hard, penalty) < (record[0], record[1]):
            record[0], record[1] = broken_hard, penalty
            for number, entity in enumerate(s.entities):
                best[number] = entity["room"]
