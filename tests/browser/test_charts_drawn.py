"""The charts and the report, as Chromium draws them."""

import re
import sys
from dataclasses import replace

import pytest
from dashboard_driver import chart, click_in_place, point_at
from playwright.sync_api import expect
from served import ROOT, served

from osa.analysis.spare_space import Closure, Savings, Scope, Verdict
from osa.model import Entity, Floor, Room, Unit
from osa.planning.problem import Problem
from osa.planning.result import Explanation, Result, Status
from osa.planning.scorer import score
from osa.report import write_report
from osa.rules.rule import Constraint, Mode

BOLD, FORMULA, SCRIPT = '<b>Ann</b> & "Co"', "=SUM(A1)", "</script><img src=x>"
PROBLEM = Problem(
    (Room("001", 20, "<i>1</i>"), Room("<u>2</u>", 10, "2"), Room("shut", 9, "2", available=False)),
    (
        Entity("a", 12, BOLD, "<b>Law</b>", current_room="001"),
        Entity("b", 10, FORMULA, SCRIPT, current_room="shut"),
        Entity("c", 4, SCRIPT),
    ),
    (Constraint("not_sharing", "a"),),
)
PLAN = {"a": "001", "b": "001", "c": "<u>2</u>"}
RESULT = Result(Status.FEASIBLE, PLAN, score(PROBLEM, PLAN), bound=50)

CLICKABLE = """
import streamlit as st
from osa.charts import SweepPoint, heatmap, sweep_plot
from osa.model import Entity, Room
from osa.planning.problem import Problem
from osa.planning.scorer import score

rooms = (Room("001", 9), Room("1.10", 9), Room("shut", 9, available=False))
problem, plan = Problem(rooms, (Entity("e", 9),)), {"e": "001"}
for key, figure in {
    "usage": heatmap(problem, plan, score(problem, plan)),
    "group": heatmap(problem, plan, score(problem, plan), colour_by="group", find="e"),
    "sweep": sweep_plot([SweepPoint("<b>x</b>", 5, 9, 0, 1), SweepPoint("y", 9, 5, 0, 1)]),
}.items():
    event = st.plotly_chart(figure, key=key, on_select="rerun", selection_mode="points")
    st.text(f"{key}: {[point['customdata'][0] for point in event.selection.points]}")
"""


def test_a_click_in_streamlit_gives_the_room_id_as_typed_or_the_points_index(new_page, tmp_path):
    (tmp_path / "clickable.py").write_text(CLICKABLE)
    command = [sys.executable, "-m", "streamlit", "run", "clickable.py", "--server.address=127.0.0.1"]
    quiet = ["--server.headless=true", "--browser.gatherUsageStats=false"]
    with served(command + quiet, tmp_path, PYTHONPATH=str(ROOT)) as server:
        page = new_page(server, viewport={"width": 900, "height": 1200})
        page.goto("/")
        clicks = [("usage", "1.10"), ("usage", "shut"), ("usage", "001"), ("group", "001"), ("sweep", 0)]
        for key, expected in clicks:
            drawn = chart(page, key)
            mark = drawn.locator(".scatterlayer .point").last
            point_at(page, mark if key == "sweep" else drawn.locator(".bartext", has_text=expected))
            click_in_place(page)
            expect(page.get_by_text(f"{key}: {[expected]}")).to_be_visible()
        expect(chart(page, "usage").locator(".bartext", has_text="1.10")).to_have_css("fill-opacity", "1")
        expect(page.locator(".textpoint", has_text="<b>x</b>")).to_be_visible()


@pytest.fixture(scope="module")
def offline(browser):
    """A page with no network, and a list of what it has asked for and its scripts have complained of."""
    context = browser.new_context(offline=True)
    page, trouble = context.new_page(), []
    page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    yield page, trouble
    context.close()


@pytest.fixture
def open_report(offline, tmp_path):
    page, trouble = offline
    trouble.clear()
    page.emulate_media(media="screen")

    def open_it(problem, result, **options):
        (tmp_path / "report.html").write_text(write_report(problem, result, **options), encoding="utf-8")
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_it
    assert not trouble


def rows(page, section):
    cells = (row.locator("td").all_inner_texts() for row in page.locator(f"#{section} tbody tr").all())
    return {first: rest for first, *rest in cells}


