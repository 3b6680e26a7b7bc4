"""Packing an instance into the arrays that the compiled code works on."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from osa.solver.arrays import Array, Matrix, contains
from osa.solver.instance import ANY, IN_ROOMS, LIMIT, RELATED, VACANT, WITHIN, Instance
from osa.solver.search.compiled import state as layout
from osa.solver.search.compiled.state import State
from osa.solver.search.tuning import SHORTLIST


class Gauges(NamedTuple):
    """How full floors are, where each room stands for one. See `State` for the fields."""

    demand: Array
    capacity: Array
    prices: Array


def state_of(
    instance: Instance, rng: np.random.Generator, teams: Array, squads: Array, gauges: Gauges | None
) -> State:
    """`teams` and `squads` number the groups that move as one. The instance has no unused sets."""
    free_entities, free_rooms = instance.free_entities, instance.free_rooms
    entities, rooms = np.zeros(instance.entities, layout.ENTITY), np.zeros(instance.rooms, layout.ROOM)
    entities["size"], entities["people"] = instance.load.T
    entities["seen"] = layout.END
    rooms["area"], rooms["floor"] = instance.area, instance.floor
    keys = (instance.size[:free_entities], instance.area[:free_rooms])
    by_size, by_area = (np.lexsort((rng.random(len(key)), key)).astype(np.int32) for key in keys)
    entities["rank"][:free_entities], rooms["rank"][:free_rooms] = np.argsort(by_size), np.argsort(by_area)

    rules, sets = _rules(instance), np.zeros(instance.entity_sets.shape[0], layout.SET)
    sets["heads"] = instance.entity_sets @ instance.heads
    watching = rules[rules["shape"] == ANY]
    np.bitwise_or.at(sets["watched"], watching["target"], 1 << watching["aspect"].astype(np.int32))

    nearby = [] if instance.nearby is None else [instance.nearby]
    lists = sparse.vstack([instance.adjacent, *nearby, instance.on_floor, instance.room_sets], format="csr")
    lists.sort_indices()
    floors_at = instance.rooms * (1 + len(nearby))

    costing = layout.FLOORS if gauges else layout.DAILY if instance.days > 1 else layout.PLAIN
    daily = instance.daily_load.reshape(instance.entities, -1)
    if instance.days == 1:  # each room's two sums say it all
        daily = daily[:, :0]
    demand, capacity, prices = gauges or (daily, np.zeros((0, 0, 0)), np.zeros(0))
    measured = np.arange(free_rooms if (rules["shape"] == WITHIN).any() else 0)
    return State(
        entities=entities,
        rooms=rooms,
        sets=sets,
        free_entities=free_entities,
        free_rooms=free_rooms,
        ties=_ties(instance, rules, entities, rooms, sets),
        numbers=_numbers(instance.entity_sets, teams, squads, entities, sets),
        rules=rules,
        weights=rules["weight"].copy(),
        totals=np.zeros(len(rules)),
        lists=lists.indices.astype(np.int32),
        starts=lists.indptr.astype(np.int32),
        nearby_at=instance.rooms if nearby else layout.END,
        floors_at=floors_at,
        sets_at=floors_at + instance.on_floor.shape[0],
        by_size=by_size,
        by_area=by_area,
        bias=np.zeros((0, 0)),
        shortlist=_fitting_rooms(instance, by_area, rng),
        costing=costing,
        excess_weight=float(instance.excess_weight),
        demand=np.ascontiguousarray(demand),
        used=np.zeros((instance.rooms, demand.shape[1])),
        capacity=capacity.copy(),
        prices=prices,
        members_in=np.zeros((len(sets), instance.rooms), np.int32),
        floor_heads=np.zeros((len(sets), instance.on_floor.shape[0])),
        building_heads=np.zeros((len(sets), instance.building.max() + 1)),
        building_of_floor=instance.building_of_floor.astype(np.int32),
        metres=np.ascontiguousarray(instance.metres(measured, measured))
        if len(measured)
        else np.zeros((0, 0)),
        reach=np.zeros((len(sets), len(measured))),
        has_any=bool(len(watching)),
        has_vacancies=bool((rules["shape"] == VACANT).any()),
        movers=np.zeros(instance.entities, np.int32),
        shift=np.zeros(demand.shape[1]),
        touched=np.zeros(len(sets), np.int32),
        watchers=np.zeros(instance.entities, np.int32),
        control=np.zeros(1, layout.CONTROL),
        random=rng.integers(1, 2**63, 1, np.uint64),
    )


def place(state: State, instance: Instance, placement: Array) -> None:
    """Put everyone in their rooms, and count the sets. The kernel's `refresh` does the rest."""
    state.entities["room"] = placement
    if (at := state.rules["shape"] == VACANT).any():
        occupants = instance.room_sets @ np.bincount(placement, minlength=instance.rooms)
        state.totals[at] = occupants[state.rules["subject"][at]]
    if not len(state.sets):
        return
    team, member = instance.entity_sets.nonzero()
    room = placement[member]
    for counts, column, each in (
        (state.members_in, room, 1),
        (state.floor_heads, instance.floor[room], instance.heads[member]),
        (state.building_heads, instance.building[room], instance.heads[member]),
    ):
        counts[:] = 0
        np.add.at(counts, (team, column), each)
    if len(state.metres):
        at, occupied = state.rules["shape"] == WITHIN, np.unique(room)
        state.totals[at] = instance.total_metres(instance.rules[at], placement)
        counts = sparse.csr_array(state.members_in[:, occupied])
        state.reach[:] = counts @ instance.metres(occupied, np.arange(state.free_rooms))


