"""Gathers what the report says. `report.html` lays it out, and escapes all but the charts."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from osa.analysis.assessment import Assessment
from osa.analysis.figures import choice_got
from osa.analysis.loads import describe
from osa.analysis.outcomes import grouped
from osa.analysis.spare_space import Savings
from osa.charts import floors_in_order, penalty_bars
from osa.charts.order import floor_title
from osa.charts.savings import savings_plot
from osa.charts.style import FONT, LIGHT
from osa.charts.tiles import room_label
from osa.model import Unit
from osa.model.order import natural
from osa.planning.problem import Problem
from osa.planning.result import Result
from osa.planning.scorer import Score
from osa.report import pictures
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.wording.desks import desks_of
from osa.wording.levels import level_cells
from osa.wording.naming import names, party_called
from osa.wording.parties import parties, placed, spread
from osa.wording.sentences import weight_labels
from osa.wording.words import counted, headcount

_TEMPLATES = Environment(
    loader=PackageLoader("osa.report", ""),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


@dataclass(frozen=True)
class _Place:
    room: str
    name: str
    floor: str


def write_report(
    problem: Problem,
    result: Result,
    *,
    title: str = "Room plan",
    by_hand: bool = False,
    savings: Savings | None = None,
    caveat: str = "",
) -> str:
    """The planner's figures, the verdict, charts, rules, moves and who is where.

    `by_hand` says that the plan was edited after it was solved, and `savings` adds the space that could be
    given up. `caveat` stands beside the verdict. The file holds all that it needs, so it opens offline.
    Without a plan it says why there is none.
    """
    today, assessed = date.today(), Assessment(problem, result, by_hand).shown
    return _TEMPLATES.get_template("report.html").render(
        title=title,
        date=f"{today.day} {today:%B %Y}",
        problem=assessed.problem,
        people=headcount(sum(entity.people for entity in problem.entities)),
        result=assessed.result,
        by_hand=by_hand,
        caveat=caveat,
        by_desks=problem.unit is Unit.DESKS,
        savings=savings,
        savings_plots=[pictures.embed(savings_plot(savings))] if savings and savings.possible else [],
        plotly=get_plotlyjs() if result.plan is not None or savings else "",
        colours=LIGHT,
        font=FONT,
        width=pictures.PAGE_WIDTH,
        counted=counted,
        grouped=partial(grouped, problem),
        **({} if result.plan is None else _about(assessed)),
    )


def _about(assessed: Assessment) -> dict[str, Any]:
    problem, plan, scored = assessed.problem, assessed.plan, assessed.score
    today = None if assessed.is_unsolved else assessed.today
    place = partial(_place, problem)
    moves = (
        [(m, place(m.origin, m.from_desk), place(m.destination, m.to_desk)) for m in assessed.moves.lines]
        if today
        else []
    )
    directory = [
        (
            party,
            party_called(problem, party),
            place(room, desks_of(party, assessed.desks)),
            choice_got(problem, plan, party.first.id),
        )
        for party, room in placed(problem, plan)
    ]
    plans = (
        {"Today": today.plan, "This plan": plan}
        if today
        else {"Today" if assessed.is_unsolved else "This plan": plan}
    )
    return {
        "assessed": assessed,
        "has_levels": problem.organisation.has_levels,
        "levels": " / ".join(problem.organisation.words),
        "level_cells": partial(level_cells, problem),
        "overfull": [(place(load.room.id), describe(problem, load)) for load in assessed.overfull],
        "weights": {name: problem.weight(name) for name in (UNDERUSE, OVERUSE)},
        "now": _compared(assessed),
        "then": today and _compared(today),
        "like_for_like": problem.today.keys() == problem.entity.keys(),
        "spreads": [spread(party, plan) for party in parties(problem, problem.entity) if party.is_split],
        "kept": [outcome for outcome in assessed.outcomes if outcome.members and not outcome.violations],
        "moves": sorted(moves, key=lambda row: natural(row[0].party.name)),
        "directory": sorted(directory, key=lambda row: natural(row[0].name)),
        "week": list(_week(problem, scored)) if problem.has_days else [],
        "stack_plans": pictures.stack_plans(problem, plans),
        "seating_charts": list(pictures.seating_charts(assessed)),
        "by_team": pictures.by_team(problem, plan, scored),
        "by_usage": pictures.by_usage(problem, plan, scored),
        "penalty_bars": pictures.embed(penalty_bars(problem, scored)),
    }


def _compared(assessed: Assessment) -> dict[str, str]:
    unit, scored = assessed.problem.unit, assessed.score
    labels = weight_labels(unit)
    # In a plan by desks, the free ones are among the headline figures.
    unused = {} if unit is Unit.DESKS else {labels[UNDERUSE]: unit.show(scored.unused_area)}
    return {
        **{figure.label: figure.value for figure in assessed.figures.headline()},
        "People without an open room": f"{assessed.people_without_a_room:,.0f}",
        "Rooms occupied": f"{assessed.rooms_occupied:,} of {len(assessed.supply.rooms):,}",
        **unused,
        labels[OVERUSE]: unit.show(scored.overused_area),
        "Penalty": f"{scored.penalty:,.2f}",
    }


def _week(problem: Problem, scored: Score) -> Iterator[tuple[_Place | None, list[list[str]]]]:
    """Each room in use, with who is in on each day."""
    for floor in floors_in_order(problem):
        for room in sorted(problem.floors[floor], key=lambda room: natural(room.id)):
            if inside := [problem.entity[id] for id in scored.occupants[room.id]]:
                days = [names(problem, (e.id for e in inside if e.is_in(day))) for day in problem.days]
                yield _place(problem, room.id), days


def _place(problem: Problem, id: str | None, desk: str = "") -> _Place | None:
    """A desk comes first, with its room beside it."""
    if (room := problem.room.get(id or "")) is None:
        return None
    floor = floor_title(room.storey, 80) if any(room.storey) else ""
    if desk and desk != room.id:
        return _Place(desk, room_label(room), floor)
    return _Place(room_label(room), room.name, floor)
