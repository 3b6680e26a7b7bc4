"""Gathers what the report says. `report.html` lays it out, and escapes all but the charts."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from osa.analysis.figures import figures
from osa.analysis.further_figures import allowances, choice_figures, choice_got, week_figures
from osa.analysis.loads import describe, load_of
from osa.analysis.moves import moves_summary, party_moves
from osa.analysis.outcomes import all_rules, grouped, worst_first
from osa.analysis.spare_space import Savings
from osa.charts import floors_in_order, penalty_bars
from osa.charts.order import floor_title
from osa.charts.savings import savings_plot
from osa.charts.style import FONT, LIGHT
from osa.charts.tiles import room_label
from osa.model import Plan, Unit
from osa.model.order import natural
from osa.planning.problem import Problem
from osa.planning.result import Result
from osa.planning.scorer import Score, score
from osa.report import pictures
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.wording.naming import names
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
) -> str:
    """The planner's figures, the verdict, charts, rules, moves and who is where.

    `by_hand` says that the plan was edited after it was solved, and `savings` adds the space that could be
    given up. The file holds all that it needs, so it opens offline. Without a plan it says why there is none.
    """
    today = date.today()
    return _TEMPLATES.get_template("report.html").render(
        title=title,
        date=f"{today.day} {today:%B %Y}",
        problem=problem,
        people=headcount(sum(entity.people for entity in problem.entities)),
        result=result,
        by_hand=by_hand,
        by_desks=problem.unit is Unit.DESKS,
        savings=savings,
        savings_plots=[pictures.embed(savings_plot(savings))] if savings and savings.possible else [],
        plotly=get_plotlyjs() if result.plan is not None or savings else "",
        colours=LIGHT,
        font=FONT,
        width=pictures.PAGE_WIDTH,
        counted=counted,
        grouped=partial(grouped, problem),
        **({} if result.plan is None else _about(problem, result.plan)),
    )


def _about(problem: Problem, plan: Plan) -> dict[str, Any]:
    scored, today = score(problem, plan), problem.today
    key_figures, rules = figures(problem, plan, scored), all_rules(problem, plan, scored)
    plans = {"Today": today, "This plan": plan} if today else {"This plan": plan}
    place = partial(_place, problem)
    moves = [(who, place(a), place(b)) for who, a, b in party_moves(problem, today, plan)] if today else []
    directory = [(p, place(room), choice_got(problem, plan, p.first.id)) for p, room in placed(problem, plan)]
    return {
        "score": scored,
        "figures": key_figures,
        "headline": [*key_figures.headline(), *week_figures(problem), *choice_figures(problem, plan)],
        "overfull": [
            (place(id), describe(problem, load_of(problem, problem.room[id], scored.occupants[id])))
            for id in sorted(key_figures.overfull_rooms, key=natural)
        ],
        "weights": {name: problem.weight(name) for name in (UNDERUSE, OVERUSE)},
        "now": _compared(problem, plan, scored),
        "then": _compared(problem, today, score(problem, today)) if today else None,
        "like_for_like": all(e in today and problem.room[today[e]].available for e in problem.entity),
        "spreads": [spread(party, plan) for party in parties(problem, problem.entity) if party.is_split],
        "broken": worst_first(rules),
        "kept": [told for told in rules if told.members and not told.violations],
        "allowances": allowances(problem),
        "moves_summary": moves_summary(problem, plan),
        "moves": sorted(moves, key=lambda row: natural(row[0].name)),
        "directory": sorted(directory, key=lambda row: natural(row[0].name)),
        "week": list(_week(problem, scored)) if problem.has_days else [],
        "stack_plans": pictures.stack_plans(problem, plans),
        "by_team": pictures.by_team(problem, plan, scored),
        "by_usage": pictures.by_usage(problem, plan, scored),
        "penalty_bars": pictures.embed(penalty_bars(problem, scored)),
    }


def _compared(problem: Problem, plan: Plan, scored: Score) -> dict[str, str]:
    labels, unit = weight_labels(problem.unit), problem.unit
    in_use = sum(bool(scored.occupants[room.id]) for room in problem.open_rooms)
    without = sum(problem.entity[id].people for id in scored.homeless)
    return {
        **{figure.label: figure.value for figure in figures(problem, plan, scored).headline()},
        "People without an open room": f"{without:,.0f}",
        "Open rooms in use": f"{in_use:,} of {len(problem.open_rooms):,}",
        labels[UNDERUSE]: unit.show(scored.unused_area),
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


def _place(problem: Problem, id: str | None) -> _Place | None:
    if (room := problem.room.get(id or "")) is None:
        return None
    return _Place(room_label(room), room.name, floor_title(room.storey, 80) if any(room.storey) else "")
