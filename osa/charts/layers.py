"""What tiles and floor plans share, so that a room looks and answers alike on both.

Whatever can be hovered or clicked is a bar: unlike a `go.Heatmap` or a filled outline it answers clicks,
and unlike a marker it stretches with the page.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from osa.charts.captions import Captions
from osa.charts.style import CLEAR, Palette, Spec, escape, key, palette, shades, shorten, undimmed
from osa.charts.tiles import NARROWEST_PAGE, Tile
from osa.model import Plan, Room
from osa.model.organisation import Branch
from osa.planning.problem import Problem
from osa.wording.parties import by_room, parties

SCALE_HEIGHT = 40
_REACH = 0.5
"""The scale runs this far to either side of exactly full."""
_JUST_OVER = 0.72
"""Where on the colours the least overuse starts, so that it is never taken for a good fit."""
_MOST_POINTERS = 6
_STALK, POINTER_HEIGHT = 14, 40
"""In pixels: a pointer's line, and that with its label."""


@dataclass(frozen=True, kw_only=True)
class Look:
    """How to draw the rooms."""

    dark: bool = False
    colour_by: Literal["usage", "group"] = "usage"
    day: str | None = None
    """None shows each room on its own busiest day."""
    find: str | Branch | None = None
    """An entity, or a split row, whose rooms are pointed out."""
    opened: str | None = None
    """A room to outline."""
    adjacency: bool = False
    """On a floor plan, join the rooms that count as adjacent."""
    width: int = NARROWEST_PAGE
    """About how many pixels there are. The figure stretches to whatever there is."""
    height: int | None = None
    """The pixels to keep within, where that can be done."""

    @property
    def colours(self) -> Palette:
        return palette(self.dark)

    @property
    def by_usage(self) -> bool:
        return self.colour_by == "usage"


def usage_shades(captions: Captions, rooms: Sequence[Room], colours: Palette) -> tuple[list[str], list[str]]:
    """Each room's fill, and the ink that reads on it."""

    def position(room: Room) -> float:
        load = captions.load(room)
        beyond = (load.share - 1) / _REACH
        return _JUST_OVER + (1 - _JUST_OVER) * beyond if load.is_over else (1 + beyond) / 2

    # In steps, since a floor plan draws a shape for each colour.
    return shades(colours.usage, [round(min(position(room), 1) * 40) / 40 for room in rooms])


def usage_scale(colours: Palette) -> Spec:
    low, high = 1 - _REACH, 1 + _REACH
    fills, _ = shades(colours.usage, [0, 0.25, 0.5, 0.5, _JUST_OVER, 1])
    stops = [list(stop) for stop in zip([0, 0.25, 0.49, 0.52, 0.52, 1], fills, strict=True)]
    bar = {
        "orientation": "h", "x": 0, "xanchor": "left", "y": 1, "yanchor": "top",
        "xpad": 20, "ypad": 4,
        "lenmode": "pixels", "len": 340, "thickness": 10, "outlinewidth": 0,
        "tickvals": [low, 1 - _REACH / 2, 1, 1 + _REACH / 2, high],
        "ticktext": [f"≤{low:.0%}", "underused", "100%", "over-full", f"≥{high:.0%}"],
        "tickfont": {"size": 12, "color": colours.muted}, "tickangle": 0,
    }  # fmt: skip
    scale = key("Scale", color=[1], colorbar=bar, showscale=True, colorscale=stops, cmin=low, cmax=high)
    return scale | {"showlegend": False}


def in_trouble(captions: Captions, room: Room) -> bool:
    """Over-full, or closed with someone in it."""
    return captions.load(room).is_over if room.available else bool(captions.inside(room))


