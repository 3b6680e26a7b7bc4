"""Of equally good plans, the one that moves fewest."""

import numpy as np
import pytest
from small_problems import corridor

from osa import Constraint, Mode, solve
from osa.analysis.moves import moves
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.search.settling import settle
from osa.solver.translating import instance_of


def test_a_previous_plan_that_is_still_best_is_kept():
    start = {f"e{n}": f"r{n * 7 % 30}" for n in range(30)}
    assert solve(corridor(30), start=start).plan == start


@pytest.mark.parametrize("mode", [Mode.SOFT, Mode.HARD])
def test_a_new_wish_moves_only_those_who_must(mode):
    start = {f"e{n}": f"r{n}" for n in range(30)}
    result = solve(corridor(30, Constraint("allocation", "e0", ("r5",), mode)), start=start)
    assert result.penalty == 0
    assert {move.entity for move in moves(start, result.plan)} == {"e0", "e5"}


def test_teams_that_traded_floors_for_nothing_go_back():
    # Every single step of the way back parts someone from their team.
    teams = (Constraint("group_by", f"e{n}", (f"e{n % 2}",)) for n in range(2, 20))
    instance = instance_of(corridor(20, *teams, Constraint("allocation", "e0", ("r2", "r3")), floors=2))
    previous = np.arange(20)
    traded = previous ^ 1
    traded[[0, 2]] = traded[[2, 0]]
    board = Board(instance, traded, previous)
    assert (board.best.penalty, board.best.moves) == (0, 20)
    settle(board, 0, 2, Clock.of(600))
    assert board.best.penalty == 0
    assert board.movers().tolist() == [0, 2]


def test_fewer_moves_never_outweigh_the_smallest_wish():
    instance = instance_of(corridor(4, Constraint("allocation", "e0", ("r1",), weight=1e-3)))
    board = Board(instance, np.array([1, 2, 3, 0]), previous=np.arange(4))
    assert not board.offer(np.arange(4))
    assert board.offer(np.array([1, 0, 2, 3]))
    assert not board.offer(np.array([1, 0, 3, 2]))
