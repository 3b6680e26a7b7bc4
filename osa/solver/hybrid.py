"""Who does what in a solve: one core proves, and the others search."""

from collections import deque
from functools import partial

import numpy as np

from osa.solver import feasibility, highs
from osa.solver.board import Board
from osa.solver.bounds import packing_bound
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.instance import Array
from osa.solver.options import all_options
from osa.solver.search import Searcher
from osa.solver.threads import Strand, cores
from osa.solver.tight import fits, tight

OPTIONS_PER_SECOND = 5_000
"""HiGHS gets nowhere with a model of more options than this for each second that it has."""


def hybrid(board: Board, seed: int) -> list[Strand]:
    pool: deque[Array] = deque(maxlen=64)
    busy = np.zeros(board.instance.rooms, bool)

    def search(number: int, clock: Clock) -> None:
        Searcher(board, np.random.default_rng([seed, number]), pool, busy).run(clock)

    def prove_then_search(clock: Clock) -> None:
        if is_compiled():
            Searcher(board, np.random.default_rng(seed), pool, busy).mend(clock)
        if board.plan() is None:
            _find_any_plan(board, clock)
        if not clock.over:
            board.raise_bound(packing_bound(board.instance, clock))
        if not clock.over and fits(board.instance):
            _prove(board, clock, seed)
        search(0, clock)

    return [prove_then_search, *(partial(search, number) for number in range(1, max(2, cores())))]


def _find_any_plan(board: Board, clock: Clock) -> None:
    """Or prove that there is none."""
    instance = board.instance
    assert board.best
    if fits(instance):
        outcome = feasibility.decide(instance, clock.until(board.has_plan))
        board.conclude(
            highs.Outcome(outcome.placement, outcome.bound if outcome.bound == np.inf else -np.inf)
        )
        return
    while not (hunt := clock.until(board.has_plan)).over:
        if feasibility.impossible_part(instance, board.best.placement, hunt.within(10)) is not None:
            board.raise_bound(np.inf)
        hunt.wait(1)


def _prove(board: Board, clock: Clock, seed: int) -> None:
    instance = board.instance
    options = all_options(instance)
    if len(options) > OPTIONS_PER_SECOND * max(clock.left, 1) and is_compiled():
        return
    formulation = tight(instance, options)
    if len(options) and (relaxation := highs.relax(formulation.programme, highs.scale_of(instance), clock)):
        board.floor_shares = formulation.shares(relaxation.values) @ instance.on_floor.T
        board.raise_bound(relaxation.bound)
    if not clock.over:
        outcome = highs.optimise(
            instance,
            formulation,
            clock,
            best=board.plan,
            on_placement=board.offer,
            on_bound=board.raise_bound,
            random_seed=seed,
            **(highs.PROOF_ONLY if is_compiled() else {}),
        )
        board.conclude(outcome)
