"""Who does what in a solve: one core proves, and the others search."""

import math
import time
from functools import partial

import numpy as np

from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact import highs
from osa.solver.exact.bounds import packing_bound
from osa.solver.exact.floors import floor_bound
from osa.solver.exact.options import Options, all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.explaining import feasibility
from osa.solver.instance import TOGETHER, VACANT, WITHIN
from osa.solver.search.regional import Regions
from osa.solver.search.regions import is_campus
from osa.solver.search.searcher import Searcher, SharedWork
from osa.solver.threads import Worker

FEW_OPTIONS = 3_000
"""With fewer variables than this, HiGHS finds plans as well as it proves them, and needs no coarser model."""
FLOOR_BOUND_SHARE, LONG_SHOT_SHARE = 0.2, 0.3
"""The time for the model of floors, and for the full model where it seldom closes the gap."""
OPTIONS_IN_A_SECOND = 20_000
"""The largest model worth trying with a second left. The time that it needs grows as the square."""


def hybrid(board: Board, seed: int, threads: int = 2) -> list[Worker]:
    shared = SharedWork(Regions(busy=np.zeros(board.instance.rooms, bool)))

    def searcher(number: int) -> Searcher:
        return Searcher(board, shared, np.random.default_rng([seed, number]))

    def search(number: int, clock: Clock) -> None:
        searcher(number).run(clock, leads=number == 1)

    def prove_then_search(clock: Clock) -> None:
        first = searcher(0)
        if is_compiled():
            first.mend(clock)
        if threads == 1:
            first.run(clock.within(min(clock.left / 3, 2)), leads=True)
        _prove(board, clock.within(clock.left / 2) if threads == 1 else clock, seed)
        first.run(clock)

    return [prove_then_search, *(partial(search, number) for number in range(1, threads))]


def _prove(board: Board, clock: Clock, seed: int) -> None:
    if board.plan() is None:
        _find_any_plan(board, clock.until(board.has_plan))
    if clock.over:
        return
    instance = board.instance
    board.raise_bound(known := packing_bound(instance, clock))
    options = all_options(instance) if not clock.over and fits(instance) else None
    is_small = options is not None and len(options) < FEW_OPTIONS
    if not is_small and (is_campus(instance) or len(instance.of_shape(TOGETHER, VACANT))):
        patience = clock.within(clock.left * FLOOR_BOUND_SHARE)
        floor_bound(instance, patience, known=known, best=board.plan, on_bound=board.raise_bound)
    if options is not None and not clock.over:
        is_long_shot = len(instance.of_shape(WITHIN)) or (is_campus(instance) and not is_small)
        patience = clock.within(clock.left * LONG_SHOT_SHARE) if is_long_shot and is_compiled() else clock
        _solve_exactly(board, options, patience, seed)


def _find_any_plan(board: Board, clock: Clock) -> None:
    """Or prove that there is none."""
    instance = board.instance
    # A conflict is usually among a few rules, which is far quicker to show than on the whole model.
    while not clock.over:
        if feasibility.impossible_part(instance, board.nearest(), clock.within(3)) is not None:
            board.raise_bound(np.inf)
        elif fits(instance):
            board.conclude(feasibility.decide(instance, clock))
            return
        clock.wait(1)


def _solve_exactly(board: Board, options: Options, clock: Clock, seed: int) -> None:
    instance = board.instance
    if is_compiled() and len(options) > OPTIONS_IN_A_SECOND * math.sqrt(clock.left):
        return
    began, formulation = time.monotonic(), tight(instance, options)
    if relaxation := highs.relax(formulation.programme, highs.scale_of(instance), clock):
        board.floor_shares = formulation.shares(relaxation.values) @ instance.on_floor.T
        board.raise_bound(relaxation.bound)
    # HiGHS solves the relaxation again, and more slowly, before it can lift the bound.
    if not clock.over and (clock.left > 3 * (time.monotonic() - began) or not is_compiled()):
        outcome = highs.optimise(
            instance,
            formulation,
            clock,
            best=board.plan,
            on_placement=board.offer,
            on_bound=board.raise_bound,
            random_seed=seed,
            **(highs.PROOF_ONLY if is_compiled() and len(options) >= FEW_OPTIONS else {}),
        )
        board.conclude(outcome)
