"""Looking for plans close to the previous one, so that people do not shuffle for no reason."""

import threading
from functools import partial

import numpy as np

from osa.solver.arrays import renumbering
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact.highs import QUICK_SECONDS
from osa.solver.exact.tight import fits
from osa.solver.instance import NOWHERE
from osa.solver.search.annealer import Annealer
from osa.solver.search.parts import part_of
from osa.solver.search.recombining import can_recombine, recombined
from osa.solver.search.regions import is_campus
from osa.solver.search.tuning import HOMEWARD_MOVES, HOMEWARD_RUNS, UNDOING_MOVES
from osa.solver.threads import run


def settle(board: Board, seed: int, threads: int, clock: Clock) -> None:
    """Once the search is over, leave as many in their previous rooms as a plan this good can."""
    if board.plan() is None or not len(board.movers()) or not is_compiled():
        return
    _undo_free_moves(board, np.random.default_rng(seed), Clock.of(max(clock.left, 0.1)))  # even when stopped

    def worker(number: int, clock: Clock) -> None:
        rng = np.random.default_rng([seed, number, 1])
        while homeward(board, rng, clock):
            pass

    run([partial(worker, number) for number in range(threads)], clock, threading.Event())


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
    if not clock.over and can_recombine(instance):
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
    part = part_of(board.instance, rooms, placement)
    homes = previous[part.entities]
    home = np.where(homes == NOWHERE, NOWHERE, renumbering(part.rooms, board.instance.rooms)[homes])
    nudge = _nudge(board)
    annealer = Annealer(part.instance.preferring(home, nudge), rng)
    annealer.hard_weight = 1e3 * float(board.instance.typical_costs.max())
    annealer.hot, annealer.cold, annealer.easing = nudge / 2, nudge / 20, 0
    found = annealer.run(part.start, UNDOING_MOVES * part.instance.free_entities, 1, clock)
    board.offer_part(*part.changes(found))


def _nudge(board: Board) -> float:
    """A price on moving that only breaks ties."""
    return 10 * board.instance.tolerance
