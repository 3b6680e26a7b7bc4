from dataclasses import replace

import pytest
from small_problems import random_company

from osa.solver.instance import SHAPES
from osa.solver.translating import instance_of


def test_no_part_of_the_solver_can_be_given_an_unknown_shape():
    instance = instance_of(random_company(0, hard=0))
    rules = instance.rules.copy()
    rules["shape"][-1] = len(SHAPES)
    with pytest.raises(ValueError, match=f"no shape {len(SHAPES)}"):
        replace(instance, rules=rules)
