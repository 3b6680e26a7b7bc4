"""Simulated annealing on an instance, at temperatures that follow its weights."""

import numpy as np
from scipy import sparse

from osa.solver import kernel
from osa.solver.clock import Clock
from osa.solver.instance import IN_ROOMS, LIMIT, RELATED, Array, Instance

MOVES_PER_CALL = 400_000
"""Between looks at the clock: a few hundredths of a second."""
SHORTLIST = 24
# Exponential variates: a move is taken if it costs less than the temperature times one of them.
LUCK = -np.log((np.arange(4096) + 0.5) / 4096)


class Annealer:
    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance = instance
        self.state = _state(instance, rng)
        low, middle, high = np.quantile(instance.typical_costs, [0.05, 0.5, 0.95])
        self.hot = float(max(middle, high / 2))
        self.cold = float(min(middle, 2 * low) / 20)
        self.hard_weight = 3 * self.hot

    def steer(self, bias: Array | None, shortlist: Array | None = None) -> None:
        self.state = self.state._replace(
            bias=np.zeros((0, 0)) if bias is None else np.ascontiguousarray(bias)
        )
        if shortlist is not None:
            self.state = self.state._replace(shortlist=np.ascontiguousarray(shortlist, np.int32))

    def place(self, placement: Array) -> None:
        self.state.entities["room"] = placement
        self.state.weights[self.instance.hard] = self.hard_weight
        kernel.refresh(self.state)

    def run(self, start: Array, moves: float, hot: float, cold: float, clock: Clock | None = None) -> Array:
        """Cool from hot to cold. Returns the best placement seen: fewest broken hard rules, then least penalty."""
        self.place(start)
        best, record = start.astype(np.int64), np.array([np.inf, np.inf])
        per_step = int(min(40 * self.instance.entities + 100, moves / 50 + 1))
        temperatures = np.geomspace(hot, cold, int(moves / per_step) + 1)
        temperatures[-3:] *= 0.01
        for chunk in np.array_split(temperatures, min(len(temperatures), int(moves / MOVES_PER_CALL) + 1)):
            kernel.cool(self.state, chunk, per_step, LUCK, self.hard_weight, best, record)
            if clock and clock.over:
                break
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
    ties["slope"][is_hard_limit] = 0.5 / instance.load.mean(axis=0).clip(1e-9)[ties["aspect"][is_hard_limit]]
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
