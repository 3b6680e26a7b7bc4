import numpy as np

from osa import Constraint, Entity, Problem, Room
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.search.rehousing import rehouse
from osa.solver.translating import instance_of

ROOMS = (Room("hall", 80), Room("shared", 30), Room("small", 12), Room("medium", 25))
PEOPLE = (Entity("ann", 10, group="a"), Entity("bo", 10, group="a"), Entity("cy", 10, group="a"))
TEAM = Constraint("keep_together", "group: a")


def room_of_ann(*rules, previous=None):
    board = Board(instance_of(Problem(ROOMS, PEOPLE, rules)), np.array([0, 1, 1]), previous)
    rehouse(board, Clock.of(600))
    return ROOMS[board.nearest()[0]].id


def test_someone_alone_in_a_hall_joins_their_team():
    assert room_of_ann(TEAM) == "shared"


def test_someone_who_must_be_alone_takes_the_smallest_room_that_fits():
    assert room_of_ann(TEAM, Constraint("not_sharing", "ann")) == room_of_ann() == "small"


def test_nobody_leaves_a_room_that_they_have_or_ask_for():
    assert room_of_ann(TEAM, previous=np.array([0, 1, 1])) == "hall"
    assert room_of_ann(TEAM, Constraint("allocation", "ann", ("hall",))) == "hall"
