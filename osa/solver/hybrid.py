"""Who does what in a solve: one core proves, and the others search."""

import numpy as np

from osa.solver import feasibility, highs
from osa.solver.board import Board
from osa.solver.bounds import packing_bound
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.options import all_options
from osa.solver.search import Searcher
from osa.solver.threads import Strand, cores
from osa.solver.tight import fits, tight

OPTIONS_PER_SECOND = 5_000
"""HiGHS gets nowhere with a model of more options than this for each second that it has."""


def hybrid(board: Board, seed: int) -> list[Strand]:
    busy = np.zeros(board.instance.rooms, bool)
    count = max(2, cores())
    first, *others = (Searcher(board, np.random.default_rng([seed, number]), busy) for number in range(count))

    def prove_then_search(clock: Clock) -> None:
        # A good plan to start from lets HiGHS discard most of the model at once.
        if is_compiled():
            first.step(clock)
        if board.plan() is None:
            _find_any_plan(board, clock)
        if not clock.over:
            board.raise_bound(packing_bound(board.instance, clock))
        if not clock.over and fits(board.instance):
            _prove(board, clock, seed)
        first.run(clock)

    return [prove_then_search, *(searcher.run for searcher in others)]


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
