"""Divisions, departments and teams, from a made-up staff list to colours, figures and exports."""

import colorsys

import pytest

from osa.analysis.figures import figures
from osa.charts import heatmap, stack_plan
from osa.charts.groups import group_colours, legend_entries
from osa.files.export.allocation import allocation_table
from osa.files.loading import load
from osa.model import Entity
from osa.model.organisation import TEAM, Organisation
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import score
from osa.report import write_report
from osa.rules.rule import Constraint
from osa.ui.constraints.picks import PickLists
from osa.wording.sentences import wish

TEAMS = [
    ("Trade", "Sales", "Field", "A"), ("Trade", "Sales", "Support", "A"),
    ("Trade", "Marketing", "Brand", "A"), ("Trade", "Marketing", "Content", "B"),
    ("Tech", "IT", "Support", "B"), ("Tech", "IT", "Network", "B"),
]  # fmt: skip


@pytest.fixture(scope="module")
def dataset():
    staff = "name,Division,Function,Team,current room\n" + "\n".join(
        f"P{n} Q{k},{','.join(team)}" for n, team in enumerate(TEAMS) for k in range(2)
    )
    rooms = "room,floor,desks\nA,1,8\nB,2,8"
    return load([("rooms.csv", rooms.encode()), ("staff.csv", staff.encode())]).dataset


@pytest.fixture(scope="module")
def problem(dataset):
    return dataset.problem()


def test_teams_of_one_name_are_told_apart_and_their_name_still_finds_both(dataset, problem):
    named = problem.catalogue.entities_named
    assert named("group: Support (IT)") == {"P4 Q0", "P4 Q1"}
    assert named("group: Support") == named("Support") == {"P1 Q0", "P1 Q1", "P4 Q0", "P4 Q1"}
    assert len(problem.catalogue.entities.each("each group")) == 6
    assert any("Support (IT) and Support (Sales)" in note for note in dataset.reading.notes)


def test_a_blank_or_another_spelling_makes_no_further_branch():
    cells = ({"Department": "Sales"}, {"Department": "sales "}, {})
    people = [Entity(str(n), 1, group="Field", columns=each) for n, each in enumerate(cells)]
    assert set(Organisation(people, ("Department", "Team")).paths.values()) == {("Sales", "Field")}


def test_a_department_is_a_hue_and_its_teams_are_shades(problem):
    colours = group_colours(problem)
    hue = {team: colorsys.rgb_to_hsv(*bytes.fromhex(colour[1:]))[0] for team, colour in colours.items()}
    assert len(set(colours.values())) == 7
    assert hue["Brand"] == pytest.approx(hue["Content"], abs=0.01)
    assert hue["Support (IT)"] != pytest.approx(hue["Support (Sales)"], abs=0.1)


def test_too_many_teams_for_a_legend_give_way_to_their_departments():
    people = tuple(Entity(str(n), 1, group=f"T{n}", columns={"Dept": f"D{n % 3}"}) for n in range(30))
    many = Problem((), people, levels=("Dept", "Team"))
    assert list(legend_entries(many, TEAM, {each.group for each in people})) == ["D0", "D1", "D2"]


def test_figures_count_departments_in_the_planners_words(problem):
    found = figures(problem, problem.today, score(problem, problem.today)).headline()
    assert [each[:2] for each in found[:2]] == [
        ("Teams on one floor", "6 of 6"),
        ("Functions on one floor", "2 of 3"),
    ]


def test_charts_stack_by_any_level_and_point_out_a_department(problem):
    stack = stack_plan(problem, {"Today": problem.today}, level=0)
    assert [trace.name for trace in stack.data if trace.name in ("Tech", "Trade", "IT")] == ["Tech", "Trade"]
    marketing = problem.organisation.branches[1]["Marketing"]
    tiles = heatmap(problem, problem.today, score(problem, problem.today), find=marketing)
    assert sum("2 here" in note.text for note in tiles.layout.annotations) == 2


def test_the_workbook_and_the_report_carry_the_levels(problem):
    headers, rows = allocation_table(problem, problem.today, {})
    assert (headers[2:5], rows[0][2:5]) == (("Division", "Function", "Group"), ("Trade", "Sales", "Field"))
    report = write_report(problem, Result(Status.FEASIBLE, problem.today))
    assert "Trade / Marketing / Brand" in report and "By function" in report


def test_a_sentence_calls_a_department_by_its_name(problem):
    wishes = (Constraint("keep_together", name) for name in ("Function: Marketing", "each Function"))
    assert [wish(problem, each) for each in wishes] == [
        "Marketing should be on one floor",
        "Each function should be on one floor",
    ]


def test_pick_lists_offer_the_levels_first(problem):
    labels = list(PickLists(problem).subjects.values())
    assert [label.split(" · ")[0] for label in labels[1:4]] == [
        "Each division",
        "Each function",
        "Each team",
    ]
    assert "Function: Marketing · 4 people" in labels
    assert sum(label.startswith("Team: Brand") for label in labels) == 1
