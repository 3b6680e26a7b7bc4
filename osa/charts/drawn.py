"""The heatmap on a floor's own drawing."""

from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import plotly.graph_objects as go

from osa.charts import layers
from osa.charts.captions import Captions
from osa.charts.footprints import Footprint, Layout, Shape, lay_out, open_path, path
from osa.charts.groups import group_colours, team_legend
from osa.charts.layers import SCALE_HEIGHT, Look
from osa.charts.style import BLACK, CLEAR, Spec, figure, key
from osa.charts.tiles import Tile, room_label
from osa.model import Plan
from osa.model.drawing import FloorPlan, Picture
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.shapes import Related

_TALLEST, _LOWEST = 500, 160
_LEGEND_HEIGHT, _BUTTONS_WIDTH = 40, 30
_FONT_SIZE, _LETTER, _LINE = 12, 6.5, 13
"""In pixels. Plotly shrinks a label that is too large for its room, and lets it grow on zooming in."""


def draw(problem: Problem, plan: Plan, score: Score, drawing: FloorPlan, look: Look) -> go.Figure:
    layout = lay_out(problem.floors[drawing.floor], drawing)
    extent, colours = layout.extent, look.colours
    scale_height = SCALE_HEIGHT if look.by_usage else 0
    tallest = look.height - scale_height - _LEGEND_HEIGHT if look.height else _TALLEST
    margin = 0.015 * max(extent.width, extent.height)
    across, down = extent.width + 2 * margin, extent.height + 2 * margin
    height = max(_LOWEST, min(tallest, look.width * down / across))
    pixels_a_metre = min(look.width / across, height / down)
    painter = _Painter(Captions(problem, plan, score, look.day), look, layout, drawing, pixels_a_metre)

    names = layers.found_rooms(problem, plan, look)
    found = [painter.by_room[room] for room in names if room in painter.by_room]
    notes = [
        layers.pointer(
            each.label,
            names[each.room.id],
            colours,
            (extent.left, extent.right),
            headroom=(each.label.top - extent.top) * pixels_a_metre,
        )
        for each in found
        if names[each.room.id]
    ]
    if layout.undrawn_top is not None:
        where = {"x": extent.left, "y": layout.undrawn_top, "xanchor": "left", "yanchor": "bottom"}
        font = {"color": colours.muted}
        notes.append(where | {"text": "Not on the drawing", "showarrow": False, "font": font})
    return figure(
        list(painter.traces()),
        colours,
        height + scale_height + 4,
        across=look.width - _BUTTONS_WIDTH,
        xaxis={"range": [extent.left - margin, extent.right + margin], "visible": False},
        yaxis={
            "range": [extent.bottom + margin, extent.top - margin],
            "domain": [0, height / (height + scale_height)],
            "scaleanchor": "x",
            "visible": False,
        },
        right=_BUTTONS_WIDTH,
        dragmode="pan",
        modebar={"orientation": "v", "bgcolor": CLEAR, "color": colours.muted, "activecolor": colours.ink},
        meta={"view": " ".join(f"{edge:.2f}" for edge in (*extent, len(layout.footprints)))},  # see frame.js
        shapes=[*painter.shapes(), *_outline((each.shape for each in found), colours.found, 3.5)],
        images=[_image(drawing.picture, look.dark)] if drawing.picture else [],
        annotations=notes,
    )


