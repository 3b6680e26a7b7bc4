"""A colour for each group, the same in every chart of a problem."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import cycle

from osa.charts.style import WHITE, Spec, escape, key, shades, shorten
from osa.model import Entity
from osa.model.order import natural
from osa.planning.problem import Problem

NO_GROUP = "No team"
_GREY = "#b9bfc7"
# Paul Tol's colour-blind-safe "light" scheme, then more of its weight: black text reads on all of them.
_COLOURS = (
    "#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#b497e0",
    "#d9a441", "#a8e0b8", "#de7fb4", "#c9a68a", "#3fb6d3", "#aaaa00", "#ffc9a0", "#d7cdf7",
)  # fmt: skip
_TINTS = tuple(shades((colour, WHITE), [0.55])[0][0] for colour in _COLOURS)
_MOST_IN_LEGEND = 24


def group_of(entity: Entity) -> str:
    """A row that is a whole team is a group of its own, unless it is in one."""
    return entity.group or (entity.label if entity.people > 1 else "")


def group_colours(problem: Problem) -> dict[str, str]:
    """In name order. Colours repeat where there are more groups than the eye can tell apart."""
    names = sorted(set(map(group_of, problem.entities)) - {""}, key=lambda g: (natural(g), g))
    return dict(zip(names, cycle(_COLOURS + _TINTS))) | {"": _GREY}


def area_by_group(entities: Iterable[Entity]) -> dict[str, float]:
    areas: dict[str, float] = defaultdict(float)
    for entity in entities:
        areas[group_of(entity)] += entity.size
    return areas


def group_label(group: str) -> str:
    return f"Group {group}" if group.isdigit() else group or NO_GROUP


def group_legend(colours: dict[str, str], shown: set[str]) -> list[Spec]:
    """Nothing where the legend would swamp the chart: hovering still names each group."""
    if len(shown) > _MOST_IN_LEGEND:
        return []
    return [key(escape(shorten(group_label(g), 22)), color=c) for g, c in colours.items() if g in shown]
