"""Improving a plan a few rooms or floors at a time, with everyone else held in place."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from osa.solver.arrays import Array
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.highs import QUICK_SECONDS
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.instance import ON_SET, Instance
from osa.solver.search import tuning
from osa.solver.search.annealer import Annealer
from osa.solver.search.parts import Part, anchored, part_of
from osa.solver.search.recombining import can_recombine, recombined
from osa.solver.search.regions import floors_around, rooms_around, some_floors
from osa.solver.search.stacking import Stacker, is_stackable
from osa.solver.search.tuning import (
    COOL,
    HOT,
    MENDING_MOVES,
    REGION_MOVES,
    REGION_RUNS,
    REPACKING_MOVES,
    WARM,
)


@dataclass
class Regions:
    """Keeps searchers out of each other's way."""

    busy: Array
    """The rooms that are being worked on."""
    lock: threading.Lock = field(default_factory=threading.Lock)


class RegionalSearch:
    def __init__(self, board: Board, regions: Regions, rng: np.random.Generator) -> None:
        self.board, self.instance, self.regions, self.rng = board, board.instance, regions, rng
        self.has_teams = is_stackable(self.instance)
        self.gained = 0.0
        self.rounds = 0.0
        """How many times over it has annealed all rooms."""

    def trade_teams(self, clock: Clock) -> None:
        def by_stacking(part: Part) -> Array | None:
            if not is_stackable(part.instance):
                return None
            found = Stacker(part.instance, self.rng).restacked(part.start, clock)
            moves = MENDING_MOVES * part.instance.free_entities
            return Annealer(part.instance, self.rng).run_firmly(found, moves, COOL, clock)

        self._in_region(some_floors, int(self.rng.integers(2, 5)), by_stacking, clock)

    def repack_floor(self, clock: Clock) -> None:
        self._in_region(some_floors, 1, lambda part: self._packed(part, (HOT, WARM), clock), clock)

    def anneal_region(self, clock: Clock) -> None:
        def by_annealing(part: Part) -> Array:
            instance = part.instance
            if self.has_teams and len(instance.of_shape(*ON_SET)):  # heat would only scatter the teams
                return self._packed(part, (WARM,), clock)
            self.rounds += instance.free_rooms / self.instance.rooms
            moves = min((1 + self.rounds) * REGION_MOVES, tuning.MOST_MOVES) * instance.free_entities
            annealer = Annealer(instance, self.rng)
            found = [part.start, *(annealer.run(part.start, moves, heat, clock) for heat in REGION_RUNS)]
            if can_recombine(instance) and not clock.over:
                best = _if_valid(instance, min(found, key=instance.rank))
                mixed = recombined(instance, found, best, clock.within(QUICK_SECONDS))
                found += [] if mixed is None else [mixed]
            return min(found, key=instance.rank)

        self._in_region(floors_around, tuning.REGION_ROOMS, by_annealing, clock)

    def _packed(self, part: Part, heats: tuple[float, ...], clock: Clock) -> Array:
        annealer, moves = Annealer(part.instance, self.rng), REPACKING_MOVES * part.instance.free_entities
        found = (annealer.run_firmly(part.start, moves, heat, clock) for heat in heats)
        return min(part.start, *found, key=part.instance.rank)

    def _in_region(
        self, choose: Callable[..., Array], size: int, method: Callable[[Part], Array | None], clock: Clock
    ) -> None:
        """Re-solve some rooms that no other searcher is working on, with everyone else held in place."""
        with self.regions.lock:
            rooms = choose(self.instance, self.board.nearest(), size, self.rng, self.regions.busy)
            self.regions.busy[rooms] = True
        if not len(rooms):
            clock.wait(0.1)  # asleep, since trying again at once would keep Python's lock from the others
            return
        self._improve(part_of(self.instance, rooms, self.board.nearest()), method)
        self.regions.busy[rooms] = False

    def resolve_rooms(self, clock: Clock) -> None:
        def by_highs(part: Part) -> Array | None:
            instance = part.instance
            if not fits(instance):
                return None
            formulation, known = tight(instance, all_options(instance)), _if_valid(instance, part.start)
            patience = clock.within(QUICK_SECONDS)
            return highs.optimise(
                instance, formulation, patience, best=lambda: known, **highs.QUICK
            ).placement

        if not clock.over:
            placement = self.board.nearest()
            rooms = rooms_around(self.instance, placement, tuning.RESOLVED_ROOMS, self.rng)
            self._improve(part_of(anchored(self.instance, placement), rooms, placement), by_highs)

    def _improve(self, part: Part, method: Callable[[Part], Array | None]) -> None:
        if (
            part.instance.free_entities
            and (found := method(part)) is not None
            and (found != part.start).any()
        ):
            self.gained += self.board.offer_part(*part.changes(found))


def repaired(instance: Instance, placement: Array, rng: np.random.Generator, clock: Clock) -> Array:
    """The placement, after some attempts at the floors where it breaks hard rules."""
    board = Board(instance, placement)
    search = RegionalSearch(board, Regions(np.zeros(instance.rooms, bool)), rng)
    for turn in range(tuning.REPAIRS * instance.rank(placement)[0]):
        if board.plan() is None and not clock.over:
            (search.anneal_region if turn % 3 == 2 else search.trade_teams)(clock)
    return board.nearest()


def _if_valid(instance: Instance, placement: Array) -> Array | None:
    return None if instance.rank(placement)[0] else placement