def _rules(instance: Instance) -> Array:
    rules = np.zeros(len(instance.rules), layout.TIE)
    for field in ("weight", "most", "subject", "target", "shape", "aspect", "wanted"):
        rules[field] = instance.rules[field]
    rules["rule"] = np.arange(len(rules))
    # A hard limit costs more the further it is exceeded, which shows the search the way back.
    at = (rules["shape"] == LIMIT) & instance.hard
    rules["slope"][at] = 2 / instance.load.mean(axis=0).clip(1e-9)[rules["aspect"][at]]
    rules["slope"][(rules["shape"] == VACANT) & instance.hard] = 1
    if (at := rules["shape"] == WITHIN).any():
        rules["slope"][at] = 1 / instance.pairs(instance.rules[at])
    at = rules["shape"] == ANY
    rules["is_member"][at] = contains(instance.entity_sets, rules["target"][at], rules["subject"][at])
    return rules


def _ties(instance: Instance, rules: Array, entities: Array, rooms: Array, sets: Array) -> Array:
    """Each rule as each of its owners sees it. Fills in the owners' ranges."""
    shape = rules["shape"]
    other_ends = rules[np.isin(shape, [RELATED, WITHIN]) & (rules["subject"] != rules["target"])]
    other_ends["subject"], other_ends["target"] = other_ends["target"].copy(), other_ends["subject"].copy()
    vacancies = rules[shape == VACANT]
    vacancy, room = instance.room_sets[vacancies["subject"]].nonzero() if len(vacancies) else ([], [])
    vacancies = vacancies[vacancy]
    vacancies["subject"] = room
    seen = np.concatenate([rules[shape != VACANT], other_ends, vacancies], dtype=layout.TIE)

    # Each owner has two ranges, one straight after the other.
    ranges = (
        (entities, (("tie", (IN_ROOMS, RELATED)), ("any", (ANY,)))),
        (rooms, (("limit", (LIMIT,)), ("vacancy", (VACANT,)))),
        (sets, (("within", (WITHIN,)),)),
    )
    slot, offset, slots = np.full(len(seen), -1), 0, []
    for owners, named in ranges:
        for turn, (name, shapes) in enumerate(named):
            at = np.isin(seen["shape"], shapes)
            slot[at] = 2 * (offset + seen["subject"][at]) + turn
            slots.append((owners, name, 2 * (offset + np.arange(len(owners))) + turn))
        offset += len(owners)
    order = np.argsort(slot, kind="stable")[np.count_nonzero(slot < 0) :]
    for owners, name, own in slots:
        owners[f"first_{name}"], owners[f"end_{name}"] = np.searchsorted(slot[order], [own, own + 1])
    return np.asarray(seen[order])


def _numbers(members: Matrix, teams: Array, squads: Array, entities: Array, sets: Array) -> Array:
    """The entities team by team, each entity's sets, and each set's members. Fills in the ranges."""
    by_team = np.lexsort((squads, teams))
    for name, label in (("team", teams), ("squad", teams * (squads.max() + 1) + squads)):
        entities[f"first_{name}"], entities[f"end_{name}"] = np.searchsorted(
            label[by_team], [label, label + 1]
        )
    numbers = [by_team]
    for owners, name, lists in ((entities, "set", members.T.tocsr()), (sets, "member", members)):
        bounds = lists.indptr + sum(map(len, numbers))
        owners[f"first_{name}"], owners[f"end_{name}"] = bounds[:-1], bounds[1:]
        numbers.append(lists.indices)
    return np.concatenate(numbers).astype(np.int32)


def _fitting_rooms(instance: Instance, by_area: Array, rng: np.random.Generator) -> Array:
    """For each entity, rooms of about its size."""
    size = instance.size[: instance.free_entities]
    fit = np.searchsorted(instance.area[by_area], size * 0.95)
    reach = max(SHORTLIST, len(by_area) // 4)
    ranks = fit[:, None] + (reach * (rng.random((len(size), SHORTLIST)) ** 2 - 0.1)).astype(int)
    return np.asarray(by_area[ranks.clip(0, len(by_area) - 1)])
