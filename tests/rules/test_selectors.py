"""A name means the same in code, in a file and in a sentence."""

import pytest

from osa import Constraint, Problem
from osa.files import load
from osa.wording.sentences import wish

STAFF = 'name,size,team\nAnn,9,"Legal; Risk"\nBo,9,Legal\nCy,9,Risk\nDi,9,All except IT\nEd,9,Sales\n'
DATASET = load([("rooms.csv", b"room,area\n1,50\n"), ("staff.csv", STAFF.encode())]).dataset
PROBLEM = DATASET.problem()


@pytest.mark.parametrize(
    ("name", "whom"),
    [
        ("Legal; Risk", "Ann"),
        ("group: Legal; Risk", "Ann"),
        ("group: Legal; group: Risk", "Bo Cy"),
        ("group: Legal; Risk; group: Sales", "Ann Ed"),
        ("everyone EXCEPT Sales", "Ann Bo Cy Di"),
        ("everyone except group: Legal; Risk; Ed", "Bo Cy Di"),
        ("group: All except IT", "Di"),
        ("All except IT; Sales", "Di Ed"),
        ("All except IT; Sales except Ed", "Di"),
        ("everyone except All except IT", "Ann Bo Cy Ed"),
        ("Each group Except Legal; Risk", "Bo Cy Di Ed"),
    ],
)
def test_a_name_selects_the_same_in_code_and_through_a_cell(name, whom):
    rule = Constraint("not_sharing", name)
    in_code = Problem(PROBLEM.rooms, PROBLEM.entities, (rule,))
    for problem in (in_code, DATASET.with_rules([rule]).problem()):
        assert " ".join(sorted(member.subject for member, _ in problem.asked)) == whom


def test_a_team_with_a_semicolon_is_one_team_in_a_sentence():
    assert (
        wish(PROBLEM, Constraint("keep_together", "group: Legal; Risk"))
        == "Legal; Risk should be on one floor"
    )
