"""Where a plan's penalty comes from."""

from collections import Counter

import plotly.graph_objects as go

from osa.charts.style import axis, figure, palette
from osa.domain.kinds import OVERUSE, UNDERUSE
from osa.domain.scorer import Score
from osa.domain.wording import WEIGHT_LABELS

_LETTERS_ACROSS = 54


def penalty_bars(score: Score, *, dark: bool = False) -> go.Figure:
    """Unused area and overuse, in the heatmap's colours, then each violated kind, costliest first."""
    colours = palette(dark)
    space = {UNDERUSE: colours.usage[0], OVERUSE: colours.usage[-1]}
    names = [*space, *sorted(score.parts.keys() - space, key=lambda name: (-score.parts[name], name))]
    violated = Counter(violation.constraint.kind for violation in score.violations)
    hard = Counter(violation.constraint.kind for violation in score.violations if violation.hard)

    def text(name: str) -> str:
        count = f" · {violated[name]:,} violated" if violated[name] else ""
        return f"<b>{score.parts[name]:,.2f}</b>{count}" + (f", {hard[name]:,} hard" if hard[name] else "")

    # Long enough for each bar and the text after it, even in a narrow side column.
    reach = max(score.parts[name] / max(1 - len(text(name)) / _LETTERS_ACROSS, 0.25) for name in names)
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [score.parts[name] for name in names],
        "y": [WEIGHT_LABELS[name] for name in names],
        "width": 0.66,
        "marker": {"color": [space.get(name, colours.muted) for name in names], "cornerradius": 3},
        "text": [text(name) for name in names],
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
        28 * len(names) + 4,
        xaxis={"range": [0, reach or 1], "visible": False, "fixedrange": True},
        yaxis=axis(colours, autorange="reversed", showgrid=False, ticksuffix="  "),
    )
