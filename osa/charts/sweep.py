"""What each setting of a sweep gives and takes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import plotly.graph_objects as go

from osa.analysis.sweeps import unbeaten
from osa.charts.style import Spec, axis, escape, figure, palette, shorten, tooltip, undimmed
from osa.model import Unit
from osa.rules.kinds import KINDS
from osa.wording.sentences import weight_labels
from osa.wording.words import counted

Against: TypeAlias = Literal["broken", "moves", "kind"]
_Spot: TypeAlias = tuple[int, float]
_Range: TypeAlias = tuple[float, float]

_WIDTH, _HEIGHT = 490, 320
"""The plot area on a half-page column, in pixels. Labels that are clear here are clear on any wider page."""
_CORNERS = {"top right": (1, 1), "bottom left": (-1, -1), "bottom right": (1, -1), "top left": (-1, 1)}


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
    """How many people leave today's room, where there is a today."""
    rest: float = 0
    """The penalty apart from the kind that is swept. Giving way on it buys wishes as well as space."""
    of_kind: int = 0
    """How many of the violations are of that kind."""

    def spot(self, against: Against) -> tuple[int, float]:
        """The two figures that are traded, both better when lower."""
        if against == "broken":
            return self.broken, self.misuse
        return (self.moves or 0) if against == "moves" else self.of_kind, self.rest


def sweep_plot(
    points: Sequence[SweepPoint],
    *,
    dark: bool = False,
    against: Against = "broken",
    unit: Unit = Unit.SQUARE_METRES,
    kind: str = "",
) -> go.Figure:
    """Space misuse against violations, or the rest of the penalty against moves or a kind's violations.

    A clicked point's `customdata[0]` is its index. Points on one spot are drawn as the first of them.
    """
    colours = palette(dark)
    at: dict[_Spot, list[int]] = defaultdict(list)
    for index, point in enumerate(points):
        count, amount = point.spot(against)
        at[count, round(unit.of(amount) if against == "broken" else amount, 2)].append(index)
    spots = sorted(at)
    best = [spot for spot, wins in zip(spots, unbeaten(spots), strict=True) if wins]
    labels = {spot: _label([points[i] for i in at[spot]]) for spot in spots}
    across, up = _padded([x for x, _ in spots], 0.08, 0.22), _padded([y for _, y in spots], 0.1, 0.1)
    corners = _clear_corners(labels, across, up)

    def trace(name: str, spots: Sequence[_Spot], marker: Spec) -> Spec:
        return undimmed(colours.ink) | {
            "type": "scatter",
            "name": name,
            "mode": "markers+text",
            "x": [x for x, _ in spots],
            "y": [y for _, y in spots],
            "customdata": [[at[spot][0]] for spot in spots],
            "text": [escape(labels[spot]) for spot in spots],
            "textposition": [corners[spot] for spot in spots],
            "textfont": {"size": 12, "color": colours.ink},
            "hovertext": ["<br>".join(_hover(points[i], unit) for i in at[spot]) for spot in spots],
            "hoverinfo": "text",
            "marker": marker,
            "cliponaxis": False,
        }

    front = trace("Unbeaten: no other plan is better on both", best, {"size": 13, "color": colours.accent})
    front |= {"mode": "lines+markers+text", "line": {"color": colours.accent, "width": 1.5, "dash": "dot"}}
    hollow = {"size": 10, "symbol": "circle-open", "color": colours.muted, "line": {"width": 2}}
    beaten = trace("Beaten", [spot for spot in spots if spot not in best], hollow)
    misuse = (
        "Empty desks and desks short"
        if unit is Unit.DESKS
        else f"Space misuse: unused and overused area ({unit})"
    )
    across_title, up_title = {
        "broken": ("Violated constraints", misuse),
        "moves": ("People who move from today's rooms", "Penalty, apart from the moves"),
        "kind": (across_label(kind), f"Penalty, apart from {weight_labels(unit).get(kind)}"),
    }[against]
    return figure(
        [front, beaten],
        colours,
        _HEIGHT + 50,
        xaxis=axis(
            colours,
            across_title,
            range=across,
            tickformat=",d",
            dtick=1 if across[1] - across[0] < 10 else None,
        ),
        yaxis=axis(
            colours,
            up_title,
            range=up,
            tickformat=",~f",
        ),
    )


def across_label(kind: str) -> str:
    """What a count of the kind's violations is, to a planner."""
    return (kind in KINDS and KINDS[kind].breaches) or "Times broken"


def _padded(values: Sequence[float], below: float, above: float) -> _Range:
    low, high = min(values, default=0), max(values, default=0)
    span = max(high - low, 2)
    return low - below * span, high + above * span


def _clear_corners(labels: Mapping[_Spot, str], across: _Range, up: _Range) -> dict[_Spot, str]:
    """For each label, the corner of its point where it covers least. Plotly would let them pile up."""
    pixels = [(np.interp(x, across, (0, _WIDTH)), np.interp(y, up, (0, _HEIGHT))) for x, y in labels]
    # Boxes, as centre, half width and half height. A point's is wide, or it would adopt a label beside it.
    taken = [(x, y, 14.0, 7.0) for x, y in pixels]
    chosen = {}
    for (spot, label), (x, y) in zip(labels.items(), pixels, strict=True):
        half = 3.3 * len(label)
        boxes = {name: (x + dx * (half + 8), y + dy * 15, half, 7.0) for name, (dx, dy) in _CORNERS.items()}
        clashes = {
            name: sum(abs(a - p) < w + r and abs(b - q) < h + s for p, q, r, s in taken)
            + (not w <= a <= _WIDTH - w)
            for name, (a, b, w, h) in boxes.items()
        }
        chosen[spot] = min(clashes, key=clashes.__getitem__)
        taken.append(boxes[chosen[spot]])
    return chosen


def _label(points: Sequence[SweepPoint]) -> str:
    return shorten(points[0].label, 20) + (f" (+{len(points) - 1})" if len(points) > 1 else "")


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
