"""An instance seen from afar, in which each floor is one room. It is an estimate, for stacking teams."""

from dataclasses import replace
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy import sparse

from osa.rules.shapes import FIT_TOLERANCE, Measure, Relation
from osa.solver.arrays import Array, Matrix, one_hot, row
from osa.solver.instance import ALONE, ANY, IN_ROOMS, LIMIT, RELATED, TOGETHER, VACANT, WITHIN, Instance
from osa.solver.search import tuning
from osa.solver.search.packing import Gauges
from osa.solver.search.tuning import COMMON_SIZES, MOST_SHARERS, SAMPLED_ROOMS, SCARCE_SETS


class Floors(NamedTuple):
    instance: Instance
    gauges: Gauges
    of_room: Array
    """For each room of the instance that it was made from, the room that stands for its floor."""
    usable: Array
    """For each of those rooms, whether most people may be in it."""


def floors_of(fine: Instance, typical_cost: float) -> Floors:
    """Rules that weigh a few times the typical cost of a wrong placing are taken to hold."""
    is_held = np.arange(fine.rooms) >= fine.free_rooms
    floor = np.where(is_held, fine.rooms + fine.floor, fine.floor)  # held rooms form floors of their own
    _, first, of_room = np.unique(floor, return_index=True, return_inverse=True)
    is_firm = fine.rules["weight"] >= tuning.FIRM * typical_cost
    usable, rooms_on = _usable(fine, is_firm), one_hot(of_room, len(first))
    rules, room_sets = _rules(fine, rooms_on)
    coarse = replace(
        fine,
        present=np.ones((fine.entities, 1)),
        area=fine.area @ rooms_on,
        floor=fine.floor[first],
        building=fine.building[first],
        adjacent=sparse.eye_array(len(first), format="csr"),
        nearby=None,
        metres=lambda a, b: metres[np.ix_(a, b)],
        room_sets=room_sets,
        rules=rules,
        held_rooms=int(is_held[first].sum()),
    )
    metres = _metres(fine, rooms_on.T.tocsr()) if (rules["shape"] == WITHIN).any() else np.zeros(0)
    return Floors(coarse, _gauges(fine, of_room, usable, is_firm, typical_cost), of_room, usable)


def _usable(fine: Instance, is_firm: Array) -> Array:
    shape, wanted = fine.rules["shape"], fine.rules["wanted"]
    bars = fine.rules[(shape == IN_ROOMS) & ~wanted & is_firm]
    barred = np.bincount(bars["target"], minlength=fine.room_sets.shape[0]) @ fine.room_sets
    usable: Array = barred < 0.9 * fine.free_entities
    usable[fine.room_sets[fine.rules["subject"][(shape == VACANT) & fine.hard]].indices] = False
    return usable


def _rules(fine: Instance, rooms_on: Matrix) -> tuple[Array, Matrix]:
    """What the rules ask of floors. The sets are of floors with any room of a set, then with all."""
    rules, count = fine.rules.copy(), fine.room_sets.shape[0]
    inside, rooms = (fine.room_sets @ rooms_on).tocoo(), rooms_on.sum(axis=0)
    with_any, with_all = inside.astype(bool).tocsr(), inside.copy()
    with_all.data = inside.data == rooms[inside.col]
    with_all.eliminate_zeros()
    floors = sparse.vstack([with_any, with_all], format="csr").astype(float).sorted_indices()
    sizes, shape, wanted = np.diff(floors.indptr), rules["shape"], rules["wanted"]

    if (shape == WITHIN).any():  # distances between floors are too rough to split a team for
        rules["weight"][shape == TOGETHER] *= tuning.DISTANCE_EFFORT
    kept = np.isin(shape, [TOGETHER, WITHIN])
    pairs = np.isin(shape, [RELATED, ANY])
    kept |= pairs & (wanted | ((rules["aspect"] == Relation.NEAR) & (fine.nearby is None)))
    rules["aspect"][pairs] = Relation.NEAR
    at = shape == IN_ROOMS
    rules["target"][at & ~wanted] += count
    kept[at] = (sizes[rules["target"][at]] > 0) & (sizes[rules["target"][at]] < len(rooms))
    at = shape == VACANT
    rules["subject"][at] += count
    kept[at] = (sizes[rules["subject"][at]] > 0) & (
        sizes[rules["subject"][at]] == sizes[rules["subject"][at] - count]
    )
    return rules[kept], floors


