"""The heatmap as tiles: a band for each floor, and a tile for each room."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import plotly.graph_objects as go

from osa.charts import layers
from osa.charts.captions import Captions
from osa.charts.groups import group_colours, team_legend
from osa.charts.layers import SCALE_HEIGHT, Look
from osa.charts.order import floor_title, floors_in_order
from osa.charts.style import BLACK, Palette, Spec, axis, escape, figure, undimmed
from osa.charts.tiles import Band, Grid, Tile, bottom, choose_grid, lay_out
from osa.model import Floor, Plan
from osa.planning.problem import Problem
from osa.planning.scorer import Score

_CORNER = "8%"
_KEYS_HEIGHT = 80
"""About what the legend and the scale take together."""


def heatmap(
    problem: Problem, plan: Plan, score: Score, *, floors: Collection[Floor] | None = None, **options: Any
) -> go.Figure:
    """The options are those of `Look`. The plan may be partial.

    Above `MOST_LABELLED_ROOMS` the picture is an overview: every room can still be hovered and
    clicked, but has no label and ignores `x` and `y`. A page should then offer a choice of building
    or floors, and pass it as `floors` to get the full picture of those.
    """
    look = Look(**options)
    shown = {f: problem.floors[f] for f in floors_in_order(problem) if floors is None or f in floors}
    colours, grid = look.colours, choose_grid(shown, look.width, look.height and look.height - _KEYS_HEIGHT)
    scale_height = SCALE_HEIGHT if look.by_usage else 0
    bands = lay_out(shown, grid, top=scale_height + (0 if grid.lines else 10))
    tiles = [tile for band in bands for tile in band.tiles]
    painter = _Painter(Captions(problem, plan, score, look.day), colours, grid, list(map(_inset, tiles)))
    names = layers.found_rooms(problem, plan, look)
    found = [tile for tile in tiles if tile.room.id in names]
    traces = [
        *(painter.usage() if look.by_usage else painter.groups()),
        *painter.vacant(),
        *painter.trouble(),
        *layers.badges(painter.captions, painter.tiles, colours, small=grid.lines < 2),
    ]
    if found:
        outline = layers.bars(found, cornerradius=_CORNER, line={"color": colours.found, "width": 3})
        traces.append(outline | {"name": "Found"})
    if grid.lines:
        traces.append(painter.headings(bands))
    pointers = [
        layers.pointer(tile, names[tile.room.id], colours, headroom=tile.top - scale_height)
        for tile in found
        if names[tile.room.id]
    ]
    hanging = (each["y"] + layers.POINTER_HEIGHT for each in pointers if each["ay"] > 0)
    depth = max([bottom(tiles), *hanging]) + 4
    # An overview has no room for headings, so it names its floors down the side.
    side = [] if grid.lines else [floor_title(band.floor, 18) for band in bands]
    ticks: Spec = {
        "tickvals": [band.top + grid.row_height / 2 for band in bands],
        "ticktext": [*map(escape, side)],
    }
    return figure(
        traces,
        colours,
        depth + 4,
        across=look.width,
        left=max((20 + 6.5 * len(name) for name in side), default=2),
        xaxis={"range": [-0.004, 1.004], "visible": False, "fixedrange": True},
        yaxis=axis(
            colours, range=[depth, 0], showgrid=False, visible=bool(side), ticklabelstandoff=4, **ticks
        ),
        shapes=[_plate(band, colours) for band in bands if band.by_position],
        annotations=pointers,
    )


@dataclass(frozen=True)
class _Painter:
    """The layers of the heatmap, each as Plotly traces."""

    captions: Captions
    colours: Palette
    grid: Grid
    tiles: Sequence[Tile]

    @cached_property
    def occupied(self) -> list[Tile]:
        return [tile for tile in self.tiles if tile.room.available and self.captions.inside(tile.room)]

    def usage(self) -> Iterator[Spec]:
        fills, inks = layers.usage_shades(self.captions, [t.room for t in self.occupied], self.colours)
        for ink in sorted(set(inks)):
            picks = [each == ink for each in inks]
            tiles = list(compress(self.occupied, picks))
            yield self._rooms("In use", tiles, ink, color=list(compress(fills, picks)))
        yield layers.usage_scale(self.colours)

    def groups(self) -> Iterator[Spec]:
        """A shared room is split between its groups, by the area that each needs."""
        colour = group_colours(self.captions.problem)
        stripes: dict[str, list[Tile]] = defaultdict(list)
        shown: set[str] = set()
        for tile in self.occupied:
            left = tile.left
            for group, share in self.captions.groups(tile.room):
                stripes[colour[group]].append(tile._replace(left=left, width=tile.width * share))
                left += tile.width * share
                shown.add(group)
        yield from (layers.bars(parts, color=fill, cornerradius=3) for fill, parts in stripes.items())
        yield self._rooms("In use", self.occupied, BLACK)
        yield from team_legend(self.captions.problem, shown)

    def vacant(self) -> Iterator[Spec]:
        """Empty rooms are hollow. Unavailable ones have no edge, and recede."""
        colours = self.colours
        closed = [t for t in self.tiles if self.captions.is_unavailable(t.room)]
        empty = [
            t
            for t in self.tiles
            if not (self.captions.is_unavailable(t.room) or self.captions.inside(t.room))
        ]
        hollow: Spec = {"color": colours.paper, "line": {"color": colours.muted, "width": 1}}
        for name, tiles, marker in (
            ("Empty", empty, hollow),
            ("Unavailable", closed, {"color": colours.faint}),
        ):
            if tiles:
                yield self._rooms(name, tiles, colours.muted, **marker) | {"showlegend": True}

    def trouble(self) -> Iterator[Spec]:
        if tiles := [tile for tile in self.tiles if layers.in_trouble(self.captions, tile.room)]:
            line = {"color": self.colours.alarm, "width": 2.5 if self.grid.lines else 1}
            yield layers.bars(tiles, cornerradius=_CORNER, line=line) | {
                "name": "Over-full",
                "showlegend": True,
            }

    def headings(self, bands: Sequence[Band]) -> Spec:
        return {
            "type": "scatter",
            "mode": "text",
            "x": [0] * len(bands),
            "y": [band.top - 12 for band in bands],
            "text": [
                f"<b>{escape(floor_title(band.floor))}</b>&nbsp;&nbsp;"
                f'<span style="color:{self.colours.muted}">{self.captions.floor_summary(band.floor)}</span>'
                for band in bands
            ],
            "textposition": "middle right",
            "textfont": {"size": 13, "color": self.colours.ink},
            **undimmed(self.colours.ink),
            "hoverinfo": "skip",
            "showlegend": False,
        }

    def _rooms(self, name: str, tiles: Sequence[Tile], ink: str, **marker: Any) -> Spec:
        trace = layers.clickable(self.captions, tiles, cornerradius=_CORNER, **marker) | {"name": name}
        if not (lines := self.grid.lines):
            return trace
        labels = [self.captions.label(tile.room, lines, self.grid.letters) for tile in tiles]
        return trace | layers.labelled(labels, ink, self.grid.font_size)


def _inset(tile: Tile) -> Tile:
    """The tile less the gap around it."""
    across = min(0.002, tile.width / 16)
    down = min(1.75, tile.height / 16)
    return Tile(
        tile.room, tile.left + across, tile.top + down, tile.width - 2 * across, tile.height - 2 * down
    )


def _plate(band: Band, colours: Palette) -> Spec:
    """A ground under rooms placed by position, so that a corridor does not read as a gap between floors."""
    return {
        "type": "rect", "layer": "below", "x0": -0.003, "x1": 1.003,
        "y0": band.top - 2, "y1": bottom(band.tiles) + 2,
        "fillcolor": colours.rule, "opacity": 0.45, "line": {"width": 0},
    }  # fmt: skip
