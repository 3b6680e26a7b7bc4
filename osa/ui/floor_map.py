"""The heatmap on a page: a floor on its drawing, or floors as tiles."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

import streamlit as st

from osa.charts import MOST_LABELLED_ROOMS, drawn_floors, floor_plan, floors_in_order, heatmap
from osa.charts.groups import group_of
from osa.charts.order import floor_title
from osa.model import Floor, Plan
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.kinds import kind_of
from osa.rules.rule import Mode
from osa.rules.shapes import Together
from osa.ui.text import md
from osa.ui.widgets import chart, is_dark, paged

_ALL = "All floors"
_ROOMS_A_PAGE = 1000
"""A few screenfuls of an overview. The browser takes seconds over a whole campus."""
_MOST_LETTERS_IN_BUTTONS = 56
_CONTROLS_HEIGHT, _OVERVIEW_KEYS_HEIGHT, _OVERVIEW_ROW = 45, 90, 16


def floor_map(
    problem: Problem, plan: Plan, score: Score, *, key: str, height: int | None = None, **options: Any
) -> None:
    """The heatmap under a choice of floor and colours, all within `height` pixels where that can be done."""
    height = height and height - _CONTROLS_HEIGHT
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            floors = choose_floors(problem, key, compact=True) or page_of_floors(problem, key, height)
            colour_by = choose_colours(problem, key)
        show_rooms(problem, plan, score, floors, key=key, colour_by=colour_by, height=height, **options)


def show_rooms(
    problem: Problem,
    plan: Plan,
    score: Score,
    floors: Sequence[Floor] | None,
    *,
    key: str,
    clicked: Callable[[str], object] | None = None,
    **options: Any,
) -> None:
    """The options are those of `osa.charts.layers.Look`."""
    if floor := on_drawing(problem, floors):
        figure = floor_plan(problem, plan, score, floor, dark=is_dark(), **options)
        chart(figure, key, f"Room usage heatmap on the plan of {floor_title(floor)}", clicked, zoom=True)
    else:
        figure = heatmap(problem, plan, score, floors=floors, dark=is_dark(), **options)
        chart(figure, key, "Room usage heatmap: a tile for each room, floor by floor", clicked)


def on_drawing(problem: Problem, floors: Sequence[Floor] | None) -> Floor | None:
    """The floor whose drawing `show_rooms` would use."""
    return floors[0] if floors and len(floors) == 1 and floors[0] in drawn_floors(problem) else None


def choose_colours(problem: Problem, key: str) -> Literal["usage", "group"]:
    """By team at first, where the planner has asked to keep teams together."""
    if not any(map(group_of, problem.entities)):
        return "usage"
    first = any(kind_of(c.kind).has_form(Together) and c.mode != Mode.OFF for c in problem.constraints)
    by_team = st.toggle("Colour by team", first, key=f"by-team-{key}", persist_state="session")
    return "group" if by_team else "usage"


def choose_floors(
    problem: Problem, key: str, *, follow: str | None = None, compact: bool = False, drawings: bool = True
) -> Sequence[Floor] | None:
    """A drawn floor at a time. Tiles show every floor, with a choice where that is too much to take in.

    The choice turns to the floor of the room `follow` whenever that is a new one.
    """
    floors, drawn = floors_in_order(problem), drawn_floors(problem) if drawings else {}
    if len(floors) == 1:
        return floors
    if not drawn and len(floors) <= 6 and len(problem.rooms) <= MOST_LABELLED_ROOMS:
        return None
    parts: dict[str, list[Floor]] = {}
    for floor in floors:
        if floor.building and floor.name and floors[0].building != floors[-1].building:
            parts.setdefault(floor.building, []).append(floor)
        parts.setdefault(_title(floor, floors), []).append(floor)

    key, followed = f"floor-{key}", f"followed-{key}"
    if st.session_state.get(key) not in (*parts, _ALL):
        in_use = (floor for floor in drawn if any(room.available for room in problem.floors[floor]))
        st.session_state[key] = next((_title(floor, floors) for floor in (*in_use, *drawn)), _ALL)
    if follow and follow != st.session_state.get(followed):
        floor = problem.room[follow].storey
        if floor not in parts.get(st.session_state[key], floors):
            st.session_state[key] = _title(floor, floors)
    st.session_state[followed] = follow

    names = [*parts, _ALL] if drawn else [_ALL, *parts]
    same: dict[str, Any] = {"label_visibility": "collapsed", "key": key, "persist_state": "session"}
    if drawn and not compact and sum(len(name) + 3 for name in names) <= _MOST_LETTERS_IN_BUTTONS:
        chosen = st.segmented_control("Building or floor", names, format_func=md, required=True, **same)
    else:
        chosen = st.selectbox("Building or floor", names, filter_mode="contains", width=170, **same)
    return parts.get(chosen or _ALL)


def page_of_floors(problem: Problem, key: str, height: int | None = None) -> Sequence[Floor]:
    floors = floors_in_order(problem)
    size = len(floors) * _ROOMS_A_PAGE // len(problem.rooms)
    if height:
        size = min(size, (height - _OVERVIEW_KEYS_HEIGHT) // _OVERVIEW_ROW)
    return paged(floors, f"floors-page-{key}", size=max(1, size))


def _title(floor: Floor, floors: Sequence[Floor]) -> str:
    """A building's name says nothing where there is only one."""
    is_alone = floors[0].building == floors[-1].building
    return floor_title(floor._replace(building="") if is_alone and floor.name else floor, 60)
