"""A drawing as it was read: what is a listed room, what is not, and which rooms are neighbours."""

import base64
from collections.abc import Iterable, Mapping, Sequence

import plotly.graph_objects as go

from osa.charts.style import Spec, axis, escape, figure, palette, shorten, tooltip, undimmed
from osa.files.drawings.fitted import Basis, FittedView, Space
from osa.model import Unit
from osa.model.drawing import Line, Point

_WIDTH = 900
"""In pixels, as expected."""
_TARGETS = 7000
"""Plotly reports only clicks on a marker, so this many unseen ones cover the drawing."""
_MOST_LABELS = 150


def preview(
    fitted: FittedView, neighbours: Mapping[str, Sequence[str]], unit: Unit, *, clickable: bool, dark: bool
) -> go.Figure:
    """The axes are metres from the lower left corner. A click's datum is its place in the drawing's units."""
    from osa.files.drawings.geometry import edges_of  # Its library is loaded only once there is a drawing.

    colours, view, metres = palette(dark), fitted.view, fitted.scale.metres
    left, bottom, right, top = view.bounds
    width, height = (right - left) * metres, (top - bottom) * metres

    def placed(points: Iterable[Point | None]) -> Spec:
        every = list(points)
        return {
            "type": "scatter",
            "x": [point and round((point[0] - left) * metres, 2) for point in every],
            "y": [point and round((point[1] - bottom) * metres, 2) for point in every],
        }

    def drawn(lines: Iterable[Line], colour: str, **more: object) -> Spec:
        points = placed(point for line in lines for point in (*line, None))
        return points | {"mode": "lines", "line": {"color": colour, "width": 1}, "hoverinfo": "skip"} | more

    def rooms(spaces: Mapping[str, Space], name: str, colour: str) -> list[Spec]:
        rings = (edge for space in spaces.values() if space.outline for edge in edges_of(space.outline))
        has_room = len(fitted.matched) + len(fitted.unlisted) <= _MOST_LABELS
        marks = placed(space.at for space in spaces.values()) | {
            "mode": "markers+text" if has_room else "markers",
            "marker": {"color": colour, "size": [1 if space.outline else 8 for space in spaces.values()]},
            "text": [escape(shorten(id, 12)) for id in spaces],
            "textposition": ["middle center" if space.outline else "top center" for space in spaces.values()],
            "textfont": {"size": 10, "color": colours.ink},
            "hovertext": [_tip(id, space, fitted, unit) for id, space in spaces.items()],
            "hoverinfo": "skip" if clickable else "text",
            "showlegend": False,
        }
        red, green, blue = bytes.fromhex(colour[1:])
        fill = {"fill": "toself", "fillcolor": f"rgba({red},{green},{blue},0.18)"}
        return [drawn(rings, colour, name=f"{name} ({len(spaces):,})", **fill), marks] if spaces else []

    traces = [drawn(view.backdrop, colours.muted, opacity=0.5, showlegend=False)]
    at = {id: space.at for id, space in fitted.matched.items()}
    if pairs := [(at[a], at[b]) for a in at for b in neighbours.get(a, ()) if a < b and b in at]:
        traces.append(drawn(pairs, colours.found, opacity=0.6, name=f"Adjacent ({len(pairs):,})"))
    traces += rooms({space.number: space for space in fitted.unlisted}, "Not in the list", colours.usage[-1])
    traces += rooms(fitted.matched, "In the room list", colours.accent)
    if clickable:
        targets = _targets(view.bounds)
        unseen = {"mode": "markers", "marker": {"color": "rgba(0,0,0,0)"}, "hoverinfo": "none"}
        data = {"customdata": [[f"{x} {y}"] for x, y in targets], "showlegend": False}
        traces.append(placed(targets) | unseen | data | undimmed())
    picture = view.picture and {
        "source": f"data:image/png;base64,{base64.b64encode(view.picture.png).decode()}",
        "xref": "x", "yref": "y", "x": 0, "y": height, "sizex": width, "sizey": height,
        "sizing": "stretch", "layer": "below", "opacity": 0.7,
    }  # fmt: skip
    ruler: Spec = {"showgrid": False, "fixedrange": False, "ticksuffix": " m", "constrain": "domain"}
    ruler["showticklabels"] = fitted.scale.basis is not Basis.GUESS
    return figure(
        traces,
        colours,
        min(max(_WIDTH * height / width + 30, 260), 640),
        xaxis=axis(colours, range=[0, width], **ruler),
        yaxis=axis(colours, range=[0, height], scaleanchor="x", constraintoward="top", **ruler),
        images=[picture] if picture else [],
        dragmode="pan",
    )


def clicked_point(datum: str) -> Point:
    x, y = map(float, datum.split())
    return x, y


def _targets(bounds: tuple[float, float, float, float]) -> list[Point]:
    left, bottom, right, top = bounds
    across = min(max(round((_TARGETS * (right - left) / (top - bottom)) ** 0.5), 1), _TARGETS)
    up = _TARGETS // across
    xs = [float(f"{left + (right - left) * (i + 0.5) / across:.10g}") for i in range(across)]
    return [(x, float(f"{bottom + (top - bottom) * (j + 0.5) / up:.10g}")) for x in xs for j in range(up)]


def _tip(id: str, space: Space, fitted: FittedView, unit: Unit) -> str:
    is_measured = space.size and fitted.scale.basis is not Basis.GUESS
    lines = (
        space.name,
        f"Drawn as {space.number}" if space.number != id else "",
        f"{unit.show(space.size * fitted.scale.metres**2)} as drawn" if is_measured else "",
    )
    return tooltip(id, filter(None, lines))
