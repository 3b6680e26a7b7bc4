"""A better plan from the rooms of several."""

import numpy as np
from small_problems import corridor

from osa import Constraint
from osa.solver.clock import Clock
from osa.solver.search.recombining import recombined
from osa.solver.translating import instance_of


def test_recombining_takes_the_good_half_of_each_parent():
    instance = instance_of(corridor(4, *(Constraint("allocation", f"e{n}", (f"r{n}",)) for n in range(4))))
    parents = [np.array([0, 1, 3, 2]), np.array([1, 0, 2, 3])]
    assert recombined(instance, parents, parents[0], Clock.of(60)).tolist() == [0, 1, 2, 3]
