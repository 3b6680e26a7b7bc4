"""What giving up space saves, against the people that it moves."""

from collections.abc import Callable, Sequence

import plotly.graph_objects as go

from osa.analysis.spare_space import Closure, Savings, Scope, Verdict
from osa.charts.style import Spec, axis, escape, figure, palette, shorten, tooltip, undimmed
from osa.wording.words import counted


def plotted(savings: Savings) -> list[Closure]:
    """The lines that have a point: those that work, each set of floors once, the best choices first."""
    lines: dict[object, Closure] = {}
    for line in (*savings.choices, *savings.places):
        if line.verdict is Verdict.YES:
            lines.setdefault(line.floors, line)
    return list(lines.values())


def savings_plot(savings: Savings, dark: bool = False) -> go.Figure:
    """A clicked point's `customdata[0]` is its index in `plotted`."""
    colours, lines = palette(dark), plotted(savings)
    measure, saved = _measure(savings, lines)

    def price(line: Closure) -> float:
        return (line.moving or 0) if savings.has_today else sum(rule.times for rule in line.broken)

    def trace(name: str, chosen: Sequence[Closure], marker: Spec) -> Spec:
        return undimmed(colours.ink) | {
            "type": "scatter",
            "name": name,
            "mode": "markers",
            "x": [price(line) for line in chosen],
            "y": [saved(line) for line in chosen],
            "customdata": [[lines.index(line)] for line in chosen],
            "hovertext": [_hover(savings, line) for line in chosen],
            "hoverinfo": "text",
            "marker": marker,
            "cliponaxis": False,
        }

    best = [line for line in lines if line.scope in (Scope.CHOICE, Scope.NOTHING)]
    best.sort(key=lambda line: len(line.floors))
    front = trace("The best found for each number of floors", best, {"size": 13, "color": colours.accent}) | {
        "mode": "lines+markers+text",
        "line": {"color": colours.accent, "width": 1.5, "dash": "dot"},
        "text": [escape(_label(line)) for line in best],
        "textposition": "top center",
        "textfont": {"size": 12, "color": colours.ink},
    }
    hollow = {"size": 10, "symbol": "circle-open", "color": colours.muted, "line": {"width": 2}}
    others = trace("Other floors and buildings", [line for line in lines if line not in best], hollow)
    widest = max([*map(price, lines), 5])
    highest = max(map(saved, lines), default=0) or 1
    return figure(
        [others, front] if others["x"] else [front],
        colours,
        330,
        xaxis=axis(
            colours,
            "People who move" if savings.has_today else "Rules that break",
            range=(-0.06 * widest, 1.1 * widest),
            tickformat=",d",
            dtick=1 if widest < 10 else None,
        ),
        yaxis=axis(colours, measure, range=(-0.06 * highest, 1.16 * highest), tickformat=",~f"),
    )


def _measure(savings: Savings, lines: Sequence[Closure]) -> tuple[str, Callable[[Closure], float]]:
    """Money where every line has a cost, else area, else desks."""
    given_up = [line for line in lines if line.floors]
    if all(line.cost for line in given_up):
        return "Saved a year", lambda line: line.cost
    if all(line.area for line in given_up):
        return f"Area saved ({savings.area_unit})", lambda line: savings.area_unit.of(line.area)
    return "Desks given up", lambda line: line.desks


def _label(line: Closure) -> str:
    return counted(len(line.floors), "floor") if len(line.floors) > 1 else shorten(line.title, 24)


def _hover(savings: Savings, line: Closure) -> str:
    facts = [f"Saves {savings.saving(line)}"]
    if line.moving is not None:
        facts.append(f"People who move: {line.moving:,.0f}")
    return tooltip(line.title, [*facts, f"Rules that break: {line.rules}"])
