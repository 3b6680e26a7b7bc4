"""What rules about sets cost. A move is weighed by each set's net flow from here to there."""

from typing import Any

from osa.solver.search.compiled.cache import compiled
from osa.solver.search.compiled.state import ADJACENT, END, NEAR, SAME, State, list_related


@compiled
def gather_flows(s: State, leaving: int, moving: int) -> None:
    control = s.control[0]
    for i in range(control["touched"]):
        team = s.sets[s.touched[i]]
        team["flow"] = team["heads_flow"] = team["is_touched"] = 0
    touched = 0
    for i in range(moving):
        entity, sign = s.entities[s.movers[i]], 1 if i < leaving else -1
        for j in range(entity["first_set"], entity["end_set"]):
            team = s.sets[s.numbers[j]]
            if not team["is_touched"]:
                team["is_touched"], s.touched[touched] = 1, s.numbers[j]
                touched += 1
            team["flow"] += sign
            team["heads_flow"] += sign * max(entity["people"], 1.0)
    control["touched"] = touched


@compiled
def count_flows(s: State, here: int, there: int, sign: int) -> None:
    """Enter the flows in the counts by room, floor and building or, with -1, take them out again."""
    a, b = s.rooms[here]["floor"], s.rooms[there]["floor"]
    for i in range(s.control[0]["touched"]):
        number = s.touched[i]
        flow, heads = sign * s.sets[number]["flow"], sign * s.sets[number]["heads_flow"]
        s.members_in[number, here] -= flow
        s.members_in[number, there] += flow
        if a != b:
            s.floor_heads[number, a] -= heads
            s.floor_heads[number, b] += heads
            s.building_heads[number, s.building_of_floor[a]] -= heads
            s.building_heads[number, s.building_of_floor[b]] += heads


@compiled
def scatter(s: State, number: int, a: int, b: int, heads: float) -> float:
    """The amount of a TOGETHER rule, were so many heads to go from one floor to another."""
    total = s.sets[number]["heads"]
    if s.floor_heads[number, b] + heads > total - 0.5 or s.floor_heads[number, a] - heads > total - 0.5:
        return 0.0
    on_floor, in_building, floors = 0.0, 0.0, 0
    for floor in range(s.floor_heads.shape[1]):
        count = s.floor_heads[number, floor] + heads * (int(floor == b) - int(floor == a))
        on_floor, floors = max(on_floor, count), floors + (count > 0.5)
    a, b = s.building_of_floor[a], s.building_of_floor[b]
    for building in range(s.building_heads.shape[1]):
        count = s.building_heads[number, building] + heads * (int(building == b) - int(building == a))
        in_building = max(in_building, count)
    return float(2 * total - on_floor - in_building + floors - 1) if floors > 1 else 0.0


@compiled
def together_change(s: State, here: int, there: int, commit: bool) -> float:
    change = 0.0
    for i in range(s.control[0]["touched"]):
        team = s.sets[s.touched[i]]
        if team["together"] and team["heads_flow"]:
            amount = scatter(
                s, s.touched[i], s.rooms[here]["floor"], s.rooms[there]["floor"], team["heads_flow"]
            )
            change += team["together"] * (amount - team["scatter"])
            if commit:
                team["scatter"] = amount
    return change


@compiled
def mixing(s: State, number: int, sign: int, count: int, witness: int, commit: bool) -> float:
    """What OWN rules cost in a room once the flows are added so many times, and it holds `count`.

    The witness is one of those. Any set that has the room to itself is among the witness's.
    """
    room = s.rooms[number]
    claims, claimed, squares = room["claims"], room["claimed"], room["squares"]
    for i in range(s.control[0]["touched"]):
        team, before = s.sets[s.touched[i]], s.members_in[s.touched[i], number]
        after = before + sign * team["flow"]
        claims += team["own"] * (int(after > 0) - int(before > 0))
        claimed += team["own"] * (after - before)
        squares += team["own"] * (after * after - before * before)
    cost = 0.0
    if count:
        # A room costs the same however mixed it is, so Gini's impurity shows the way to a pure one.
        cost = claims + s.control[0]["easing"] * (claimed - squares / count)
        for j in range(s.entities[witness]["first_set"], s.entities[witness]["end_set"]):
            team = s.sets[s.numbers[j]]
            if s.members_in[s.numbers[j], number] + sign * team["flow"] == count:  # the room is all theirs
                cost -= team["own"]
    if commit:
        room["claims"], room["claimed"], room["squares"], room["mixing"] = claims, claimed, squares, cost
    return float(cost)


