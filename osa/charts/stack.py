"""The stack plan: who takes how much of each floor."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from osa.charts.groups import branch_label, level_colours, level_legend
from osa.charts.order import floor_title
from osa.charts.stack_bars import Bar, stack_bars, stacked_floors
from osa.charts.style import BLACK, Palette, Spec, axis, escape, figure, key, palette, shorten, tooltip
from osa.model import Floor, Plan, Unit
from osa.model.organisation import TEAM
from osa.planning.problem import Problem

_SPACINGS = ((6, 54, 16), (12, 32, 14), (30, 24, 14), (math.inf, 14, 5))
"""Up to so many bars: the pixels for each, and those between floors."""
_LETTER, _TICKS_WIDTH = 6.2, 220


class _Segment(NamedTuple):
    y: float
    start: float
    length: float
    hover: str
    text: str = ""


def stack_plan(
    problem: Problem,
    plans: Mapping[str, Plan],
    *,
    dark: bool = False,
    floors: Collection[Floor] | None = None,
    width: int = 600,
    level: int = TEAM,
) -> go.Figure:
    """For each floor, top floor first, a bar a plan, split by `level`, against the floor's available area.

    `plans` is by label, such as "Today" and "New plan". They may be partial. Where days differ, each
    floor is shown on its own busiest. `width` is about how many pixels there are, to tell which labels fit.
    """
    colours, colour, unit = palette(dark), level_colours(problem, level), problem.unit
    shown = stacked_floors(problem, floors)
    pitch, gap = next((pitch, gap) for most, pitch, gap in _SPACINGS if len(shown) * len(plans) <= most)
    block = pitch * len(plans) + gap
    rows = stack_bars(problem, plans, shown, level)
    ys = [i * block + gap / 2 + (j + 0.5) * pitch for i in range(len(shown)) for j in range(len(plans))]
    longest = max((row.length for row in rows), default=0) or 1

    # Shades of one hue are hard to match with a legend, so their names matter more.
    two_lines_from = 30 if problem.organisation.has_levels else 40
    tracks: list[_Segment] = []
    segments: dict[str, list[_Segment]] = defaultdict(list)
    for row, y in zip(rows, ys, strict=True):
        where, area, start = f"{floor_title(row.floor)} · {row.plan}", row.available, 0.0
        total = f"{unit.show(row.used)} used of {unit.show(area)}"
        tracks.append(_Segment(y, 0, unit.of(area), tooltip(where, [total])))
        for group, size in row.areas.items():
            name = branch_label(problem, level, group)
            hover = tooltip(f"{name}: {unit.show(size)}", [where, total])
            letters = int((width - _TICKS_WIDTH) * size / longest / _LETTER) if pitch > 14 else 0
            text = _label(name, f"{unit.of(size):,.0f}", letters, two_lines=pitch > two_lines_from)
            segments[colour[group]].append(_Segment(y, start, unit.of(size), hover, text))
            start += unit.of(size)

    what = "Desks" if unit is Unit.DESKS else "Area"
    limits = key(
        f"{what} available", symbol="line-ns", size=pitch - 3, line={"color": colours.ink, "width": 2}
    )
    traces = [
        _bars(tracks, pitch - 3, color=colours.rule),
        *(
            _bars(parts, pitch - 3, color=fill, line={"color": colours.paper, "width": 0.5})
            for fill, parts in segments.items()
        ),
        *level_legend(problem, level, {group for row in rows for group in row.areas}),
        _totals(rows, ys, unit, colours),
        limits
        | {
            "x": [t.length for t in tracks],
            "y": [t.y for t in tracks],
            "hoverinfo": "skip",
            "cliponaxis": False,
        },
    ]
    depth = max(len(shown), 1) * block
    return figure(
        traces,
        colours,
        depth + 48,
        across=width - _TICKS_WIDTH / 2,
        xaxis=axis(
            colours, axis_title(problem), range=[0, unit.of(longest) * (1 + 110 / width)], tickformat=",~f"
        ),
        yaxis=axis(
            colours,
            range=[depth, 0],
            showgrid=False,
            tickvals=ys,
            ticktext=[_tick(row, list(plans)) for row in rows],
        ),
    )


def axis_title(problem: Problem) -> str:
    what = "Desks" if problem.unit is Unit.DESKS else f"Area ({problem.unit})"
    return f"{what}, on each floor's busiest day" if problem.has_days else what


def _label(name: str, amount: str, letters: int, *, two_lines: bool) -> str:
    """As much of a segment's name and amount as fits."""
    if two_lines and letters >= min(len(name), 5):
        return f"{escape(shorten(name, letters))}<br>{amount}"
    return escape(next((text for text in (f"{name} {amount}", name, amount) if len(text) < letters), ""))


def _totals(rows: Sequence[Bar], ys: Sequence[float], unit: Unit, colours: Palette) -> Spec:
    """'85 of 96' after each bar, in alarm where the floor is over-full."""
    texts, ends = [], []
    for row in rows:
        used, area = row.used, row.available
        text = f"&nbsp; {unit.of(used):,.0f} of {unit.of(area):,.0f}" if used or area else ""
        texts.append(f'<b><span style="color:{colours.alarm}">{text}</span></b>' if row.is_over else text)
        ends.append(unit.of(row.length))
    return {
        "type": "scatter", "mode": "text", "name": "Totals", "x": ends, "y": ys,
        "text": texts, "textposition": "middle right", "textfont": {"size": 12, "color": colours.muted},
        "cliponaxis": False, "hoverinfo": "skip", "showlegend": False,
    }  # fmt: skip


def _tick(row: Bar, plans: Sequence[str]) -> str:
    floor = f"<b>{escape(floor_title(row.floor, 18))}</b>{'' if row.available else ' (closed)'}&nbsp;"
    plan = f"&nbsp;{escape(shorten(row.plan, 16))}&nbsp;"
    return (floor if row.plan == plans[0] else "") + (plan if len(plans) > 1 else "")


def _bars(segments: Sequence[_Segment], thickness: float, **marker: Any) -> Spec:
    return {
        "type": "bar",
        "orientation": "h",
        "y": [segment.y for segment in segments],
        "base": [segment.start for segment in segments],
        "x": [segment.length for segment in segments],
        "width": thickness,
        "marker": marker,
        "text": [segment.text for segment in segments],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"size": 11, "color": BLACK},
        "hovertext": [segment.hover for segment in segments],
        "hoverinfo": "text",
        "showlegend": False,
    }
