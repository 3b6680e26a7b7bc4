"""Improving the best plan, one short attempt after another."""

import itertools
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from osa.solver.arrays import Array
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact import highs
from osa.solver.exact.highs import QUICK_SECONDS
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.instance import NOWHERE, ON_SET, Instance
from osa.solver.search import tuning
from osa.solver.search.annealer import Annealer
from osa.solver.search.parts import Part, anchored, part_of
from osa.solver.search.recombining import can_recombine, recombined
from osa.solver.search.regions import floors_around, is_campus, rooms_around, some_floors
from osa.solver.search.rota import Method, take_turns
from osa.solver.search.settling import homeward
from osa.solver.search.stacking import Stacker, is_stackable
from osa.solver.search.tuning import COOL, FIRMNESS, FIRST_MOVES, GENERATION, HOT, MENDING_MOVES, WARM


@dataclass
class SharedWork:
    """What searchers share besides the board."""

    busy: Array
    """The rooms of the regions that are being worked on."""
    annealed: deque[Array] = field(default_factory=lambda: deque(maxlen=tuning.MOST_PARENTS))
    lock: threading.Lock = field(default_factory=threading.Lock)


class Searcher:
    """The work of one thread."""

    def __init__(self, board: Board, shared: SharedWork, rng: np.random.Generator) -> None:
        self.board, self.instance, self.shared, self.rng = board, board.instance, shared, rng
        self.parents, self.moves = 2 * len(GENERATION), float(FIRST_MOVES)
        self.firmness = itertools.cycle(FIRMNESS)
        self.gained = 0.0
        self.settled: object = None
        self.has_teams = is_stackable(self.instance)
        self.has_previous = bool((board.previous != NOWHERE).any())

    @cached_property
    def annealer(self) -> Annealer:
        return Annealer(self.instance, self.rng)

    @cached_property
    def stacker(self) -> Stacker:
        return Stacker(self.instance, self.rng)

    def run(self, clock: Clock, leads: bool = False) -> None:
        """The searcher that leads starts by stacking all teams, and the others by mending."""
        while not clock.over and not is_compiled():
            self._resolve_rooms(clock)
        if self.has_teams and (leads or not self.has_previous) and not clock.over:
            self._restack(clock.within(0.8 * clock.left), afresh=True)
        if not self.has_teams or not is_campus(self.instance):
            self.mend(clock)
        methods: list[tuple[Method, float]] = [(self._generation, 1.0)]
        if is_campus(self.instance):
            methods = [(self._anneal_region, 1.0)]
            if self.has_teams:
                methods = [(self._repack_floor, 1.0), (self._trade_teams, 1.0), *methods]
        if self.has_teams:
            methods.append((self._restack, tuning.RESTACKING_SHARE))
        take_turns(methods, lambda: self.gained, clock)

    def mend(self, clock: Clock) -> None:
        """Look close to the start first: it may need only a repair, and people would rather not move."""
        if is_campus(self.instance) and self.has_teams and not self.has_previous:
            return
        if self.instance.rooms > tuning.MOST_ROOMS_WITH_SETS and len(self.instance.of_shape(*ON_SET)):
            return
        for heat in (COOL, WARM, HOT):
            if not clock.over and (heat != HOT or self.board.plan() is None):
                self._anneal(MENDING_MOVES, heat, clock.within(clock.left / 3))

    def _generation(self, clock: Clock) -> None:
        if self.board.best is not self.settled:
            self.settled = self.board.best
            homeward(self.board, self.rng, clock.within(clock.left / 3))
        began = time.monotonic()
        for turn, heat in enumerate(GENERATION):
            # Left alone, whole teams freeze onto the wrong floor. But the relaxation is not always right.
            shares = None if turn % 2 else self.board.floor_shares
            bias = None if shares is None else self.annealer.hot / 2 * (1 - shares)[:, self.instance.floor]
            time_share = clock.left / (len(GENERATION) - turn + 4)  # leaves a third for recombining
            self.annealer.hard_weight = next(self.firmness) * self.annealer.scale.mistake
            self.shared.annealed.append(self._anneal(self.moves, heat, clock.within(time_share), bias))
        self.annealer.hard_weight = max(FIRMNESS) * self.annealer.scale.mistake
        self.moves = min(1.4 * self.moves, tuning.MOST_MOVES)
        if not clock.over and can_recombine(self.instance):
            self._recombine(clock.within(max(2 * QUICK_SECONDS, 0.6 * (time.monotonic() - began))), clock)
            self._resolve_rooms(clock)

    def _recombine(self, patience: Clock, clock: Clock) -> None:
        parents = list(self.shared.annealed)[-self.parents :]
        found = recombined(self.instance, parents, self.board.plan(), patience, self._offer)
        # More parents give better plans, for as long as HiGHS can cope with them.
        wanted = self.parents * 2 // 3 if patience.over else self.parents + len(GENERATION)
        self.parents = min(max(wanted, len(GENERATION)), tuning.MOST_PARENTS)
        if found is not None:
            self._offer(found)
            self._anneal(MENDING_MOVES, COOL, clock)

    def _anneal(self, moves: float, heat: float, clock: Clock, bias: Array | None = None) -> Array:
        found = self.annealer.run(self.board.nearest(), moves * self.instance.entities, heat, clock, bias)
        self._offer(found)
        return found

    def _restack(self, clock: Clock, afresh: bool = False) -> None:
        found = self.stacker.restacked(self.board.nearest(), clock, afresh)
        self._offer(found)
        if is_campus(self.instance):
            self._offer(self._repaired(found, clock))
        else:
            found = self.annealer.run(found, FIRST_MOVES * self.instance.entities, WARM, clock)
            self.shared.annealed.append(found)
            self._offer(found)

    def _repaired(self, placement: Array, clock: Clock) -> Array:
        """A new stack may leave a floor that cannot be packed, and would then lose to any valid plan."""
        board = Board(self.instance, placement)
        assert board.best and self.board.best
        if not board.best.broken or (
            board.best.penalty > self.board.best.penalty and not self.board.best.broken
        ):
            return placement
        helper = Searcher(board, SharedWork(np.zeros(self.instance.rooms, bool)), self.rng)
        for turn in range(tuning.REPAIRS * board.best.broken):
            if board.plan() is None and not clock.over:
                (helper._anneal_region if turn % 3 == 2 else helper._trade_teams)(clock)
        return board.nearest()

    def _trade_teams(self, clock: Clock) -> None:
        def by_stacking(part: Part) -> Array | None:
            if not is_stackable(part.instance):
                return None
            found = Stacker(part.instance, self.rng).restacked(part.start, clock)
            moves = MENDING_MOVES * part.instance.free_entities
            return Annealer(part.instance, self.rng).run_firmly(found, moves, COOL, clock)

        self._in_region(some_floors, int(self.rng.integers(2, 5)), by_stacking, clock)

    def _repack_floor(self, clock: Clock) -> None:
        self._in_region(some_floors, 1, lambda part: self._annealed(part, (HOT, WARM), clock), clock)

    def _anneal_region(self, clock: Clock) -> None:
        heats = (WARM,) if self.has_teams and len(self.instance.of_shape(*ON_SET)) else (HOT, WARM, HOT)
        self._in_region(
            floors_around, tuning.REGION_ROOMS, lambda part: self._annealed(part, heats, clock), clock
        )

    def _annealed(self, part: Part, heats: tuple[float, ...], clock: Clock) -> Array:
        instance = part.instance
        annealer, moves = Annealer(instance, self.rng), FIRST_MOVES * instance.free_entities
        run = annealer.run_firmly if self.has_teams else annealer.run
        found = [part.start, *(run(part.start, moves, heat, clock) for heat in heats)]
        if len(heats) > 2 and can_recombine(instance) and not clock.over:
            best = _if_valid(instance, min(found, key=instance.rank))
            mixed = recombined(instance, found, best, clock.within(QUICK_SECONDS))
            found += [] if mixed is None else [mixed]
        return min(found, key=instance.rank)

    def _in_region(
        self, choose: Callable[..., Array], size: int, method: Callable[[Part], Array | None], clock: Clock
    ) -> None:
        """Re-solve some rooms that no other searcher is working on, with everyone else held in place."""
        with self.shared.lock:
            rooms = choose(self.instance, self.board.nearest(), size, self.rng, self.shared.busy)
            self.shared.busy[rooms] = True
        if not len(rooms):
            clock.wait(0.1)  # asleep, since trying again at once would keep Python's lock from the others
            return
        self._improve(part_of(self.instance, rooms, self.board.nearest()), method)
        self.shared.busy[rooms] = False

    def _resolve_rooms(self, clock: Clock) -> None:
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

    def _offer(self, placement: Array) -> None:
        self.gained += self.board.offer(placement)


def _if_valid(instance: Instance, placement: Array) -> Array | None:
    return None if instance.rank(placement)[0] else placement