def test_the_report_tells_the_whole_plan_offline_with_names_as_typed(open_report):
    page = open_report(PROBLEM, RESULT)
    expect(page.locator(".verdict")).to_contain_text("Penalty 60.00: at most 10.00 points above")
    assert rows(page, "today")["Unused area"] == ["18 m²", "6 m²"]
    assert rows(page, "moves") == {
        FORMULA: [SCRIPT, "shut Floor 2", "001 Floor <i>1</i>"],
        SCRIPT: ["", "Newcomer", "<u>2</u> Floor 2"],
    }
    assert rows(page, "directory").keys() == {BOLD, FORMULA, SCRIPT}
    sentence = f"{BOLD} should have a private room, but shares room 001 on floor <i>1</i> with {FORMULA}"
    assert rows(page, "violations") == {sentence: ["50.00"]}

    for text in ("<b>Law</b>", SCRIPT, "<u>2</u>", "Floor <i>1</i>"):
        expect(page.locator("svg text", has_text=text).first).to_be_visible()
    point_at(page, page.locator(".bartext", has_text="001").last)
    expect(page.locator(".hovertext")).to_contain_text(f"{BOLD}, 12 m² (<b>Law</b>)")


def test_a_large_report_labels_every_room_in_pictures_that_fit_a_page(open_report):
    rooms = tuple(Room(f"R{i}", 10, str(i // 45)) for i in range(450))
    problem = Problem(rooms, (Entity("e", 10),))
    page = open_report(problem, Result(Status.OPTIMAL, {"e": "R0"}, score(problem, {"e": "R0"})))
    page.emulate_media(media="print")
    expect(page.locator(".bartext", has_text="empty")).to_have_count(449)
    inside_margins = (279 - 30) / 25.4 * 96  # US Letter, which is shorter than A4
    assert max(figure.bounding_box()["height"] for figure in page.locator("figure").all()) < inside_margins


def test_the_report_never_passes_off_a_broken_plan_or_none(open_report):
    hard = Constraint("not_sharing", "a", mode=Mode.HARD)
    problem = replace(PROBLEM, constraints=(hard,))
    page = open_report(problem, replace(RESULT, score=score(problem, PLAN)))
    expect(page.locator(".verdict")).to_contain_text("not valid: it breaks 1 hard rule")
    expect(page.locator(".verdict")).not_to_contain_text("best possible")

    page = open_report(problem, Result(Status.INFEASIBLE, explanation=Explanation((hard,), minimal=True)))
    expect(page.locator(".verdict")).to_have_text("No plan can meet these hard constraints.")
    expect(page.locator("li")).to_have_text(f"{BOLD} must have a private room")


def test_a_report_by_desks_tells_split_teams_weekdays_over_full_rooms_and_savings(open_report):
    team = Entity("Sales", 5, people=5, days=("Mon", "Tue")).split_up()
    rooms = (Room("A", 3, "1", seats=3), Room("B", 2, "2", seats=2))
    problem = Problem(rooms, (*team, Entity("Ann", 1, days=("Tue",), choices=("A", "B"))), unit=Unit.DESKS)
    plan = dict(zip(problem.entity, "AAABBB", strict=True))
    line = Closure(Scope.FLOOR, BOLD, (Floor("", "2"),), desks=2, verdict=Verdict.YES, changes={}, moving=3)
    page = open_report(problem, Result(Status.OPTIMAL, plan, score(problem, plan)), savings=Savings((line,)))

    shown = dict(zip(*(page.locator(tag).all_inner_texts() for tag in ("dt", "dd")), strict=True))
    assert (shown["Rooms over-full"], shown["Busiest day"], shown["Second choice"]) == ("1", "Tue: 6", "1")
    expect(page.locator(".verdict.failing")).to_contain_text("1 room is over-full")
    expect(page.locator("#teams")).to_have_text("Sales: 3 in A, 2 in B")
    assert rows(page, "overfull") == {"B Floor 2": ["3 people at 2 desks on Tue: 1 short"]}
    assert rows(page, "week")["B Floor 2"] == ["2 of Sales", "2 of Sales\nAnn", "", "", ""]
    assert list(rows(page, "savings")) == [BOLD]
    expect(page.locator("body")).not_to_contain_text(re.compile("Sales#|m²"), use_inner_text=True)
