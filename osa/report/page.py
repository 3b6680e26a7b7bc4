"""Gathers what the report says. `report.html` lays it out, and escapes all but the charts."""

from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from osa.charts import floors_in_order, heatmap, penalty_bars, stack_plan
from osa.charts.order import floor_title
from osa.charts.style import FONT, LIGHT
from osa.charts.tiles import paginate, room_label
from osa.domain.changes import moves
from osa.domain.kinds import OVERUSE, UNDERUSE
from osa.domain.model import Entity, Plan
from osa.domain.order import natural
from osa.domain.problem import Problem
from osa.domain.result import Result
from osa.domain.scorer import Score, score
from osa.domain.wording import WEIGHT_LABELS, breach, counted, wish

# In pixels: what fits inside the margins of both A4 and US Letter, under a heading and a legend.
_PAGE_WIDTH, _PAGE_HEIGHT = 680, 780
_FLOORS_A_PAGE = 20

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


def write_report(problem: Problem, result: Result, *, title: str = "Room plan") -> str:
    """The verdict, charts, comparison with today, violations, moves and who is where.

    The file holds all that it needs, so it opens offline. Without a plan it says why there is none.
    """
    today = date.today()
    return _TEMPLATES.get_template("report.html").render(
        title=title,
        date=f"{today.day} {today:%B %Y}",
        problem=problem,
        result=result,
        colours=LIGHT,
        font=FONT,
        width=_PAGE_WIDTH,
        counted=counted,
        wish=partial(wish, problem),
        **({} if result.plan is None else _about(problem, result.plan)),
    )


def _about(problem: Problem, plan: Plan) -> dict[str, Any]:
    scored = score(problem, plan)
    plans = {"Today": problem.today, "This plan": plan} if problem.today else {"This plan": plan}
    floors = floors_in_order(problem)
    by_name = sorted(problem.entities, key=lambda entity: natural(entity.label))
    moving = {move.entity for move in moves(problem.today, plan)} if problem.today else set()
    movers = [entity for entity in by_name if entity.id in moving]
    return {
        "score": scored,
        "weights": {name: problem.weight(name) for name in (UNDERUSE, OVERUSE)},
        "figures": _figures(problem, scored),
        "figures_today": _figures(problem, score(problem, problem.today)) if problem.today else None,
        "violations": [
            (breach(problem, plan, scored, v.constraint), WEIGHT_LABELS[v.constraint.kind], v)
            for v in scored.violations
        ],
        "moves": [(e, _place(problem, problem.today, e), _place(problem, plan, e)) for e in movers],
        "newcomers": sum(entity.id not in problem.today for entity in movers),
        "directory": [(entity, _place(problem, plan, entity)) for entity in by_name],
        "plotly": get_plotlyjs(),
        "heatmaps": [
            _embed(heatmap(problem, plan, scored, floors=page))
            for page in paginate({floor: problem.floors[floor] for floor in floors}, _PAGE_HEIGHT)
        ],
        "stack_plans": [
            _embed(stack_plan(problem, plans, floors=floors[first : first + _FLOORS_A_PAGE]))
            for first in range(0, len(floors), _FLOORS_A_PAGE)
        ],
        "penalty_bars": _embed(penalty_bars(problem, scored)),
    }


def _figures(problem: Problem, scored: Score) -> dict[str, str]:
    placed = len(problem.entities) - len(scored.homeless)
    in_use = sum(bool(scored.occupants[room.id]) for room in problem.open_rooms)
    hard = sum(violation.hard for violation in scored.violations)
    return {
        "Placed in an open room": f"{placed:,} of {len(problem.entities):,}",
        "Open rooms in use": f"{in_use:,} of {len(problem.open_rooms):,}",
        "Unused area": problem.unit.show(scored.unused_area),
        "Overused area": problem.unit.show(scored.overused_area),
        "Violated constraints": f"{len(scored.violations):,}" + (f" ({hard:,} hard)" if hard else ""),
        "Penalty": f"{scored.penalty:,.2f}",
    }


def _place(problem: Problem, plan: Plan, entity: Entity) -> _Place | None:
    room = problem.room.get(plan.get(entity.id, ""))
    if room is None:
        return None
    return _Place(room_label(room), room.name, floor_title(room.storey, 80) if any(room.storey) else "")


def _embed(figure: go.Figure) -> str:
    figure.update_layout(width=_PAGE_WIDTH, dragmode=False)
    config = {"displayModeBar": False, "responsive": False}
    return str(figure.to_html(full_html=False, include_plotlyjs=False, config=config))
