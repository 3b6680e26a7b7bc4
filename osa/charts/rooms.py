"""The room usage heatmap.

Tiles are bars: unlike a `go.Heatmap` they answer clicks, and unlike markers they stretch with the page.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any, Literal

import numpy as np
import plotly.graph_objects as go

from osa.charts.captions import Captions
from osa.charts.groups import area_by_group, group_colours, group_legend
from osa.charts.order import floor_title, floors_in_order
from osa.charts.style import (
    BLACK,
    CLEAR,
    Palette,
    Spec,
    axis,
    escape,
    figure,
    key,
    palette,
    shades,
    shorten,
    undimmed,
)
from osa.charts.tiles import Band, Grid, Tile, bottom, choose_grid, lay_out
from osa.domain.model import Floor, Plan
from osa.domain.problem import Problem
from osa.domain.scorer import Score

_REACH = 0.5
"""The scale runs this far to either side of exactly full."""
_SCALE_HEIGHT = 40


def heatmap(
    problem: Problem,
    plan: Plan,
    score: Score,
    *,
    dark: bool = False,
    colour_by: Literal["usage", "group"] = "usage",
    find: str | None = None,
    opened: str | None = None,
    floors: Collection[Floor] | None = None,
) -> go.Figure:
    """A band of room tiles for each floor. A clicked tile's `customdata[0]` is its room's id.

    The plan may be partial. `find` is the id of an entity whose room is pointed out, and `opened`
    that of a room to outline.

    Above `MOST_LABELLED_ROOMS` the picture is an overview: every room can still be hovered and
    clicked, but has no label and ignores `x` and `y`. A page should then offer a choice of building
    or floors, and pass it as `floors` to get the full picture of those.
    """
    shown = {f: problem.floors[f] for f in floors_in_order(problem) if floors is None or f in floors}
    colours, grid = palette(dark), choose_grid(shown)
    by_usage = colour_by == "usage"
    bands = lay_out(shown, grid, top=(_SCALE_HEIGHT if by_usage else 0) + (0 if grid.lines else 10))
    tiles = [tile for band in bands for tile in band.tiles]
    painter = _Painter(problem, score, Captions(problem, plan, score), colours, grid, tiles)
    found = [tile for tile in tiles if find is not None and tile.room.id == plan.get(find)]
    traces = [
        *(painter.usage() if by_usage else painter.groups()),
        *painter.vacant(),
        *painter.marks(),
        *painter.found(found or [tile for tile in tiles if tile.room.id == opened]),
    ]
    depth = bottom(tiles) + 4
    if grid.lines:
        traces.append(painter.headings(bands))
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
        left=max((20 + 6.5 * len(name) for name in side), default=2),
        xaxis={"range": [-0.004, 1.004], "visible": False, "fixedrange": True},
        yaxis=axis(
            colours, range=[depth, 0], showgrid=False, visible=bool(side), ticklabelstandoff=4, **ticks
        ),
        shapes=[_plate(band, colours) for band in bands if band.by_position],
        annotations=[_pointer(tile, problem.entity[find].label, colours) for tile in found if find],
    )


@dataclass(frozen=True)
class _Painter:
    """The layers of the heatmap, each as Plotly traces."""

    problem: Problem
    score: Score
    captions: Captions
    colours: Palette
    grid: Grid
    tiles: Sequence[Tile]

    @cached_property
    def occupied(self) -> list[Tile]:
        return [tile for tile in self.tiles if tile.room.available and self.score.occupants[tile.room.id]]

    def usage(self) -> Iterator[Spec]:
        low, high = 1 - _REACH, 1 + _REACH
        positions = [(self.captions.share(tile.room) - low) / (high - low) for tile in self.occupied]
        fills, inks = shades(self.colours.usage, positions)
        for ink in sorted(set(inks)):  # a trace keeps only one text colour through a click
            picks = [each == ink for each in inks]
            tiles = list(compress(self.occupied, picks))
            yield self._rooms("In use", tiles, ink, color=list(compress(fills, picks)))
        scale = {"colorscale": self.colours.usage, "cmin": low, "cmax": high}
        bar = {
            "orientation": "h", "x": 0, "xanchor": "left", "y": 1, "yanchor": "top",
            "xpad": 20, "ypad": 4,
            "lenmode": "pixels", "len": 340, "thickness": 10, "outlinewidth": 0,
            "tickvals": [low, 1 - _REACH / 2, 1, 1 + _REACH / 2, high],
            "ticktext": [f"≤{low:.0%}", "underused", "100%", "overused", f"≥{high:.0%}"],
            "tickfont": {"size": 12, "color": self.colours.muted}, "tickangle": 0,
        }  # fmt: skip
        yield key("Scale", color=[1], colorbar=bar, showscale=True, **scale) | {"showlegend": False}

    def groups(self) -> Iterator[Spec]:
        """A shared room is split between its groups, by the area that each needs."""
        colour = group_colours(self.problem)
        stripes: dict[str, list[Tile]] = defaultdict(list)
        shown: set[str] = set()
        for tile in map(self._inset, self.occupied):
            areas = area_by_group(self.problem.entity[e] for e in self.score.occupants[tile.room.id])
            left, total = tile.left, sum(areas.values())
            for group, area in sorted(areas.items()):
                width = tile.width * (area / total if total else 1 / len(areas))
                stripes[colour[group]].append(tile._replace(left=left, width=width))
                left += width
            shown.update(areas)
        yield from (_bars(parts, color=fill) for fill, parts in stripes.items())
        yield self._rooms("In use", self.occupied, BLACK, color=CLEAR)
        yield from group_legend(colour, shown)

    def vacant(self) -> Iterator[Spec]:
        """Empty rooms are hollow and closed ones hatched, so that neither rests on colour."""
        muted = self.colours.muted
        empty = [t for t in self.tiles if t.room.available and not self.score.occupants[t.room.id]]
        closed = [t for t in self.tiles if not t.room.available]
        hatch = {"shape": "/", "size": 6, "solidity": 0.3, "fgcolor": muted, "fgopacity": 0.35}
        for name, tiles, ink, marker in (
            ("Empty", empty, muted, {"color": self.colours.paper, "line": {"color": muted, "width": 1}}),
            (
                "Closed",
                closed,
                self.colours.ink,
                {"color": self.colours.rule, "pattern": hatch | {"fillmode": "overlay"}},
            ),
        ):
            if tiles:
                yield self._rooms(name, tiles, ink, **marker) | {"showlegend": True}

    def marks(self) -> Iterator[Spec]:
        """A badge on the corner of each room in a violated constraint."""
        broken = self.captions.violations
        marked = [self._inset(tile) for tile in self.tiles if tile.room.id in broken]
        across, down, size = (0.9, 0.1, 10) if self.grid.lines else (0.5, 0.5, 5)
        for name, hard, symbol, colour, extra in (
            ("Violation", False, "diamond", self.colours.ink, 0),
            ("Hard violation", True, "x", self.colours.alarm, 3),
        ):
            # Hard violations come first in a score.
            if tiles := [tile for tile in marked if broken[tile.room.id][0].hard == hard]:
                rim = {"color": self.colours.paper, "width": 1.5 if self.grid.lines else 0.5}
                yield key(name, symbol=symbol, size=size + extra, color=colour, line=rim) | undimmed() | {
                    "x": np.array([tile.left + across * tile.width for tile in tiles]),
                    "y": np.array([tile.top + down * tile.height for tile in tiles]),
                    "hoverinfo": "skip",
                    "cliponaxis": False,
                }  # fmt: skip

    def found(self, tiles: Sequence[Tile]) -> Iterator[Spec]:
        if tiles:
            yield _bars(tiles, color=CLEAR, line={"color": self.colours.found, "width": 3}) | {
                "name": "Found"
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
        """Tiles that can be read, hovered and clicked."""
        rooms = [tile.room for tile in tiles]
        trace = _bars([self._inset(tile) for tile in tiles], **marker) | {
            "name": name,
            "customdata": np.array([room.id for room in rooms], dtype=object).reshape(-1, 1),
            "hovertext": np.array([self.captions.hover(room) for room in rooms], dtype=object),
            "hoverinfo": "text",
        }
        if not self.grid.lines:
            return trace
        return trace | {
            "text": [self.captions.label(room, self.grid) for room in rooms],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"size": self.grid.font_size, "color": ink},
            **undimmed(ink),
        }

    def _inset(self, tile: Tile) -> Tile:
        """The tile less the gap around it."""
        across = min(0.002, tile.width / 16)
        down = min(1.75, tile.height / 16)
        return Tile(
            tile.room, tile.left + across, tile.top + down, tile.width - 2 * across, tile.height - 2 * down
        )


def _bars(tiles: Sequence[Tile], **marker: Any) -> Spec:
    left, top, width, height = np.array([tile[1:] for tile in tiles], dtype=float).reshape(-1, 4).T
    return undimmed() | {
        "type": "bar",
        "orientation": "h",
        "base": left.round(5).tolist(),
        "x": width,
        "y": top + height / 2,
        "width": height,
        "marker": {"line": {"width": 0}, "cornerradius": "8%"} | marker,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _plate(band: Band, colours: Palette) -> Spec:
    """A ground under rooms placed by position, so that a corridor does not read as a gap between floors."""
    return {
        "type": "rect", "layer": "below", "x0": -0.003, "x1": 1.003,
        "y0": band.top - 2, "y1": bottom(band.tiles) + 2,
        "fillcolor": colours.rule, "opacity": 0.45, "line": {"width": 0},
    }  # fmt: skip


def _pointer(tile: Tile, name: str, colours: Palette) -> Spec:
    middle = tile.left + tile.width / 2
    return {
        "x": middle, "y": tile.top, "ax": 0, "ay": -14, "yanchor": "bottom",
        "xanchor": "left" if middle < 0.2 else "right" if middle > 0.8 else "center",
        "text": f"<b>{escape(shorten(name, 30))}</b>",
        "font": {"color": colours.paper, "size": 13},
        "bgcolor": colours.found, "borderpad": 3,
        "arrowcolor": colours.found, "arrowwidth": 2, "arrowhead": 0,
    }  # fmt: skip