@compiled
def within_change(s: State, here: int, there: int, commit: bool) -> float:
    change, apart = 0.0, s.metres[here, there]
    for i in range(s.control[0]["touched"]):
        number = s.touched[i]
        team = s.sets[number]
        if not team["flow"]:
            continue
        flow, further = team["flow"], s.reach[number, there] - s.reach[number, here]
        for t in range(team["first_within"], team["end_within"]):
            tie = s.ties[t]
            other, before = tie["target"], s.totals[tie["rule"]]
            after = before + flow * (s.reach[other, there] - s.reach[other, here])
            other_flow = s.sets[other]["flow"]
            if other_flow:
                if other < number:  # it is counted from the other end
                    continue
                after += other_flow * (further - 2 * flow * apart)
            most, per_pair = tie["most"], tie["slope"]
            change += tie["weight"] * (max(after * per_pair, most) - max(before * per_pair, most))
            if commit:
                s.totals[tie["rule"]] = after
    if not commit:
        return change
    for i in range(s.control[0]["touched"]):
        team = s.sets[s.touched[i]]
        if team["flow"] and team["first_within"] < team["end_within"]:
            for room in range(s.free_rooms):
                s.reach[s.touched[i], room] += team["flow"] * (s.metres[there, room] - s.metres[here, room])
    return change


@compiled
def occupy(s: State, room: int, count: int) -> float:
    """Add so many to the VACANT rules that name the room. Returns the change in cost."""
    change = 0.0
    for t in range(s.rooms[room]["first_vacancy"], s.rooms[room]["end_vacancy"]):
        tie = s.ties[t]
        before = s.totals[tie["rule"]]
        s.totals[tie["rule"]] = after = before + count
        change += tie["weight"] * (_occupied(s, after) - _occupied(s, before) + tie["slope"] * count)
    return change


@compiled
def _occupied(s: State, count: float) -> float:
    """1 for any occupants at all. Easing makes the last few cheaper, so that they have a reason to leave."""
    return float(1 - s.control[0]["easing"] * 2 / (count + 2)) if count else 0.0


@compiled
def any_holds(s: State, tie: Any, number: int) -> bool:
    entity, team = s.entities[number], tie["target"]
    room = entity["room"]
    if tie["aspect"] == SAME:
        found = s.members_in[team, room] > tie["is_member"]
    elif tie["aspect"] == NEAR and s.nearby_at == END:
        own = max(entity["people"], 1.0) * tie["is_member"]
        found = s.floor_heads[team, s.rooms[room]["floor"]] > own + 0.5
    else:
        count, around = 0, list_related(s, tie["aspect"], room)
        for i in range(s.starts[around], s.starts[around + 1]):
            count += s.members_in[team, s.lists[i]]
        found = count > tie["is_member"]
    return bool(found == tie["wanted"])


@compiled
def _watch(s: State, number: int, count: int) -> int:
    entity = s.entities[number]
    if entity["first_any"] == entity["end_any"] or entity["seen"] == s.control[0]["move"]:
        return count
    entity["seen"], s.watchers[count] = s.control[0]["move"], number
    return count + 1


@compiled
def _watchers(s: State, here: int, there: int, moving: int) -> int:
    """List those whose ANY rules a move can change: its movers, and their sets' neighbours at both ends."""
    s.control[0]["move"] = (s.control[0]["move"] + 1) & 0x3FFFFFFF
    count, watched = 0, 0
    for i in range(moving):
        count = _watch(s, s.movers[i], count)
    for i in range(s.control[0]["touched"]):
        if s.sets[s.touched[i]]["flow"]:
            watched |= s.sets[s.touched[i]]["watched"]
    if s.nearby_at == END and s.rooms[here]["floor"] == s.rooms[there]["floor"]:
        watched &= ~(1 << NEAR)
    for case in range(6):
        relation, room = case >> 1, there if case & 1 else here
        if watched >> relation & 1:
            around = list_related(s, max(relation, ADJACENT), room)
            for i in range(s.starts[around], s.starts[around + 1]):
                number = s.rooms[s.lists[i]]["first"] if relation != SAME or s.lists[i] == room else END
                while number != END:
                    count, number = _watch(s, number, count), s.entities[number]["next"]
    return count


@compiled
def any_change(s: State, here: int, there: int, leaving: int, moving: int) -> float:
    change, watchers = 0.0, _watchers(s, here, there, moving)
    if not watchers:
        return change
    for side in range(2):  # make the move and add the costs, undo it and subtract them
        sign = 1 - 2 * side
        count_flows(s, here, there, sign)
        for i in range(moving):
            s.entities[s.movers[i]]["room"] = there if (i < leaving) == (sign > 0) else here
        for i in range(watchers):
            entity = s.entities[s.watchers[i]]
            for t in range(entity["first_any"], entity["end_any"]):
                if not any_holds(s, s.ties[t], s.watchers[i]):
                    change += sign * s.ties[t]["weight"]
    return change
