import pytest
from made_up_work import ROOMS, STAFF, Planner

from osa.rules.aim import Aim
from osa.rules.rule import Mode

UNPLACED = "".join(f"{row.rpartition(',')[0]}\n" for row in STAFF.splitlines())


@pytest.mark.parametrize(
    ("staff", "aim"), [(STAFF, Aim.LEAST_MOVES), (UNPLACED, Aim.AFRESH)], ids=["full", "empty"]
)
def test_the_aim_is_preselected_by_whether_people_have_places(staff, aim):
    planner = Planner()
    planner.upload(rooms=ROOMS)
    planner.upload(staff=staff)
    assert planner.session.dataset.aim is aim
    assert all(each.taken for each in planner.session.dataset.suggestions if each.advised)


def test_to_change_the_aim_is_one_step_and_a_switch_goes_with_its_rule():
    planner = Planner()
    planner.upload(rooms=ROOMS, staff=STAFF.replace("9,202", "9,101"))
    (whole,) = (rule for rule in planner.rules("keep_together") if "settled" in rule.subject)
    planner.session.rules.set_mode([whole], Mode.HARD)
    before = planner.session.problem
    assert planner.session.rules.aim_at(Aim.TEAMS)
    assert {(rule.mode, rule.weight) for rule in planner.rules("keep_together")} == {(Mode.SOFT, None)}
    assert (before.weight("stay"), planner.session.problem.weight("stay")) == (3, 5)
    planner.session.history.undo()
    assert (planner.session.dataset.aim, planner.session.problem) == (Aim.LEAST_MOVES, before)
