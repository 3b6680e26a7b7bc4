"""The floors that have a drawing, and their heatmap."""

from typing import Any

import plotly.graph_objects as go

from osa.charts.layers import Look
from osa.model import Floor, Plan
from osa.model.drawing import FloorPlan
from osa.model.order import in_order
from osa.planning.problem import Problem
from osa.planning.scorer import Score


def drawn_floors(problem: Problem) -> dict[Floor, FloorPlan]:
    """In order. A drawing on which no room has a place yet is passed over."""
    drawings = {
        drawing.floor: drawing
        for drawing in problem.floor_plans
        if any(
            r.id in drawing.outlines or None not in (r.x, r.y) for r in problem.floors.get(drawing.floor, ())
        )
    }
    return {floor: drawings[floor] for floor in in_order(drawings, problem.rooms)}


def floor_plan(problem: Problem, plan: Plan, score: Score, floor: Floor, **options: Any) -> go.Figure:
    """`heatmap` for one of the `drawn_floors`, on its drawing. The options are those of `Look`."""
    from osa.charts.drawn import draw  # Its geometry library is loaded only once there is a drawing.

    return draw(problem, plan, score, drawn_floors(problem)[floor], Look(**options))