def _metres(fine: Instance, rooms: Matrix) -> Array:
    """Floor by floor, the mean over a few rooms of each."""
    every = (row(rooms, floor) for floor in range(rooms.shape[0]))
    some = np.concatenate([on[np.linspace(0, len(on) - 1, SAMPLED_ROOMS).astype(int)] for on in every])
    metres = (
        fine.metres(some, some).reshape((-1, SAMPLED_ROOMS, rooms.shape[0], SAMPLED_ROOMS)).mean(axis=(1, 3))
    )
    # Teams that are drawn to each other take the near ends of their floors, not any room.
    metres = (metres - (metres.diagonal()[:, None] + metres.diagonal()) / 4).clip(0)
    np.fill_diagonal(metres, 0)
    return np.asarray(metres)


def _gauges(fine: Instance, of_room: Array, usable: Array, is_firm: Array, typical_cost: float) -> Gauges:
    """Private rooms; the area and the people of those who share, by day; and who needs scarce rooms."""
    alone = fine.rules["subject"][(fine.rules["shape"] == ALONE) & is_firm]
    is_private = np.isin(np.arange(fine.entities), alone)
    private_size = float(np.median(fine.size[is_private])) if is_private.any() else 0.0
    daily = _shared_load(fine, is_private, private_size)
    needs, offers = _scarce_sets(fine)

    holds, prices = _room_capacities(fine, fine.load[~is_private], typical_cost)
    holds[~usable] = offers[~usable] = 0
    too_many = tuning.IMPOSSIBLE * typical_cost
    daily_prices = np.repeat(prices / fine.days, fine.days)
    scarce_prices = np.full(needs.shape[1], prices[Measure.SIZE])

    # As a private room, each is too small or wastes area, and takes seats from those who share.
    overuse = np.where(usable, fine.excess_weight * (private_size - fine.area).clip(0), too_many)
    wasted_area = fine.days * daily_prices[0] * (fine.area - private_size).clip(0)
    wasted_seats = typical_cost * (holds[:, Measure.PEOPLE] - 1).clip(0, MOST_SHARERS)
    wasted_seats[~usable] = 2 * too_many * MOST_SHARERS
    best_fit_first = np.lexsort((overuse + (wasted_area + wasted_seats), of_room))

    rooms_on_floor = np.bincount(of_room)
    most_private = min(int(is_private.sum()), int(rooms_on_floor.max()))
    daily_holds = np.repeat(holds, fine.days, axis=1)
    capacity = [
        _floor_capacity(overuse[rooms], daily_holds[rooms], offers[rooms], most_private, too_many)
        for rooms in np.split(best_fit_first, np.cumsum(rooms_on_floor)[:-1])
    ]
    return Gauges(
        demand=np.column_stack([is_private, daily, needs]),
        capacity=np.array(capacity),
        prices=np.concatenate([[too_many], daily_prices, scarce_prices]),
    )


def _shared_load(fine: Instance, is_private: Array, private_size: float) -> Array:
    """Entity by Measure and day. One in a private room takes only the area that exceeds the usual."""
    load = np.where(is_private[:, None], 0, fine.load)
    load[is_private, Measure.SIZE] = (fine.size[is_private] - private_size).clip(0)
    return np.reshape(load[:, :, None] * fine.present[:, None, :], (fine.entities, -1))


