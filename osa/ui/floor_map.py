"""The heatmap on a page."""

from collections.abc import Callable
from typing import Any

from osa.charts import heatmap
from osa.domain.model import Plan
from osa.domain.problem import Problem
from osa.domain.scorer import Score
from osa.ui.widgets import chart, is_dark


def floor_map(
    problem: Problem,
    plan: Plan,
    score: Score,
    *,
    key: str,
    clicked: Callable[[str], object] | None = None,
    **options: Any,
) -> None:
    figure = heatmap(problem, plan, score, dark=is_dark(), **options)
    chart(figure, key, "Room usage heatmap: a tile for each room, floor by floor", clicked)
