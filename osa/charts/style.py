"""What all charts share: colours, the frame, and safe text."""

import html
import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import plotly.graph_objects as go

Spec: TypeAlias = dict[str, Any]
"""A trace or a part of a layout, as Plotly takes it."""

FONT = '"Source Sans", system-ui, "Segoe UI", Helvetica, Arial, sans-serif'
CLEAR = "rgba(0,0,0,0)"
BLACK, WHITE = "#14181f", "#ffffff"


@dataclass(frozen=True)
class Palette:
    paper: str
    ink: str
    muted: str
    rule: str
    faint: str
    accent: str
    alarm: str
    found: str
    usage: tuple[str, str, str, str, str]
    """From half empty, through exactly full, to overused. Blue against orange is colour-blind-safe."""


LIGHT = Palette(
    paper=WHITE, ink="#1c2430", muted="#5d6877", rule="#dde2e8", faint="#f3f5f7",
    accent="#0f6b78", alarm="#b3261e", found="#8a2be2",
    usage=("#2a6aad", "#8fbfe0", "#efe9d6", "#f4a259", "#bd4117"),
)  # fmt: skip
DARK = Palette(
    paper="#11161d", ink="#e6eaf0", muted="#9aa6b5", rule="#2c3541", faint="#181e27",
    accent="#4fb8c6", alarm="#ff8a80", found="#d9a6ff",
    usage=("#8ccbff", "#3a78b0", "#4b4f55", "#b5682b", "#ffab66"),
)  # fmt: skip


def palette(dark: bool) -> Palette:
    return DARK if dark else LIGHT


def shades(scale: Sequence[str], positions: Sequence[float]) -> tuple[list[str], list[str]]:
    """The colour at each position from 0 to 1 on a scale, and the ink that reads best on it."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in scale])
    mixed = np.column_stack([np.interp(positions, np.linspace(0, 1, len(scale)), rgb) for rgb in stops.T])
    luminance = (mixed / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722]
    fills = [f"#{bytes(rgb).hex()}" for rgb in mixed.round().astype(int).tolist()]
    return fills, [BLACK if light > 0.2 else WHITE for light in luminance]


def escape(text: str) -> str:
    """Plotly renders some HTML. It does not decode quotes, so those stay as they are."""
    return html.escape(text, quote=False)


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def tooltip(title: str, lines: Iterable[str]) -> str:
    """A bold title over plain lines, wrapped because Plotly never wraps."""
    width = 56
    wrapped = (
        part for line in lines for part in (textwrap.wrap(line, width) if len(line) > width else [line])
    )
    return "<br>".join((f"<b>{escape(shorten(title, width))}</b>", *map(escape, wrapped)))


def key(name: str, **marker: Any) -> Spec:
    """An entry in the legend that draws nothing else."""
    marker = {"symbol": "square", "size": 13} | marker
    return {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name, "marker": marker}


def undimmed(ink: str = BLACK) -> Spec:
    """After a click Plotly fades everything else, which would falsify colours that carry a meaning."""
    unchanged = {"marker": {"opacity": 1}, "textfont": {"color": ink}}
    return {"selected": unchanged, "unselected": unchanged}  # bars given only one of them ignore clicks


def axis(colours: Palette, title: str = "", **more: Any) -> Spec:
    return {
        "title": {"text": title, "font": {"size": 12, "color": colours.muted}, "standoff": 8},
        "tickfont": {"size": 12, "color": colours.muted},
        "gridcolor": colours.rule,
        "showgrid": True,
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,
    } | more


def figure(
    traces: Sequence[Spec],
    colours: Palette,
    height: float,
    *,
    left: float = 2,
    right: float = 2,
    across: float = 550,
    **layout: Any,
) -> go.Figure:
    """A figure that takes the page's background and width, with its legend above the given height.

    Plotly widens a margin that is too small, but draws everything again to do so. Hence `across`, the
    width to expect, from which the legend's rows are foreseen.
    """
    entries = [45 + 6 * len(trace.get("name", "")) for trace in traces if trace.get("showlegend", True)]
    rows = 1 if sum(entries) <= across else math.ceil(len(entries) / max(1, across // max(entries)))
    top = 4 + (11 + 19 * rows if entries else 0)
    frame = {
        "template": "none",
        "height": round(top + height),
        "margin": {"l": round(left), "r": right, "t": top, "b": 4},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "font": {"family": FONT, "size": 12, "color": colours.ink},
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverlabel": {
            "align": "left",
            "bgcolor": colours.paper,
            "bordercolor": colours.muted,
            "font": {"family": FONT, "size": 13, "color": colours.ink},
        },
        "showlegend": True,
        "legend": {
            "orientation": "h", "x": 0, "y": 1, "yanchor": "bottom",
            "font": {"size": 12, "color": colours.ink},
            "itemclick": False, "itemdoubleclick": False,
        },
    }  # fmt: skip
    return go.Figure(traces, frame | layout)