def bars(tiles: Sequence[Tile], **marker: Any) -> Spec:
    left, top, width, height = np.array([tile[1:] for tile in tiles], dtype=float).reshape(-1, 4).T
    return undimmed() | {
        "type": "bar",
        "orientation": "h",
        "base": left.round(5).tolist(),
        "x": width,
        "y": top + height / 2,
        "width": height,
        "marker": {"line": {"width": 0}, "color": CLEAR} | marker,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def clickable(captions: Captions, tiles: Sequence[Tile], **marker: Any) -> Spec:
    """A clicked tile's `customdata[0]` is its room's id."""
    rooms = {tile.room.id: tile.room for tile in tiles}
    hovers = {id: captions.hover(room) for id, room in rooms.items()}
    return bars(tiles, **marker) | {
        "customdata": np.array([tile.room.id for tile in tiles], dtype=object).reshape(-1, 1),
        "hovertext": np.array([hovers[tile.room.id] for tile in tiles], dtype=object),
        "hoverinfo": "text",
    }


def labelled(labels: Sequence[str], ink: str, size: int) -> Spec:
    """To add to a trace of bars. A trace keeps only one text colour through a click."""
    return undimmed(ink) | {
        "text": list(labels),
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"size": size, "color": ink},
    }


def badges(captions: Captions, tiles: Sequence[Tile], colours: Palette, *, small: bool) -> Iterator[Spec]:
    """One on the corner of each room in a broken rule."""
    broken = captions.violations
    marked = [tile for tile in tiles if tile.room.id in broken]
    size, rim = (6, 0.5) if small else (10, 1.5)
    for name, hard, symbol, colour, extra in (
        ("Rule broken", False, "diamond", colours.ink, 0),
        ("Hard rule broken", True, "x", colours.alarm, 3),
    ):
        # Hard violations come first in a score.
        if picked := [tile for tile in marked if broken[tile.room.id][0].hard == hard]:
            line = {"color": colours.paper, "width": rim}
            yield key(name, symbol=symbol, size=size + extra, color=colour, line=line) | undimmed() | {
                "x": np.array([tile.left + 0.9 * tile.width for tile in picked]),
                "y": np.array([tile.top + 0.12 * tile.height for tile in picked]),
                "hoverinfo": "skip",
            }  # fmt: skip


def found_rooms(problem: Problem, plan: Plan, look: Look) -> dict[str, str]:
    """The rooms to outline, each with who is pointed out in it, if anyone."""
    if isinstance(look.find, Branch):
        rooms = Counter(plan[id] for id in look.find.members if id in plan).most_common()
        return {
            room: f"{count:,} here" if rank < _MOST_POINTERS else ""
            for rank, (room, count) in enumerate(rooms)
        }
    if look.find is not None:
        (party,) = parties(
            problem, problem.catalogue.entities.in_order(problem.catalogue.entities_named(look.find))
        )
        if found := {room: part.label for room, part in by_room(party, plan).items() if room is not None}:
            return {
                room: name if rank < _MOST_POINTERS else "" for rank, (room, name) in enumerate(found.items())
            }
    return {} if look.opened is None else {look.opened: ""}


def pointer(
    tile: Tile, name: str, colours: Palette, across: tuple[float, float] = (0, 1), *, headroom: float
) -> Spec:
    """Above the room, unless the `headroom`, in pixels from there to the legend or scale, is too little."""
    is_above = headroom >= POINTER_HEIGHT
    middle = tile.left + tile.width / 2
    along = (middle - across[0]) / (across[1] - across[0])
    return {
        "x": middle, "y": tile.top if is_above else tile.top + tile.height,
        "ax": 0, "ay": -_STALK if is_above else _STALK, "yanchor": "bottom" if is_above else "top",
        "xanchor": "left" if along < 0.2 else "right" if along > 0.8 else "center",
        "text": f"<b>{escape(shorten(name, 30))}</b>",
        "font": {"color": colours.paper, "size": 13},
        "bgcolor": colours.found, "borderpad": 3,
        "arrowcolor": colours.found, "arrowwidth": 2, "arrowhead": 0,
    }  # fmt: skip
