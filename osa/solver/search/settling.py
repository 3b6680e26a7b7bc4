"""Looking for plans close to the previous one, so that people do not shuffle for no reason."""

import threading
from functools import partial

import numpy as np

from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact.highs import QUICK_SECONDS
from osa.solver.exact.tight import fits
from osa.solver.instance import NOWHERE
from osa.solver.search.annealer import COOL, HOT, WARM, Annealer
from osa.solver.search.parts import anchored, part_of
from osa.solver.search.recombining import recombined
from osa.solver.search.regions import is_campus
from osa.solver.threads import cores, run

HOMEWARD_RUNS = (
    # What a move costs and how warm the run starts, in temperatures, and whether it starts from home.
    (0.1, HOT, True),
    (0.1, WARM, True),
    (0.03, WARM, True),
    (0.1, WARM, False),
    (0.03, COOL, False),
    (0.01, WARM, False),
)
HOMEWARD_MOVES, UNDOING_MOVES = 1_500, 6_000
"""For each entity in one run."""


def settle(board: Board, seed: int, clock: Clock) -> None:
    """Once the search is over, leave as many in their previous rooms as a plan this good can."""
    if board.plan() is None or not len(board.movers()) or not is_compiled():
        return
    _undo_free_moves(board, np.random.default_rng(seed), Clock.of(max(clock.left, 0.1)))  # even when stopped

    def strand(number: int, clock: Clock) -> None:
        rng = np.random.default_rng([seed, number, 1])
        while homeward(board, rng, clock):
            pass

    run([partial(strand, number) for number in range(cores())], clock, threading.Event())


def homeward(board: Board, rng: np.random.Generator, clock: Clock) -> bool:
    """Anneal with a price on moving, and recombine. Returns whether the board has improved since."""
    instance, previous, before = board.instance, board.previous, board.best
    if clock.over or not len(board.movers()) or is_campus(instance) or not fits(instance):
        return False
    home = np.where(previous == NOWHERE, board.nearest(), previous)
    found, usual = [home], Annealer(instance, rng)
    for price, heat, from_home in HOMEWARD_RUNS:
        if not clock.over:
            annealer = usual.preferring(previous, price * usual.hot, rng)
            start = home if from_home else board.nearest()
            found.append(annealer.run(start, HOMEWARD_MOVES * instance.entities, heat, clock))
            board.offer(found[-1])
    if not clock.over:
        nudged = instance.preferring(previous, _nudge(board))
        recombined(nudged, found, board.plan(), clock.within(QUICK_SECONDS), board.offer)
    return board.best is not before


def _undo_free_moves(board: Board, rng: np.random.Generator, clock: Clock) -> None:
    """Quick at any size, but it finds only the ways back on which no step costs anything."""
    placement, previous = board.nearest(), board.previous
    if not len(movers := board.movers(placement)):
        return
    # Only the rooms that movers left or entered can take part in a way back.
    rooms = np.union1d(placement[movers], previous[movers])
    part, _, entities, _ = part_of(anchored(board.instance, placement), rooms, placement)
    home = np.where(previous[entities] == NOWHERE, NOWHERE, np.searchsorted(rooms, previous[entities]))
    nudge = _nudge(board)
    annealer = Annealer(part.preferring(home, nudge), rng)
    annealer.hard_weight = 1e3 * float(board.instance.typical_costs.max())
    annealer.hot, annealer.cold = nudge / 2, nudge / 20
    found = annealer.run(np.searchsorted(rooms, placement[entities]), UNDOING_MOVES * part.entities, 1, clock)
    board.offer_part(entities, rooms[found])


def _nudge(board: Board) -> float:
    """A price on moving that only breaks ties."""
    return 10 * board.instance.tolerance
