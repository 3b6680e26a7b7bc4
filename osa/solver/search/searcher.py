"""Improving the best plan, one short attempt after another."""

import itertools
import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from osa.solver.arrays import Array
from osa.solver.board import Best, Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact.highs import QUICK_SECONDS
from osa.solver.instance import NOWHERE, ON_SET, TOGETHER
from osa.solver.search import tuning
from osa.solver.search.annealer import Annealer
from osa.solver.search.contest import finalists
from osa.solver.search.recombining import can_recombine, recombined
from osa.solver.search.regional import RegionalSearch, Regions, repaired
from osa.solver.search.regions import is_campus
from osa.solver.search.rota import Turn, take_turns
from osa.solver.search.settling import homeward
from osa.solver.search.stacking import Stacker
from osa.solver.search.tuning import COOL, EXPLORING, FIRMNESS, HOT, MENDING_MOVES, MILD, REFINING, WARM


@dataclass
class SharedWork:
    """What searchers share besides the board."""

    regions: Regions
    annealed: deque[Array] = field(default_factory=lambda: deque(maxlen=tuning.MOST_PARENTS))


class Searcher:
    """The work of one thread."""

    def __init__(self, board: Board, shared: SharedWork, rng: np.random.Generator) -> None:
        self.board, self.instance, self.shared, self.rng = board, board.instance, shared, rng
        self.parents = 2 * tuning.PARENTS_STEP
        self.refining_moves = _lengthening(tuning.REFINING_MOVES, tuning.REFINING_GROWTH)
        self.exploring_moves = _lengthening(tuning.EXPLORING_MOVES, tuning.EXPLORING_GROWTH)
        self.firmness = itertools.cycle(FIRMNESS)
        self.gained = 0.0
        self.has_steered = False
        self.settled: Best | None = None
        self.regional = RegionalSearch(board, shared.regions, rng)
        self.has_teams = self.regional.has_teams
        is_new = bool((board.previous == NOWHERE).all())
        self.needs_stack = self.has_teams and is_new and len(self.instance.of_shape(TOGETHER)) > 0
        """Teams that start from nothing cannot be mended into place."""

    @cached_property
    def annealer(self) -> Annealer:
        return Annealer(self.instance, self.rng)

    @cached_property
    def stacker(self) -> Stacker:
        return Stacker(self.instance, self.rng)

    def run(self, clock: Clock, leads: bool = False) -> None:
        """The first stack is left to the searcher that leads, unless a campus has no use for the others."""
        while not clock.over and not is_compiled():
            self.regional.resolve_rooms(clock)
        turns = self._on_campus(clock, leads) if is_campus(self.instance) else self._as_a_whole(clock, leads)
        take_turns(turns, lambda: self.gained + self.regional.gained, clock)

    def _on_campus(self, clock: Clock, leads: bool) -> list[Turn]:
        regional = self.regional
        if not self.has_teams:
            self.mend(clock)
            return [Turn(regional.anneal_region)]
        if len(self.instance.of_shape(*ON_SET)):
            turns = [Turn(regional.repack_floor), Turn(regional.trade_teams), Turn(regional.anneal_region)]
        else:  # a region's hot runs then repack its floors too
            turns = [Turn(regional.anneal_region), Turn(regional.trade_teams, tuning.RESTACKING_SHARE)]
        if (leads or self.needs_stack) and not clock.over:
            began = time.monotonic()
            self._restack(clock.within(0.8 * clock.left), afresh=True)
            turns.append(Turn(self._restack, tuning.RESTACKING_SHARE, time.monotonic() - began))
        return turns

    def _as_a_whole(self, clock: Clock, leads: bool) -> list[Turn]:
        turns = [Turn(self._refine), Turn(self._explore, tuning.EXPLORING_SHARE)]
        if self.has_teams:
            turns.append(Turn(self._contest, tuning.RESTACKING_SHARE))
            turns.append(Turn(self.regional.repack_floor, tuning.REPACKING_SHARE))
        if can_recombine(self.instance):
            turns.append(Turn(self.regional.resolve_rooms, tuning.RESOLVING_SHARE))
        if leads:
            if self.has_teams and not clock.over:
                self._restack(clock.within(0.8 * clock.left), afresh=True)
            self.mend(clock)
        return turns

    def mend(self, clock: Clock) -> None:
        """Look close to the start first: it may need only a repair, and people would rather not move."""
        if is_campus(self.instance) and self.needs_stack:
            return
        if self.instance.rooms > tuning.MOST_ROOMS_WITH_SETS and len(self.instance.of_shape(*ON_SET)):
            return
        for heat in (COOL, WARM, HOT):
            if not clock.over and (heat != HOT or self.board.plan() is None):
                self._anneal(MENDING_MOVES, heat, clock.within(clock.left / 3))

    def _refine(self, clock: Clock) -> None:
        if self.board.floor_shares is not None and not self.has_steered:
            self._explore(clock)
        else:
            self._generation(REFINING, next(self.refining_moves), [None], clock)

    def _explore(self, clock: Clock) -> None:
        """Left alone, whole teams freeze onto the wrong floor. But the relaxation is not always right."""
        biases: list[Array | None] = [None]
        if (shares := self.board.floor_shares) is not None:
            bias = self.annealer.hot / 2 * (1 - shares)[:, self.instance.floor]
            biases, self.has_steered = [bias, None] if self.has_steered else [bias], True
        self._generation(EXPLORING, next(self.exploring_moves), biases, clock)

    def _generation(
        self, heats: Sequence[float], moves: float, biases: Sequence[Array | None], clock: Clock
    ) -> None:
        if self.board.best is not self.settled:
            self.settled = self.board.best
            homeward(self.board, self.rng, clock.within(clock.left / 3))
        began = time.monotonic()
        for turn, (heat, bias) in enumerate(zip(heats, itertools.cycle(biases))):
            patience = clock.within(clock.left / (len(heats) - turn + 4))  # leaves a third for recombining
            self.annealer.hard_weight = next(self.firmness) * self.annealer.scale.gain_from_breaking
            self.shared.annealed.append(self._anneal(moves, heat, patience, bias))
        self.annealer.hard_weight = max(FIRMNESS) * self.annealer.scale.gain_from_breaking
        if not clock.over and can_recombine(self.instance):
            self._recombine(clock.within(max(2 * QUICK_SECONDS, 0.6 * (time.monotonic() - began))), clock)

    def _recombine(self, patience: Clock, clock: Clock) -> None:
        parents = list(self.shared.annealed)[-self.parents :]
        found = recombined(self.instance, parents, self.board.plan(), patience, self._offer)
        # More parents give better plans, for as long as HiGHS can cope with them.
        wanted = self.parents * 2 // 3 if patience.over else self.parents + tuning.PARENTS_STEP
        self.parents = min(max(wanted, tuning.PARENTS_STEP), tuning.MOST_PARENTS)
        if found is not None:
            self._offer(found)
            self._anneal(MENDING_MOVES, COOL, clock)

    def _anneal(
        self, moves: float, heat: float, clock: Clock, bias: Array | None = None, start: Array | None = None
    ) -> Array:
        start = self.board.nearest() if start is None else start
        found = self.annealer.run(start, moves * self.instance.entities, heat, clock, bias)
        self._offer(found)
        return found

    def _restack(self, clock: Clock, afresh: bool = False) -> None:
        found = self.stacker.restacked(self.board.nearest(), clock, afresh)
        self._offer(found)
        if is_campus(self.instance):
            (broken, penalty), best = self.instance.rank(found), self.board.best
            # A floor that could not be packed would make a fine stack lose to any valid plan.
            if broken and best and (best.broken or penalty < best.penalty):
                self._offer(repaired(self.instance, found, self.rng, clock))

    def _contest(self, clock: Clock) -> None:
        """The coarse problem cannot tell which of several good stacks packs best."""
        judging = clock.within(clock.left * 2 / 3)

        def anneal(start: Array) -> Array:
            return self._anneal(tuning.REFINING_MOVES, MILD, judging, start=start)

        starts = self.stacker.alternatives(self.board.nearest(), judging.within(judging.left / 2))
        if placements := finalists(self.instance, starts, anneal, judging):
            self.shared.annealed.extend(placements)
            self._offer(placements[-1])
            if not clock.over and can_recombine(self.instance):
                self._recombine(clock.within(2 * QUICK_SECONDS), clock)

    def _offer(self, placement: Array) -> None:
        self.gained += self.board.offer(placement)


def _lengthening(moves: float, growth: float) -> Iterator[float]:
    while True:
        yield moves
        moves = min(growth * moves, tuning.MOST_MOVES)
