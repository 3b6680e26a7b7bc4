"""Simulated annealing on an instance, at temperatures that follow its weights."""

import time

import numpy as np

from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.instance import OWN, VACANT, Instance
from osa.solver.search import packing, tuning
from osa.solver.search.compiled import kernel
from osa.solver.search.packing import Gauges
from osa.solver.search.scale import scale_of
from osa.solver.search.teams import teams_of

# Exponential variates: a move is taken if it costs less than the temperature times one of them.
THRESHOLDS = -np.log((np.arange(4096) + 0.5) / 4096)


class Annealer:
    def __init__(
        self,
        instance: Instance,
        rng: np.random.Generator,
        teams: Array | None = None,
        squads: Array | None = None,
        gauges: Gauges | None = None,
    ) -> None:
        """With gauges, each room stands for a floor, and entities move by team, or by squad within it."""
        self.instance = instance = instance.without_unused_sets()
        if teams is None:
            has_claims = (instance.rules["shape"] == OWN).any()
            teams = teams_of(instance, by_floor=False) if has_claims else np.arange(instance.entities)
        self.state = packing.state_of(instance, rng, teams, teams if squads is None else squads, gauges)
        self.scale = scale_of(instance)
        self.hot, self.cold = self.scale.hot, self.scale.cold
        self.hard_weight = max(tuning.FIRMNESS) * self.scale.gain_from_breaking
        self.easing = tuning.EASING
        self.record = np.array([np.inf, np.inf])

    def preferring(self, placement: Array, price: float, rng: np.random.Generator) -> "Annealer":
        """One as hot as this, for which leaving one's room in a partial placement has a price."""
        other = Annealer(self.instance.preferring(placement, price), rng)
        other.hot, other.cold, other.hard_weight = self.hot, min(self.cold, price / 3), self.hard_weight
        return other

    def place(self, placement: Array) -> None:
        rules = self.instance.rules
        keeps_weight = (rules["shape"] == VACANT) & ~self.instance.hard
        self.state.weights[:] = np.where(
            keeps_weight, rules["weight"], rules["weight"].clip(max=self.hard_weight)
        )
        packing.place(self.state, self.instance, placement)

    def run(self, start: Array, moves: float, heat: float, clock: Clock, bias: Array | None = None) -> Array:
        """Cool from `heat` × hot to cold, in fewer moves if the clock would run out first.

        `bias`, entity by room, is a cost that steers the warmer part of the run. Returns the best
        placement seen: the one with the fewest broken hard rules, and then the least penalty. That stays
        in `record`, without the penalty's constant.
        """
        self.place(start)
        best, self.record = start.astype(np.int64), np.array([np.inf, np.inf])
        hot, done = max(heat * self.hot, 2 * self.cold), 0.0
        per_call = tuning.MOVES_PER_CALL
        per_step = int(min(40 * self.instance.free_entities + 100, moves / 50 + 1, per_call / 4))
        steps = int(min(moves / 5, per_call) / per_step) + 1
        share = steps * per_step / moves
        while done < 1 and not clock.over:
            began, steered = time.monotonic(), bias is not None and done < 0.6
            state = self.state._replace(bias=np.ascontiguousarray(bias)) if steered else self.state
            progress = np.linspace(done, done := min(done + share, 1), steps)
            easing = self.easing * (1 - progress / tuning.EASED_SHARE).clip(0)
            schedule = np.column_stack([hot * (self.cold / hot) ** progress, easing])
            if done == 1:
                schedule[-1, 0] /= 100
            kernel.cool(state, schedule, per_step, THRESHOLDS, self.hard_weight, best, self.record)
            calls_left = clock.left / (time.monotonic() - began + 1e-6) - 1
            share = max(steps * per_step / moves, (1 - done) / max(calls_left, 1))
        return best

    def run_firmly(self, start: Array, moves: float, heat: float, clock: Clock) -> Array:
        """As `run`, for tight packings, where a light hard rule is only passed from one room to the next."""
        self.hard_weight = tuning.PACKING_FIRMNESS * self.scale.gain_from_breaking
        found = self.run(start, moves, heat, clock)
        for _ in range(tuning.PACKING_RETRIES):
            if self.record[0] and not clock.over:
                before, self.hard_weight = tuple(self.record), 3 * self.hard_weight
                again = self.run(found, moves, tuning.HOT, clock)
                found, self.record = (
                    (again, self.record) if tuple(self.record) < before else (found, np.array(before))
                )
        return found
