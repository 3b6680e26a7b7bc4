"""The stack plan, the penalty bars and the sweep plot."""

import pytest

from osa.charts import SweepPoint, heatmap, penalty_bars, stack_plan, sweep_plot
from osa.model import Entity, Room
from osa.planning.problem import Problem
from osa.planning.scorer import score
from osa.rules.rule import Constraint

PROBLEM = Problem(
    (Room("G1", 20, "0"), Room("G2", 7, "0", available=False), Room("101", 30, "1")),
    (Entity("a", 12, group="Law"), Entity("b", 10, group="Art"), Entity("c", 5, group="Law")),
    (Constraint("not_sharing", "a"), Constraint("same_room", "a", ("c",))),
)
TODAY = {"a": "G1", "b": "101"}
PLAN = {"a": "G1", "b": "G1", "c": "101"}


def legend(figure):
    return {trace.name: trace.marker.color for trace in figure.data if trace.name in ("Law", "Art")}


def test_the_stack_plan_splits_each_floor_by_group_against_its_open_area():
    figure = stack_plan(PROBLEM, {"Today": TODAY, "Plan": PLAN})
    upstairs_today, upstairs, ground_today, ground = figure.layout.yaxis.tickvals
    segments = {
        (y, group): (start, length)
        for group, colour in legend(figure).items()
        for bars in figure.select_traces({"type": "bar", "marker_color": colour})
        for y, start, length in zip(bars.y, bars.base, bars.x, strict=True)
    }
    assert segments == {
        (upstairs_today, "Art"): (0, 10),
        (upstairs, "Law"): (0, 5),
        (ground_today, "Law"): (0, 12),
        (ground, "Art"): (0, 10),
        (ground, "Law"): (10, 12),
    }
    assert next(figure.select_traces({"name": "Area available"})).x == (30, 30, 20, 20)


def test_the_heatmap_splits_a_shared_room_in_the_stack_plans_colours():
    colours = legend(stack_plan(PROBLEM, {"Plan": PLAN}))
    figure = heatmap(PROBLEM, PLAN, score(PROBLEM, PLAN), colour_by="group")
    assert legend(figure) == colours
    art, law = (
        next(figure.select_traces({"type": "bar", "marker_color": colours[g]})) for g in ("Art", "Law")
    )
    assert art.x[0] / law.x[0] == pytest.approx(10 / 12)


def test_the_penalty_bars_set_apart_what_no_plan_can_avoid():
    scored = score(PROBLEM, PLAN)
    (bars,) = penalty_bars(PROBLEM, scored).data
    assert bars.y == ("Unused area", "Overuse", "Not sharing", "Same room", "Unavoidable")
    assert bars.x == (2, 4, 50, 10, 0)
    assert bars.text[-1] == "<b>23.00</b> · spare area"
    assert sum(bars.x) + 23 == scored.penalty


POINTS = [
    SweepPoint("loose", 100, 9, 0, 1.0, moves=30, rest=120),
    SweepPoint("poor", 160, 5, 2.5, 4.0, moves=2, rest=300),
    SweepPoint("strict", 150, 3, None, 2.0, moves=10, rest=180),
    SweepPoint("stricter", 150, 3, 0, 2.0, moves=10, rest=180),
]


def indices(trace):
    return [index for index, *_ in trace.customdata]


def test_a_sweep_marks_the_points_that_nothing_beats():
    unbeaten, beaten = sweep_plot(POINTS).data
    assert (indices(unbeaten), indices(beaten)) == ([2, 0], [1])
    assert "At most 2.50 points above the best possible (4.0 s)" in beaten.hovertext[0]
    assert "A better plan may exist" in unbeaten.hovertext[0] and "<b>stricter</b>" in unbeaten.hovertext[0]


def test_a_sweep_against_moves_shows_what_the_first_ones_buy():
    unbeaten, _ = sweep_plot(POINTS, against="moves").data
    assert (unbeaten.x, unbeaten.y) == ((2, 10, 30), (300, 180, 120))


def test_labels_of_close_points_take_different_corners():
    close = [SweepPoint(f"weight {i}", 150 - i / 10, 20 + i, 0, 1) for i in range(2)]
    far = [SweepPoint("a", 300, 0, 0, 1), SweepPoint("z", 0, 60, 0, 1)]
    corners = sweep_plot(close + far).data[0].textposition
    assert corners[1] != corners[2]


def test_a_label_never_stands_beside_another_point():
    spots = [(6, 190), (7, 176), (7, 178), (24, 150)]
    unbeaten, beaten = sweep_plot([SweepPoint("weight 10", y, x, 0, 1) for x, y in spots]).data
    assert unbeaten.textposition[1].startswith("bottom") and beaten.textposition[0].startswith("top")


def test_a_sweep_with_no_point_yet_draws_its_axes():
    assert sweep_plot([]).layout.xaxis.title.text == "Violated constraints"
