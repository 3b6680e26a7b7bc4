"""Simulated annealing on an instance, at temperatures that follow its weights."""

import time

import numpy as np
from scipy import sparse

from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.instance import IN_ROOMS, LIMIT, RELATED, Instance
from osa.solver.search import kernel

# How hot a run starts. A hot one forgets the plan that it starts from; a warm one keeps its outline.
HOT, WARM, COOL = 0.9, 0.35, 0.1
MOVES_PER_CALL = 200_000
"""Between looks at the clock: a few hundredths of a second."""
SHORTLIST = 24
# Exponential variates: a move is taken if it costs less than the temperature times one of them.
LUCK = -np.log((np.arange(4096) + 0.5) / 4096)


class Annealer:
    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance = instance
        self.state = _state(instance, rng)
        costs = instance.typical_costs
        # Very heavy weights must not set the heat: they are lightened instead, as hard rules are.
        low, middle, high = np.quantile(costs[costs <= 3 * np.median(costs)], [0.05, 0.5, 0.75])
        self.hot, self.cold = float(high), float(min(middle, 2 * low) / 20)
        self.hard_weight = 2.5 * self.hot

    def preferring(self, placement: Array, price: float, rng: np.random.Generator) -> "Annealer":
        """One as hot as this, for which leaving one's room in a partial placement has a price."""
        other = Annealer(self.instance.preferring(placement, price), rng)
        other.hot, other.cold, other.hard_weight = self.hot, min(self.cold, price / 3), self.hard_weight
        return other

    def place(self, placement: Array) -> None:
        self.state.entities["room"] = placement
        self.state.weights[:] = self.instance.rules["weight"].clip(max=self.hard_weight)
        kernel.refresh(self.state)

    def run(self, start: Array, moves: float, heat: float, clock: Clock, bias: Array | None = None) -> Array:
        """Cool from `heat` × hot to cold, in fewer moves if the clock would run out first.

        `bias`, entity by room, is a cost that steers the warmer part of the run. Returns the best
        placement seen: the one with the fewest broken hard rules, and then the least penalty.
        """
        self.place(start)
        best, record = start.astype(np.int64), np.array([np.inf, np.inf])
        hot, done = max(heat * self.hot, 2 * self.cold), 0.0
        per_step = int(min(40 * self.instance.entities + 100, moves / 50 + 1, MOVES_PER_CALL / 4))
        steps = int(min(moves / 5, MOVES_PER_CALL) / per_step) + 1
        share = steps * per_step / moves
        while done < 1 and not clock.over:
            began, steered = time.monotonic(), bias is not None and done < 0.6
            state = self.state._replace(bias=np.ascontiguousarray(bias)) if steered else self.state
            progress = np.linspace(done, done := min(done + share, 1), steps)
            temperatures = hot * (self.cold / hot) ** progress
            if done == 1:
                temperatures[-1] /= 100
            kernel.cool(state, temperatures, per_step, LUCK, self.hard_weight, best, record)
            calls_left = clock.left / (time.monotonic() - began + 1e-6) - 1
            share = max(steps * per_step / moves, (1 - done) / max(calls_left, 1))
        return best


def _state(instance: Instance, rng: np.random.Generator) -> kernel.State:
    rules = instance.rules
    shape = rules["shape"]
    own, pairs, limits = (
        np.flatnonzero(at) for at in (np.isin(shape, [IN_ROOMS, RELATED]), shape == RELATED, shape == LIMIT)
    )
    # Owners are entities, and after them rooms. Each end of a pair has a tie of its own.
    rule = np.concatenate([own, pairs, limits])
    owner = np.concatenate(
        [rules["subject"][own], rules["target"][pairs], rules["subject"][limits] + instance.entities]
    )
    ties = np.zeros(len(rule), kernel.TIE)
    for field in ("most", "target", "shape", "aspect", "wanted"):
        ties[field] = rules[field][rule]
    ties["rule"] = rule
    ties["target"][len(own) : len(own) + len(pairs)] = rules["subject"][pairs]
    # A hard limit costs more the further it is exceeded, which shows the search the way back.
    is_hard_limit = (ties["shape"] == LIMIT) & instance.hard[rule]
    ties["slope"][is_hard_limit] = 2 / instance.load.mean(axis=0).clip(1e-9)[ties["aspect"][is_hard_limit]]
    order = np.argsort(owner, kind="stable")
    bounds = np.searchsorted(owner[order], np.arange(instance.entities + instance.rooms + 1))

    entities, rooms = np.zeros(instance.entities, kernel.ENTITY), np.zeros(instance.rooms, kernel.ROOM)
    entities["size"], entities["people"] = instance.load.T
    entities["first_tie"], entities["end_tie"] = bounds[: len(entities)], bounds[1 : len(entities) + 1]
    rooms["area"], rooms["floor"] = instance.area, instance.floor
    rooms["first_limit"], rooms["end_limit"] = bounds[len(entities) : -1], bounds[len(entities) + 1 :]
    by_size, by_area = (np.lexsort((rng.random(len(key)), key)) for key in (instance.size, instance.area))
    entities["rank"], rooms["rank"] = np.argsort(by_size), np.argsort(by_area)

    nearby = [] if instance.nearby is None else [instance.nearby]
    lists = sparse.vstack([instance.adjacent, *nearby, instance.on_floor, instance.room_sets], format="csr")
    lists.sort_indices()
    floors_at = instance.rooms * (1 + len(nearby))
    return kernel.State(
        entities=entities,
        rooms=rooms,
        ties=ties[order],
        rules=np.ascontiguousarray(rules),
        weights=rules["weight"].copy(),
        lists=lists.indices.astype(np.int32),
        starts=lists.indptr.astype(np.int32),
        nearby_at=instance.rooms if nearby else kernel.END,
        floors_at=floors_at,
        sets_at=floors_at + instance.on_floor.shape[0],
        by_size=by_size.astype(np.int32),
        by_area=by_area.astype(np.int32),
        bias=np.zeros((0, 0)),
        shortlist=_fitting_rooms(instance, by_area, rng).astype(np.int32),
        excess_weight=float(instance.excess_weight),
        movers=np.zeros(instance.entities, np.int32),
        random=rng.integers(1, 2**63, 1, np.uint64),
    )


def _fitting_rooms(instance: Instance, by_area: Array, rng: np.random.Generator) -> Array:
    """For each entity, rooms of about its size."""
    fit = np.searchsorted(instance.area[by_area], instance.size * 0.95)
    reach = max(SHORTLIST, instance.rooms // 4)
    ranks = fit[:, None] + (reach * (rng.random((instance.entities, SHORTLIST)) ** 2 - 0.1)).astype(int)
    return np.asarray(by_area[ranks.clip(0, instance.rooms - 1)])