@dataclass(frozen=True)
class _Painter:
    """Rooms are painted as a shape for each colour: a trace for each room would take seconds."""

    captions: Captions
    look: Look
    layout: Layout
    drawing: FloorPlan
    pixels_a_metre: float

    @cached_property
    def by_room(self) -> Mapping[str, Footprint]:
        return {each.room.id: each for each in self.layout.footprints}

    @cached_property
    def states(self) -> Mapping[str, list[Footprint]]:
        states: dict[str, list[Footprint]] = {"In use": [], "Empty": [], "Unavailable": []}
        for each in self.layout.footprints:
            used = "In use" if self.captions.inside(each.room) else "Empty"
            states["Unavailable" if self.captions.is_unavailable(each.room) else used].append(each)
        return states

    @cached_property
    def troubled(self) -> list[Footprint]:
        return [each for each in self.layout.footprints if layers.in_trouble(self.captions, each.room)]

    @cached_property
    def shades(self) -> tuple[list[str], list[str]]:
        return layers.usage_shades(self.captions, [f.room for f in self.states["In use"]], self.look.colours)

    def shapes(self) -> Iterator[Spec]:
        colours = self.look.colours
        if backdrop := open_path(self.drawing.backdrop):
            yield _shape(backdrop, CLEAR, colours.muted, 0.6) | {"opacity": 0.45}
        # A picture's own lines and numbers show through the rooms that are outlined on it.
        opacity = {"opacity": 0.8 if self.drawing.picture and self.drawing.outlines else 1}
        for fill, shapes in self._fills().items():
            yield _shape(path(shapes), fill, fill, 0) | opacity
        closed = self.states["Unavailable"]
        yield from _outline((each.shape for each in closed), colours.rule, 1)
        yield from _outline(
            (f.shape for f in (*self.states["Empty"], *self.states["In use"])), colours.muted, 1
        )
        yield from _outline((each.shape for each in self.troubled), colours.alarm, 2.5)

    def traces(self) -> Iterator[Spec]:
        colours, captions, footprints = self.look.colours, self.captions, self.layout.footprints
        if cover := [box for each in footprints for box in each.cover]:
            yield layers.clickable(captions, cover)
        for ink, tiles in self._inks().items():
            labels = [self._label(tile) for tile in tiles]
            yield layers.clickable(captions, tiles) | layers.labelled(labels, ink, _FONT_SIZE)
        if self.look.by_usage:
            yield layers.usage_scale(colours)
        else:
            shown = {group for each in self.states["In use"] for group, _ in captions.groups(each.room)}
            yield from team_legend(captions.problem, shown)
        for name, present, fill, edge, width in (
            ("Empty", self.states["Empty"], colours.paper, colours.muted, 1),
            ("Unavailable", self.states["Unavailable"], colours.faint, colours.rule, 1),
            ("Over-full", self.troubled, CLEAR, colours.alarm, 2),
        ):
            if present:
                yield key(name, color=fill, line={"color": edge, "width": width})
        if self.look.adjacency:
            yield from self._links("Adjacent", self._adjacent_pairs(), color=colours.found, width=2)
        yield from self._links(
            "Broken between two rooms", self._broken_pairs(), color=colours.ink, dash="dot"
        )
        yield from layers.badges(
            captions, [f.label for f in footprints], colours, small=len(footprints) > 150
        )

    def _fills(self) -> Mapping[str, list[Shape]]:
        colours, in_use = self.look.colours, self.states["In use"]
        fills: dict[str, list[Shape]] = defaultdict(list)
        for state, fill in (("Unavailable", colours.faint), ("Empty", colours.paper)):
            for each in self.states[state]:
                fills[fill].append(each.shape)
        if self.look.by_usage:
            for each, fill in zip(in_use, self.shades[0], strict=True):
                fills[fill].append(each.shape)
            return fills
        colour = group_colours(self.captions.problem)
        for each in in_use:
            groups, shares = zip(*self.captions.groups(each.room), strict=True)
            for group, stripe in zip(groups, each.stripes(shares), strict=True):
                fills[colour[group]].append(stripe)
        return {fill: shapes for fill, shapes in fills.items() if any(shape.area for shape in shapes)}

    def _inks(self) -> Mapping[str, list[Tile]]:
        inks: dict[str, list[Tile]] = defaultdict(list)
        for each, ink in zip(self.states["In use"], self.shades[1], strict=True):
            inks[ink if self.look.by_usage else BLACK].append(each.label)
        for each in (*self.states["Empty"], *self.states["Unavailable"]):
            inks[self.look.colours.muted].append(each.label)
        return inks

    def _label(self, box: Tile) -> str:
        width, height = box.width * self.pixels_a_metre, box.height * self.pixels_a_metre
        letters, name = int(width / _LETTER), min(len(room_label(box.room)), 14)
        is_brief = self.look.adjacency or letters < max(5, name - 1)
        lines = 1 if is_brief else min(int(height / _LINE), 2 if letters < 8 else 3)
        return self.captions.label(box.room, max(lines, 1), max(letters, name))

    def _adjacent_pairs(self) -> list[tuple[str, str]]:
        """Those of the opened room, or else all between open rooms: a corridor is next to everything."""
        problem, opened = self.captions.problem, self.look.opened
        pairs = sorted(pair for pair in problem.adjacent_pairs if pair[0] < pair[1])
        if opened in self.by_room:
            return [pair for pair in pairs if opened in pair]
        return [pair for pair in pairs if all(problem.room[id].available for id in pair)]

    def _broken_pairs(self) -> list[tuple[str, str]]:
        problem, plan = self.captions.problem, self.captions.plan
        shapes = (problem.shape(violation.constraint) for violation in self.captions.marked)
        return [(plan[shape.entity], plan[shape.other]) for shape in shapes if isinstance(shape, Related)]

    def _links(self, name: str, pairs: Sequence[tuple[str, str]], **line: object) -> Iterator[Spec]:
        """A line between the two rooms of each pair that is on this floor. It stops short of their labels."""
        points: list[tuple[float | None, float | None]] = []
        for first, second in pairs:
            if first != second and first in self.by_room and second in self.by_room:
                (x, y), (to_x, to_y) = self.by_room[first].middle, self.by_room[second].middle
                points += [(x + (to_x - x) * part, y + (to_y - y) * part) for part in (0.2, 0.8)]
                points.append((None, None))
        if points:
            xs, ys = zip(*points, strict=True)
            style = {"mode": "lines", "line": {"width": 1.5} | line, "hoverinfo": "skip"}
            yield {"type": "scatter", "name": name, "x": xs, "y": ys} | style


def _shape(svg: str, fill: str, edge: str, width: float) -> Spec:
    line = {"color": edge, "width": width}
    # "Below" would be under the picture too.
    return {"type": "path", "layer": "between", "path": svg, "fillcolor": fill, "line": line}


def _outline(shapes: Iterable[Shape], colour: str, width: float) -> Iterator[Spec]:
    if shapes := list(shapes):
        yield _shape(path(shapes), CLEAR, colour, width)


def _image(picture: Picture, dark: bool) -> Spec:
    return {
        "source": f"data:image/png;base64,{b64encode(picture.png).decode()}",
        "xref": "x", "x": picture.left, "sizex": picture.right - picture.left,
        "yref": "y", "y": -picture.top, "sizey": picture.top - picture.bottom,
        "sizing": "stretch", "layer": "below", "opacity": 0.45 if dark else 0.7,
    }  # fmt: skip
