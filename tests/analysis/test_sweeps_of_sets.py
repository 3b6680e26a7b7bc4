"""Sweeps of rules that name many at once."""

from osa.analysis.sweeps import share_points, weight_points
from osa.model import Entity, Room
from osa.planning.problem import Problem
from osa.planning.settings import Settings
from osa.rules.rule import Constraint, Mode

RULE = Constraint("keep_together", "each group", weight=4)
PROBLEM = Problem((Room("R", 10),), tuple(Entity(id, 1, group=id.upper()) for id in "abcde"), (RULE,))


def test_the_share_that_is_soft_goes_team_by_team():
    problems = [point.settings.apply(PROBLEM) for point in share_points(PROBLEM, Settings(), RULE.kind)]
    hard = [{member.subject for member, _ in each.rules if member.mode == Mode.HARD} for each in problems]
    assert [len(teams) for teams in hard] == [5, 4, 3, 2, 1, 0]
    assert all(hard[n] > hard[n + 1] for n in range(5))


def test_a_rule_with_a_weight_of_its_own_is_swept_too():
    problems = [point.settings.apply(PROBLEM) for point in weight_points(PROBLEM, Settings(), RULE.kind)]
    assert [each.cost(each.constraints[0]) for each in problems] == [0, 2, 4, 8, 16, 32]
