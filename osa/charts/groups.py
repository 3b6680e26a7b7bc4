"""A colour for each group, the same in every chart of a problem."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import cycle, groupby

from osa.charts.style import WHITE, Spec, escape, key, shades, shorten
from osa.model import Entity
from osa.model.organisation import DEPARTMENT, TEAM
from osa.model.organisation import group_of as group_of
from osa.planning.problem import Problem

NO_GROUP = "No team"
_NONE = {"": "#b9bfc7"}
# Paul Tol's colour-blind-safe "light" scheme, then more of its weight: black text reads on all of them.
_COLOURS = (
    "#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#b497e0",
    "#d9a441", "#a8e0b8", "#de7fb4", "#c9a68a", "#3fb6d3", "#aaaa00", "#ffc9a0", "#d7cdf7",
)  # fmt: skip
_TINTS = tuple(shades((colour, WHITE), [0.55])[0][0] for colour in _COLOURS)
# Deeper, and all of different hues, so that the pale shades of one are not taken for another.
_HUES = (
    "#5b9bdc", "#f28e3c", "#58b765", "#ee7fb6", "#e6c522", "#a387e6",
    "#2bb8aa", "#ec6a62", "#a5c232", "#3fc3ee", "#bb9062", "#d075dc",
)  # fmt: skip
_SHADE, _PALEST = 0.3, 0.66
"""The share of white that each further team of a department adds, and the most that any has."""
_MOST_IN_LEGEND = 24


def group_colours(problem: Problem) -> dict[str, str]:
    """By `group_of`. Where teams are in departments, each has a shade of its department's hue."""
    colours, paths = level_colours(problem, TEAM), problem.organisation.paths
    return colours | {group_of(entity): colours[paths[entity.id][TEAM]] for entity in problem.entities}


def level_colours(problem: Problem, level: int) -> dict[str, str]:
    """In the order of the tree. Colours repeat where there are more than the eye can tell apart."""
    organisation = problem.organisation
    branches = organisation.branches[level]
    if not (organisation.has_levels and organisation.is_of_teams(level)):
        return dict(zip(branches, cycle(_HUES if organisation.has_levels else _COLOURS + _TINTS))) | _NONE
    hues, colours = level_colours(problem, DEPARTMENT), dict[str, str]()
    for department, within in groupby(branches.values(), lambda team: team.path[DEPARTMENT]):
        teams = [team.name for team in within]
        step = min(_SHADE, _PALEST / max(1, len(teams) - 1))
        fills, _ = shades((hues[department], WHITE), [n * step for n in range(len(teams))])
        colours |= zip(teams, fills, strict=True)
    return colours | _NONE


def area_by_group(entities: Iterable[Entity]) -> dict[str, float]:
    areas: dict[str, float] = defaultdict(float)
    for entity in entities:
        areas[group_of(entity)] += entity.size
    return areas


def group_label(group: str) -> str:
    return f"Group {group}" if group.isdigit() else group or NO_GROUP


def branch_label(problem: Problem, level: int, name: str) -> str:
    if not problem.organisation.has_levels:
        return group_label(name)
    word = problem.organisation.words[level]
    return f"{word} {name}" if name.isdigit() else name or f"No {word.lower()}"


def team_legend(problem: Problem, shown: set[str]) -> list[Spec]:
    return level_legend(problem, TEAM, shown)


def level_legend(problem: Problem, level: int, shown: set[str]) -> list[Spec]:
    entries = legend_entries(problem, level, shown)
    return [key(escape(shorten(name, 22)), color=colour) for name, colour in entries.items()]


def legend_entries(problem: Problem, level: int, shown: set[str]) -> dict[str, str]:
    """Colours by label. Teams that would swamp the chart give way to their departments, or to nothing."""
    organisation = problem.organisation
    if len(shown) <= _MOST_IN_LEGEND:
        colours = level_colours(problem, level).items()
        return {branch_label(problem, level, name): colour for name, colour in colours if name in shown}
    if not (organisation.has_levels and organisation.is_of_teams(level)):
        return {}
    departments = {path[DEPARTMENT] for path in organisation.paths.values() if path[TEAM] in shown}
    return legend_entries(problem, DEPARTMENT, departments)