def _floor_capacity(overuse: Array, holds: Array, offers: Array, most_private: int, too_many: float) -> Array:
    """A row for each number of private rooms, taken in order: what they cost, then what is left by gauge."""
    count = min(most_private, len(overuse))
    costs = np.concatenate([[0], overuse[:count], np.full(most_private - count, too_many)])
    everything = np.column_stack([holds, offers])
    taken = np.zeros((most_private + 1, everything.shape[1]))
    taken[1 : count + 1, : holds.shape[1]] = holds[:count]  # a private lab is still a lab
    return np.column_stack([costs.cumsum(), (everything.sum(axis=0) - taken.cumsum(axis=0)).clip(0)])


def _room_capacities(fine: Instance, sharers: Array, typical_cost: float) -> tuple[Array, Array]:
    """Room by Measure, what those who share can really use; and by Measure, the price of a unit too much."""
    limits = fine.of_shape(LIMIT)
    limits = limits[limits["aspect"] == Measure.PEOPLE]
    people = sharers[sharers[:, Measure.PEOPLE] > 0]
    if not len(people):
        people = np.ones((1, len(Measure)))
    sizes, counts = np.unique(people[:, Measure.SIZE] / people[:, Measure.PEOPLE], return_counts=True)
    common = np.argsort(-counts)[:COMMON_SIZES]
    seats = np.full(fine.rooms, fine.load[:, Measure.PEOPLE].sum())
    np.minimum.at(seats, limits["subject"], limits["most"])
    holds = np.column_stack([fine.area, seats])
    if counts[common].sum() >= 0.9 * len(sharers) and sizes[common].min() > 0 and fine.excess_weight:
        fitting = _without_overuse(fine.area, seats, sizes[common])
        # Where rooms must be overused anyway, their odd corners are used too.
        needed = fine.daily_load[: fine.free_entities].sum(axis=0).max(axis=1)
        if (fitting[: fine.free_rooms].sum(axis=0) >= needed).all():
            holds = fitting
    size = max(float(people[:, Measure.SIZE].sum() / people[:, Measure.PEOPLE].sum()), 1e-9)
    seat_price = (
        float(np.median(limits["weight"].clip(max=tuning.IMPOSSIBLE * typical_cost))) if len(limits) else 0.0
    )
    area_price = fine.excess_weight or typical_cost / size
    return holds, np.array([area_price, max(seat_price, area_price * size / 2)])


def _without_overuse(area: Array, seats: Array, sizes: Array) -> Array:
    """Room by Measure, the most that people of these sizes can fill."""
    seats = np.floor(np.minimum(seats, (area + FIT_TOLERANCE) / sizes.min()))
    ways = [way for count in range(MOST_SHARERS + 1) for way in combinations_with_replacement(sizes, count)]
    heads, sums = np.array([len(way) for way in ways]), np.array([sum(way) for way in ways])
    best = (sums * ((heads <= seats[:, None]) & (sums <= area[:, None] + FIT_TOLERANCE))).max(axis=1)
    return np.column_stack(
        [np.where(seats <= MOST_SHARERS, best, np.minimum(area, seats * sizes.max())), seats]
    )


def _scarce_sets(fine: Instance) -> tuple[Array, Array]:
    """For the sets of rooms that most must be in, such as labs: entities' needs, and rooms' offers."""
    rules = fine.rules[(fine.rules["shape"] == IN_ROOMS) & fine.rules["wanted"] & fine.hard]
    rules = rules[np.diff(fine.room_sets.indptr)[rules["target"]] > 1]
    sets, counts = np.unique(rules["target"], return_counts=True)
    sets = sets[counts > 1][np.argsort(-counts[counts > 1])[:SCARCE_SETS]]
    needs = np.zeros((fine.entities, len(sets)))
    for gauge, number in enumerate(sets.tolist()):
        subjects = rules["subject"][rules["target"] == number]
        needs[subjects, gauge] = fine.size[subjects]
    return needs, (fine.room_sets[sets].toarray() * fine.area).T
