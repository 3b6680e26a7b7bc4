"""Rules that name desks, and what is said when the desks fall short."""

import io
import json

import openpyxl
import pytest

import osa
from osa.analysis.assessment import Assessment
from osa.cli.printing import as_json, as_text
from osa.desks.faults import desk_faults
from osa.files import load, write_workbook
from osa.report import write_report
from osa.rules.members import check_names
from osa.rules.register import UnknownName
from osa.rules.rule import Constraint
from osa.ui.constraints.picks import PickLists

SEATS = (
    "desk,floor,zone,features,occupant\n3.N.1,3,North,standing,Ann\n3.N.2,3,North,,Bo\n3.N.3,3,North,,\n"
    "3.S.1,3,South,,Cy\n3.S.2,3,South,,\n"
)
PLAN = {"Ann": "North", "Bo": "North", "Cy": "South"}
TODAY = {"Ann": "3.N.1", "Bo": "3.N.2", "Cy": "3.S.1"}


def dataset(*rules):
    files = {
        "seats.csv": SEATS,
        "staff.csv": "name,team\nAnn,Ops\nBo,Ops\nCy,Tax\n",
        "rules.csv": "\n".join(["kind,subject,target,mode", *rules]),
    }
    return load([(name, text.encode()) for name, text in files.items()]).dataset


def assessed(*rules, desks=None):
    return Assessment(dataset(*rules).problem(), osa.Result(osa.Status.FEASIBLE, PLAN, desks=desks))


@pytest.mark.parametrize(
    "name", ["3.N.3", "desk: 3.N.3", "Desk:3.n.3", "3.S.2; 3.N.3", '"desk: 3.S.2, 3.N.3"']
)
def test_a_file_names_a_desk(name):
    plan = assessed(f"allocation,Ann,{name},hard")
    assert plan.desks == TODAY | {"Ann": "3.N.3"} and plan.score.valid and not plan.desk_faults


def test_to_shun_a_desk_bars_its_room_only_when_it_has_no_other():
    plan = assessed("non_allocation,Ann,3.N.1,hard")
    assert plan.score.valid and plan.desks == TODAY | {"Ann": "3.N.3"}
    assert not assessed("non_allocation,Cy,3.S.1; 3.S.2,hard").score.valid


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ("vacate,3.N.3,,hard", "mark it as not available"),
        ("allocation,Ann,floor: 3 except 3.N.3,hard", "use non_allocation"),
        ("allocation,Ann,desk: 3.N.33,hard", "There is no desk '3.N.33'. Did you mean '3.N.3'?"),
    ],
)
def test_what_cannot_be_said_of_a_desk_is_refused_at_its_row(rule, said):
    (fault,) = dataset(rule).reading.faults
    assert said in fault.message and fault.row == 2


def test_the_editor_takes_a_typed_desk_and_offers_the_features_of_desks():
    problem = assessed("allocation,Ann,North,soft").problem
    lists = PickLists(problem)
    typed = lists.typed("3.N.3", lists.rooms, is_rooms=True)
    assert lists.matches(typed) == "1 desk"
    rule = Constraint("allocation", "Bo", (typed.name,))
    assert rule in dataset().with_rules([rule]).problem().constraints
    assert "standing" in lists.features.values()
    with pytest.raises(UnknownName, match="whole rooms"):
        check_names(problem.catalogue, Constraint("vacate", "3.N.3"))


def test_a_rule_about_a_desk_outlasts_the_workbook():
    rule = "non_allocation,Ann,3.N.1,hard"
    book = write_workbook(dataset(rule), osa.Settings(), assessed(rule).result)
    restored = load([("plan.xlsx", book)]).dataset.problem()
    assert Constraint("non_allocation", "Ann", ("desk: 3.N.1",), osa.Mode.HARD) in restored.constraints


def test_the_checker_tells_each_sort_of_fault():
    problem = dataset("allocation,Ann,3.N.3,soft", "needs,Bo,standing,hard").problem()
    problem = osa.Settings(pins={"Bo": "desk: 3.N.3"}).apply(problem)
    assert desk_faults(problem, PLAN, {"Ann": "3.N.2", "Bo": "3.N.2", "Cy": "3.N.1"}) == [
        "There is no desk for Cy in South.",
        "Desk 3.N.2 is given to Ann and Bo.",
        "Ann should be at desk 3.N.3, but is at desk 3.N.2.",
        "Bo needs a desk with standing, but is at desk 3.N.2.",
        "Bo must stay pinned to desk 3.N.3, but is at desk 3.N.2.",
    ]


def test_desks_that_were_chosen_stay_against_a_new_rule_and_that_is_told():
    plan = assessed("non_allocation,Ann,3.N.1,hard", desks=TODAY)
    assert plan.desks == TODAY
    assert plan.desk_faults == ["Ann must not be at desk 3.N.1, but is at desk 3.N.1."]


def test_a_fault_stands_beside_every_verdict():
    rules = "needs,Ann,standing,hard", "needs,Bo,standing,hard"
    plan, fault = assessed(*rules), "Bo needs a desk with standing, but is at desk 3.N.2."
    assert plan.score.valid and json.loads(as_json(plan.problem, plan.result))["desk_faults"] == [fault]
    assert fault in as_text(plan.problem, plan.result)
    report = write_report(plan.problem, plan.result)
    assert fault in report.partition('class="verdict failing"')[2].partition("</div>")[0]
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(dataset(*rules), osa.Settings(), plan.result)))
    assert fault in [cell.value for cell in book.worksheets[0]["A"]]
