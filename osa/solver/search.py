"""Improving the best plan, one short attempt after another."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from osa.domain.shapes import Relation
from osa.solver import highs
from osa.solver.annealer import Annealer
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.instance import RELATED, Array, Instance, indicator
from osa.solver.options import all_options
from osa.solver.regions import floors_around, rooms_around
from osa.solver.tight import fits, tight


class Searcher:
    def __init__(self, board: Board, rng: np.random.Generator, busy: Array) -> None:
        self.board, self.instance, self.rng, self.busy = board, board.instance, rng, busy
        self.steps = 0

    def run(self, clock: Clock) -> None:
        while not clock.over:
            self.step(clock)

    def step(self, clock: Clock) -> None:
        x = self.board.best.placement
        if not is_compiled():
            clock.wait(0.05)
            return
        A = Annealer(self.instance, self.rng)
        self.steps += 1
        moves = min(self.instance.entities * 2000 * 1.5 ** min(self.steps, 8), clock.left * 5e6 + 1000)
        self.board.offer(A.run(x, moves, A.hot * (0.3 if self.steps % 2 else 1), A.cold, clock))
