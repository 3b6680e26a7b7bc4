"""Improving the best plan, one short attempt after another."""

import itertools
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from osa.solver.arrays import Array
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact import highs
from osa.solver.exact.highs import QUICK_SECONDS
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.instance import Instance
from osa.solver.search.annealer import COOL, HOT, WARM, Annealer
from osa.solver.search.parts import anchored, part_of
from osa.solver.search.recombining import recombined
from osa.solver.search.regions import floors_around, is_campus, rooms_around
from osa.solver.search.settling import homeward

# Moves for each entity in one run. Runs lengthen from one generation to the next.
MENDING_MOVES, FIRST_MOVES, MOST_MOVES = 700, 3_000, 40_000
GENERATION = (HOT,) * 7 + (WARM,)
FIRMNESS = (2.5, 0.5, 1.0)
"""What a hard rule first weighs, in temperatures, run by run. Lax runs let a team change floors."""
MOST_PARENTS = 64

REGION_ROOMS = 160
RESOLVED_ROOMS = 20


@dataclass
class Commons:
    """What searchers share besides the board."""

    busy: Array
    """The rooms of the regions that are being worked on."""
    annealed: deque[Array] = field(default_factory=lambda: deque(maxlen=MOST_PARENTS))


class Searcher:
    """The work of one thread."""

    def __init__(self, board: Board, commons: Commons, rng: np.random.Generator) -> None:
        self.board, self.instance, self.commons, self.rng = board, board.instance, commons, rng
        self.annealer = Annealer(self.instance, rng)
        self.parents = 2 * len(GENERATION)
        self.firmness = itertools.cycle(FIRMNESS)

    def run(self, clock: Clock) -> None:
        while not clock.over and not is_compiled():
            self._resolve_rooms(clock)
        self.mend(clock)
        moves, tried = float(FIRST_MOVES), None
        while not clock.over:
            if is_campus(self.instance):
                self._anneal_region(clock)
            else:
                if self.board.best is not tried:
                    tried = self.board.best
                    homeward(self.board, self.rng, clock.within(clock.left / 3))
                self._generation(moves, clock)
                self._resolve_rooms(clock)
                moves = min(1.4 * moves, MOST_MOVES)

    def mend(self, clock: Clock) -> None:
        """Look close to the start first: it may need only a repair, and people would rather not move."""
        for heat in (COOL, WARM, HOT):
            if not clock.over and (heat != HOT or self.board.plan() is None):
                self._anneal(MENDING_MOVES, heat, clock.within(clock.left / 3))

    def _generation(self, moves: float, clock: Clock) -> None:
        began = time.monotonic()
        for turn, heat in enumerate(GENERATION):
            # Left alone, whole teams freeze onto the wrong floor. But the relaxation is not always right.
            shares = None if turn % 2 else self.board.floor_shares
            bias = None if shares is None else self.annealer.hot / 2 * (1 - shares)[:, self.instance.floor]
            time_share = clock.left / (len(GENERATION) - turn + 4)  # leaves a third for recombining
            self.annealer.hard_weight = next(self.firmness) * self.annealer.hot
            self.commons.annealed.append(self._anneal(moves, heat, clock.within(time_share), bias))
        self.annealer.hard_weight = max(FIRMNESS) * self.annealer.hot
        if clock.over or not fits(self.instance):
            return
        patience = clock.within(max(2 * QUICK_SECONDS, 0.6 * (time.monotonic() - began)))
        parents = list(self.commons.annealed)[-self.parents :]
        found = recombined(self.instance, parents, self.board.plan(), patience, self.board.offer)
        # More parents give better plans, for as long as HiGHS can cope with them.
        wanted = self.parents * 2 // 3 if patience.over else self.parents + len(GENERATION)
        self.parents = min(max(wanted, len(GENERATION)), MOST_PARENTS)
        if found is not None:
            self.board.offer(found)
            self._anneal(MENDING_MOVES, COOL, clock)

    def _anneal(self, moves: float, heat: float, clock: Clock, bias: Array | None = None) -> Array:
        found = self.annealer.run(self.board.nearest(), moves * self.instance.entities, heat, clock, bias)
        self.board.offer(found)
        return found

    def _anneal_region(self, clock: Clock) -> None:
        def by_annealing(part: Instance, start: Array) -> Array:
            annealer, moves = Annealer(part, self.rng), FIRST_MOVES * part.entities
            found = [start, *(annealer.run(start, moves, heat, clock) for heat in (HOT, WARM, HOT))]
            if fits(part) and not clock.over:
                best = _if_valid(part, min(found, key=part.rank))
                mixed = recombined(part, found, best, clock.within(QUICK_SECONDS))
                found += [] if mixed is None else [mixed]
            return min(found, key=part.rank)

        rooms = floors_around(self.instance, self.board.nearest(), REGION_ROOMS, self.rng, self.commons.busy)
        self.commons.busy[rooms] = True
        self._improve(rooms, by_annealing)
        self.commons.busy[rooms] = False

    def _resolve_rooms(self, clock: Clock) -> None:
        def by_highs(part: Instance, start: Array) -> Array | None:
            if not fits(part):
                return None
            formulation, known = tight(part, all_options(part)), _if_valid(part, start)
            patience = clock.within(QUICK_SECONDS)
            return highs.optimise(part, formulation, patience, best=lambda: known, **highs.QUICK).placement

        if not clock.over:
            self._improve(
                rooms_around(self.instance, self.board.nearest(), RESOLVED_ROOMS, self.rng), by_highs
            )

    def _improve(self, rooms: Array, method: Callable[[Instance, Array], Array | None]) -> None:
        """Re-solve some rooms with everyone outside them held in place."""
        placement = self.board.nearest()
        part = part_of(anchored(self.instance, placement), rooms, placement)
        if len(part.start) and (found := method(part.instance, part.start)) is not None:
            self.board.offer_part(*part.changes(found))


def _if_valid(instance: Instance, placement: Array) -> Array | None:
    return None if instance.rank(placement)[0] else placement
