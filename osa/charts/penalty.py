"""Where a plan's penalty comes from."""

from collections import Counter

import plotly.graph_objects as go

from osa.charts.style import axis, figure, palette
from osa.model import Unit
from osa.planning.occupancy import daily
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.rules.shapes import Measure
from osa.wording.sentences import weight_labels

_LETTERS_ACROSS = 54


def penalty_bars(problem: Problem, score: Score, *, dark: bool = False) -> go.Figure:
    """What a plan can change: space, in the heatmap's colours, then each violated kind, costliest first.

    What no plan can avoid stands beneath as a figure. As a bar it would often dwarf the rest.
    """
    colours = palette(dark)
    space = {UNDERUSE: colours.usage[0], OVERUSE: colours.usage[-1]}
    fixed = {name: min(cost, score.parts[name]) for name, cost in _unavoidable_parts(problem).items()}
    parts = {name: round(cost - fixed.get(name, 0), 6) for name, cost in score.parts.items()}
    names = [*space, *sorted(parts.keys() - space, key=lambda name: (-parts[name], name))]
    labels = weight_labels(problem.unit)
    violated = Counter(violation.constraint.kind for violation in score.violations)
    hard = Counter(violation.constraint.kind for violation in score.violations if violation.hard)

    def text(name: str) -> str:
        count = f" · {violated[name]:,} violated" if violated[name] else ""
        return f"<b>{parts[name]:,.2f}</b>{count}" + (f", {hard[name]:,} hard" if hard[name] else "")

    rows = [
        (labels[name], parts[name], text(name), space.get(name, colours.muted))
        for name in names
        if parts[name] or violated[name]
    ]
    rows = rows or [("Avoidable", 0, "<b>0.00</b>", colours.rule)]
    rules = []
    if total := sum(fixed.values()):
        what = "desks" if problem.unit is Unit.DESKS else "area"
        why = f"spare {what}" if not fixed[OVERUSE] else f"lack of {what}" if not fixed[UNDERUSE] else what
        across = {"xref": "paper", "x0": 0, "x1": 1, "y0": len(rows) - 0.5, "y1": len(rows) - 0.5}
        rules.append(across | {"type": "line", "line": {"color": colours.muted, "width": 1, "dash": "dot"}})
        rows.append(("Unavoidable", 0, f"<b>{total:,.2f}</b> · {why}", colours.rule))
    # Long enough for each bar and the text after it, even in a narrow side column.
    reach = max(cost / max(1 - len(said) / _LETTERS_ACROSS, 0.25) for _, cost, said, _ in rows)
    ticks, costs, texts, fills = zip(*rows, strict=True)
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": costs,
        "y": ticks,
        "width": 0.66,
        "marker": {"color": fills, "cornerradius": 3},
        "text": texts,
        "textposition": "outside",
        "textfont": {"size": 12, "color": colours.ink},
        "constraintext": "none",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return figure(
        [bars],
        colours,
        26 * len(rows) + 4,
        xaxis={"range": [0, reach or 1], "visible": False, "fixedrange": True},
        yaxis=axis(colours, range=[len(rows) - 0.5, -0.5], showgrid=False, ticksuffix="  "),
        shapes=rules,
    )


def _unavoidable_parts(problem: Problem) -> dict[str, float]:
    """`Figures.unavoidable`, by the weight that it is paid under."""
    area = sum(room.area for room in problem.open_rooms)
    spare = [area - needed for needed in daily(problem, Measure.SIZE, problem.entity)]
    return {
        name: problem.weight(name) * sum(max(0.0, sign * each) for each in spare) / len(spare)
        for name, sign in ((UNDERUSE, 1), (OVERUSE, -1))
    }
