"""What each setting of a sweep gives and takes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import plotly.graph_objects as go

from osa.charts.style import UNDIMMED, Spec, axis, escape, figure, palette, shorten, tooltip
from osa.domain.model import Unit
from osa.domain.wording import counted


@dataclass(frozen=True)
class SweepPoint:
    """One solve of a sweep that found a plan."""

    label: str
    misuse: float
    """Unused plus overused area, in m²."""
    broken: int
    """How many constraints the plan violates."""
    gap: float | None
    """At most this many points above the best possible: 0 where proven best, None where unknown."""
    seconds: float
    moves: int | None = None
    """How many entities leave today's room, where there is a today."""


def sweep_plot(
    points: Sequence[SweepPoint],
    *,
    dark: bool = False,
    against: Literal["broken", "moves"] = "broken",
    unit: Unit = Unit.SQUARE_METRES,
) -> go.Figure:
    """Space misuse against violated constraints, or against moves to show what the first few buy.

    A clicked point's `customdata[0]` is its index. Points on one spot are drawn as the first of them.
    """
    from osa.domain.sweeps import unbeaten

    colours = palette(dark)
    at: dict[tuple[int, float], list[int]] = defaultdict(list)
    for index, point in enumerate(points):
        count = (point.moves or 0) if against == "moves" else point.broken
        at[count, round(unit.of(point.misuse), 2)].append(index)
    spots = sorted(at)
    best = [spot for spot, wins in zip(spots, unbeaten(spots), strict=True) if wins]

    def trace(name: str, spots: Sequence[tuple[int, float]], side: str, marker: Spec) -> Spec:
        return UNDIMMED | {
            "type": "scatter",
            "name": name,
            "mode": "markers+text",
            "x": [x for x, _ in spots],
            "y": [y for _, y in spots],
            "customdata": [[at[spot][0]] for spot in spots],
            "text": [_label([points[i] for i in at[spot]]) for spot in spots],
            "textposition": side,
            "textfont": {"size": 12, "color": colours.ink},
            "hovertext": ["<br>".join(_hover(points[i], unit) for i in at[spot]) for spot in spots],
            "hoverinfo": "text",
            "marker": marker,
            "cliponaxis": False,
        }

    front = trace(
        "Unbeaten: no other plan is better on both", best, "top right", {"size": 13, "color": colours.accent}
    )
    front |= {"mode": "lines+markers+text", "line": {"color": colours.accent, "width": 1.5, "dash": "dot"}}
    hollow = {"size": 10, "symbol": "circle-open", "color": colours.muted, "line": {"width": 2}}
    beaten = trace("Beaten", [spot for spot in spots if spot not in best], "top right", hollow)
    low, high = (spots[0][0], spots[-1][0]) if spots else (0, 1)
    span = max(high - low, 1)
    return figure(
        [front, beaten],
        colours,
        400,
        xaxis=axis(
            colours,
            "Moves" if against == "moves" else "Violated constraints",
            range=[low - 0.06 * span, high + 0.22 * span],  # labels stand to the right of their points
            tickformat=",d",
            dtick=1 if span < 8 else None,
        ),
        yaxis=axis(colours, f"Space misuse: unused and overused area ({unit})", tickformat=",~f"),
    )


def _label(points: Sequence[SweepPoint]) -> str:
    return escape(shorten(points[0].label, 20)) + (f" (+{len(points) - 1})" if len(points) > 1 else "")


def _hover(point: SweepPoint, unit: Unit) -> str:
    facts = [f"{unit.show(point.misuse)} misused", f"{counted(point.broken, 'constraint')} violated"]
    if point.moves is not None:
        facts.append(counted(point.moves, "move"))
    if point.gap is None:
        verdict = "A better plan may exist"
    elif point.gap == 0:
        verdict = "The best possible"
    else:
        verdict = f"At most {max(point.gap, 0.01):,.2f} points above the best possible"
    return tooltip(point.label, [", ".join(facts), f"{verdict} ({point.seconds:.1f} s)"])
