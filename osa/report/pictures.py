"""The report's charts, each small enough for a printed page, as HTML."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import plotly.graph_objects as go

from osa.analysis.assessment import Assessment
from osa.charts import (
    MOST_LABELLED_ROOMS,
    drawn_floors,
    floor_plan,
    floors_in_order,
    heatmap,
    stack_plan,
    svg,
)
from osa.charts.groups import group_of
from osa.charts.order import floor_title
from osa.charts.seating import seated_floors, seating_chart
from osa.charts.seats import Box
from osa.charts.tiles import paginate
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.scorer import Score

# In pixels: what fits inside the margins of both A4 and US Letter, under a heading and a legend.
PAGE_WIDTH, _PAGE_HEIGHT = 680, 780
_CHART_HEIGHT = 850
_FLOORS_A_PAGE = 20
_LEGIBLE = 0.68
"""The scale at which a seating chart's names are printed in six points."""


class Picture(NamedTuple):
    html: str
    caption: str = ""


def embed(figure: go.Figure, caption: str = "") -> Picture:
    figure.update_layout(width=PAGE_WIDTH, dragmode=False)
    config = {"displayModeBar": False, "responsive": False}
    return Picture(str(figure.to_html(full_html=False, include_plotlyjs=False, config=config)), caption)


def stack_plans(problem: Problem, plans: Mapping[str, Plan]) -> list[Picture]:
    floors = floors_in_order(problem)
    pages = [floors[first : first + _FLOORS_A_PAGE] for first in range(0, len(floors), _FLOORS_A_PAGE)]
    organisation = problem.organisation
    return [
        embed(
            stack_plan(problem, plans, floors=page, width=PAGE_WIDTH, level=level),
            f"By {word.lower()}" if organisation.has_levels else "",
        )
        for level, word in enumerate(organisation.words)
        for page in pages
    ]


def seating_charts(assessed: Assessment) -> Iterator[Picture]:
    """A floor to a page. Where its names would be too small to read, enlarged parts of it follow."""
    for number, floor in enumerate(seated_floors(assessed.problem)):
        chart, title, id = seating_chart(assessed, floor), floor_title(floor, 80), f"seating-{number}"
        size = {"width": chart.width, "height": chart.height}
        yield Picture(_view(svg.tag("svg", chart.svg, id=id, **size), Box(0, 0, **size)), title)
        parts = chart.parts(PAGE_WIDTH / _LEGIBLE, _CHART_HEIGHT / _LEGIBLE)
        for n, part in enumerate(parts if len(parts) > 1 else (), 1):
            yield Picture(_view(svg.tag("use", href=f"#{id}"), part), f"{title}, part {n} of {len(parts)}")


def _view(picture: str, part: Box) -> str:
    scale = min(PAGE_WIDTH / part.width, _CHART_HEIGHT / part.height)
    shown = " ".join(f"{number:.0f}" for number in part)
    return svg.tag("svg", picture, viewBox=shown, width=part.width * scale, height=part.height * scale)


def by_usage(problem: Problem, plan: Plan, score: Score) -> list[Picture]:
    return [*_drawn(problem, plan, score, "usage"), *_tiled(problem, plan, score, "usage")]


def by_team(problem: Problem, plan: Plan, score: Score) -> list[Picture]:
    """A campus's tiles are printed only once, by usage."""
    if not any(map(group_of, problem.entities)):
        return []
    tiles = _tiled(problem, plan, score, "group") if len(problem.rooms) <= MOST_LABELLED_ROOMS else ()
    return [*_drawn(problem, plan, score, "group"), *tiles]


def _drawn(problem: Problem, plan: Plan, score: Score, colour_by: str) -> Iterator[Picture]:
    for floor in drawn_floors(problem):
        figure = floor_plan(
            problem, plan, score, floor, colour_by=colour_by, width=PAGE_WIDTH, height=_PAGE_HEIGHT
        )
        yield embed(figure, floor_title(floor, 80) if any(floor) else "")


def _tiled(problem: Problem, plan: Plan, score: Score, colour_by: str) -> Iterator[Picture]:
    drawn = drawn_floors(problem)
    rest = {floor: problem.floors[floor] for floor in floors_in_order(problem) if floor not in drawn}
    for page in paginate(rest, _PAGE_HEIGHT):
        yield embed(heatmap(problem, plan, score, floors=page, colour_by=colour_by))
