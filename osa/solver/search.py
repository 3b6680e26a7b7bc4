"""Improving the best plan, one short attempt after another."""

import time
from collections import deque
from collections.abc import Callable

import numpy as np

from osa.solver import highs
from osa.solver.annealer import Annealer
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.instance import Array, Instance
from osa.solver.options import all_options
from osa.solver.recombining import recombined
from osa.solver.regions import floors_around, rooms_around
from osa.solver.tight import fits, tight

import os
def P(n,d): return float(os.environ.get(n,d))
GENERATION = 8
"""Annealing runs between two recombinations."""
FIRST_MOVES, MOST_MOVES = 4_000, 40_000
"""For each entity in a run. Runs lengthen from one generation to the next."""
CAMPUS_ROOMS = 320
"""With more rooms than this, the search works on one region at a time."""
REGION_ROOMS = int(P('RR',160))
RESOLVED_ROOMS = 20


class Searcher:
    """The work of one thread. `pool` and `busy` are shared with the others."""

    def __init__(self, board: Board, rng: np.random.Generator, pool: deque[Array], busy: Array) -> None:
        self.board, self.instance, self.rng, self.pool, self.busy = board, board.instance, rng, pool, busy
        self.annealer = Annealer(self.instance, rng)
        self.parents = 2 * GENERATION

    @property
    def best(self) -> Array:
        assert self.board.best
        return self.board.best.placement

    def run(self, clock: Clock) -> None:
        while not clock.over and not is_compiled():
            self._resolve_rooms(clock)
        self.mend(clock)
        if self.instance.rooms > CAMPUS_ROOMS:
            self._search_campus(clock)
        moves = float(FIRST_MOVES)
        while not clock.over:
            self.generation(moves, clock)
            self._resolve_rooms(clock)
            moves = min(1.4 * moves, MOST_MOVES)

    def mend(self, clock: Clock) -> None:
        """Look close to the start first: it may need only a repair, and people would rather not move."""
        for heat in (0.1, 0.3, 1.0):
            if not clock.over and (heat < 1 or self.board.plan() is None):
                self._anneal(700, heat, clock.within(clock.left / 3))

    def generation(self, moves: float, clock: Clock) -> None:
        began = time.monotonic()
        for turn in range(GENERATION):
            shares = self.board.floor_shares
            # Left alone, whole teams freeze onto the wrong floor. But the relaxation is not always right.
            bias = None if shares is None or turn % 2 else self.annealer.hot / 2 * (1 - shares)[:, self.instance.floor]
            if not clock.over:
                heat = 0.35 if turn == GENERATION - 1 else 0.9
                self.pool.append(self._anneal(moves, heat, clock.within(clock.left / (GENERATION + 4 - turn)), bias))
        if clock.over:
            return
        patience = clock.within(max(0.6, 0.6 * (time.monotonic() - began)))
        found = recombined(self.instance, list(self.pool)[-self.parents :], self.board.plan(), patience)
        self.parents = max(GENERATION, self.parents * 2 // 3) if patience.over else min(self.parents + GENERATION, 64)
        if found is not None and self.board.offer(found):
            self._anneal(FIRST_MOVES / 4, 0.15, clock)

    def _anneal(self, moves: float, heat: float, clock: Clock, bias: Array | None = None) -> Array:
        found = self.annealer.run(self.best, moves * self.instance.entities, heat, clock, bias)
        self.board.offer(found)
        return found

    def _search_campus(self, clock: Clock) -> None:
        if not clock.over and P('G',.3):
            self._anneal(MOST_MOVES, P('GH',1.0), clock.within(P('G',.3) * clock.left))
        while not clock.over:
            rooms = floors_around(self.instance, self.best, REGION_ROOMS, self.rng, self.busy)
            self.busy[rooms] = True
            self._improve(rooms, lambda part, start: self._anneal_region(part, start, clock))
            self.busy[rooms] = False

    def _anneal_region(self, part: Instance, start: Array, clock: Clock) -> Array:
        annealer = Annealer(part, self.rng)
        found = [start]
        for heat in (0.9, 0.35, 0.9, 0.9,0.9,0.9)[:int(P('N',3))]:
            found.append(annealer.run(start, P('M',3000) * part.entities, heat, clock))
        best = min(found, key=part.rank)
        if P('REC',1) and fits(part) and not clock.over:
            mixed = recombined(part, found, None if part.rank(best)[0] else best, clock.within(0.3))
            best = best if mixed is None else min(best, mixed, key=part.rank)
        return best

    def _resolve_rooms(self, clock: Clock) -> None:
        def by_highs(part: Instance, start: Array) -> Array | None:
            if not fits(part):
                return None
            known = None if part.rank(start)[0] else start
            formulation = tight(part, all_options(part))
            return highs.optimise(part, formulation, clock.within(0.3), best=lambda: known, **highs.QUICK).placement

        if not clock.over:
            self._improve(rooms_around(self.instance, self.best, RESOLVED_ROOMS, self.rng), by_highs)

    def _improve(self, rooms: Array, method: Callable[[Instance, Array], Array | None]) -> None:
        """Re-solve some rooms with everyone outside them held in place."""
        placement = self.best
        part, movers = self.instance.within(rooms, placement)
        if len(movers) and (found := method(part, np.searchsorted(rooms, placement[movers]))) is not None:
            changed = rooms[found] != placement[movers]
            self.board.offer_part(movers[changed], rooms[found][changed])
