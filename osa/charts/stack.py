"""The stack plan: who takes how much of each floor."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from osa.charts.groups import area_by_group, group_colours, group_label, group_legend
from osa.charts.order import floor_title, floors_in_order
from osa.charts.style import BLACK, Spec, axis, escape, figure, key, palette, shorten, tooltip
from osa.domain.model import Entity, Floor, Plan
from osa.domain.order import natural
from osa.domain.problem import Problem

_MOST_ROOMY_BARS = 30


class _Row(NamedTuple):
    floor: Floor
    plan: str
    y: float
    areas: Mapping[str, float]
    """By group, in m²."""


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
) -> go.Figure:
    """For each floor, top floor first, a bar a plan, split by group, against the floor's available area.

    `plans` is by label, such as "Today" and "New plan". They may be partial.
    """
    colours, colour, unit = palette(dark), group_colours(problem), problem.unit
    shown = [floor for floor in reversed(floors_in_order(problem)) if floors is None or floor in floors]
    shown.sort(key=lambda floor: natural(floor.building))
    roomy = len(shown) * len(plans) <= _MOST_ROOMY_BARS
    pitch, gap = (24, 14) if roomy else (14, 5)
    block = pitch * len(plans) + gap
    on_floor = {label: _entities_by_floor(problem, plan) for label, plan in plans.items()}
    rows = [
        _Row(floor, label, i * block + gap / 2 + (j + 0.5) * pitch, area_by_group(on_floor[label][floor]))
        for i, floor in enumerate(shown)
        for j, label in enumerate(plans)
    ]
    available = {floor: sum(r.area for r in problem.floors[floor] if r.available) for floor in shown}
    longest = max((max(available[row.floor], sum(row.areas.values())) for row in rows), default=0) or 1

    tracks: list[_Segment] = []
    segments: dict[str, list[_Segment]] = defaultdict(list)
    for row in rows:
        where, area, start = f"{floor_title(row.floor)} · {row.plan}", available[row.floor], 0.0
        total = f"{unit.show(sum(row.areas.values()))} used of {unit.show(area)}"
        tracks.append(_Segment(row.y, 0, unit.of(area), tooltip(where, [total])))
        for group, size in sorted(row.areas.items(), key=lambda item: natural(item[0])):
            name = group_label(group)
            hover = tooltip(f"{name}: {unit.show(size)}", [where, total])
            fits = roomy and len(name) + 1 < 60 * size / longest  # a half-page bar is about 60 letters long
            segments[colour[group]].append(_Segment(row.y, start, unit.of(size), hover, name if fits else ""))
            start += unit.of(size)

    limits = key("Area available", symbol="line-ns", size=pitch - 8, line={"color": colours.ink, "width": 2})
    traces = [
        _bars(tracks, pitch - 3, color=colours.rule),
        *(
            _bars(parts, pitch - 3, color=fill, line={"color": colours.paper, "width": 0.5})
            for fill, parts in segments.items()
        ),
        *group_legend(colour, {group for row in rows for group in row.areas}),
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
        xaxis=axis(colours, f"Area ({unit})", range=[0, unit.of(longest) * 1.02], tickformat=",~f"),
        yaxis=axis(
            colours,
            range=[depth, 0],
            showgrid=False,
            tickvals=[row.y for row in rows],
            ticktext=[_tick(row, list(plans), available[row.floor] == 0) for row in rows],
        ),
    )


def _entities_by_floor(problem: Problem, plan: Plan) -> Mapping[Floor, list[Entity]]:
    by_floor = defaultdict(list)
    for entity in problem.entities:
        if room := problem.room.get(plan.get(entity.id, "")):
            by_floor[room.storey].append(entity)
    return by_floor


def _tick(row: _Row, plans: Sequence[str], closed: bool) -> str:
    floor = f"<b>{escape(floor_title(row.floor, 18))}</b>{' (closed)' if closed else ''}&nbsp;"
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
        "text": [escape(segment.text) for segment in segments],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"size": 11, "color": BLACK},
        "hovertext": [segment.hover for segment in segments],
        "hoverinfo": "text",
        "showlegend": False,
    }
