"""The heatmap, with its controls and its side panel."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import streamlit as st

from osa.charts import MOST_LABELLED_ROOMS
from osa.model import WEEKDAYS, Floor, Plan
from osa.planning.problem import Problem
from osa.planning.scorer import Score, score
from osa.session import Session
from osa.session.work import Work
from osa.ui.floor_map import choose_colours, choose_floors, on_drawing, page_of_floors, show_rooms
from osa.ui.plan import focus
from osa.ui.plan.side import side_panel
from osa.wording.parties import by_room

_KEY = "heatmap"
_WIDTH, _HALF_WIDTH, _THIRD_WIDTH = 880, 620, 430
"""Pixels on a laptop's screen: for the heatmap alone, for each of two, and for each of two beside a panel."""


class _Titled(NamedTuple):
    title: str
    plan: Plan
    score: Score


def rooms(session: Session, work: Work) -> None:
    problem = work.problem
    # Floors and days bring more controls than fit over the picture alone.
    above = st.container() if problem.floor_plans or problem.has_days else None
    picture, side = st.columns((7, 3), gap="medium")
    with (above or picture).container(horizontal=True, vertical_alignment="center"):
        entity, room = focus.pickers(problem)
        place = room or (entity and next(iter(by_room(focus.party(problem, entity), work.plan))))
        floors = choose_floors(problem, _KEY, follow=place) or _floors_in_view(problem, place)
        look: dict[str, Any] = {
            "find": entity or focus.branch(problem),
            "opened": room,
            "day": choose_day(problem, "Peak", "day"),
        }
        look["colour_by"] = choose_colours(problem, _KEY)
        before = _choose_before(work)
        if problem.adjacent_pairs and on_drawing(problem, floors):  # Last, since it comes and goes.
            look["adjacency"] = st.toggle("Show adjacency", key="show-adjacency")

    def show(plan: Plan, scored: Score, key: str, width: int) -> None:
        show_rooms(problem, plan, scored, floors, key=key, clicked=focus.on_room, width=width, **look)

    has_panel = bool(look["find"] or room or not before)
    with picture if has_panel else st.container():
        if before is None:
            show(work.plan, work.score, _KEY, _WIDTH)
        else:
            sides = {"heatmap-before": before, _KEY: _Titled("This plan", work.plan, work.score)}
            for column, (key, each) in zip(st.columns(2), sides.items(), strict=True):
                with column, st.container(gap="xxsmall"):
                    st.markdown(f"**{each.title}**")
                    show(each.plan, each.score, key, _THIRD_WIDTH if has_panel else _HALF_WIDTH)
        if sum(len(problem.floors[floor]) for floor in floors) > MOST_LABELLED_ROOMS and len(floors) > 1:
            st.caption("An overview. Click a room, or choose a building or floor, to see it in full.")
        if look.get("adjacency"):
            st.caption("A line joins each two open rooms that count as adjacent. Click a room for its own.")
    if has_panel:
        with side:
            side_panel(session, work, entity, room, look["day"])


def _floors_in_view(problem: Problem, place: str | None) -> Sequence[Floor]:
    if place and len(problem.rooms) > MOST_LABELLED_ROOMS:
        return [problem.room[place].storey]
    return page_of_floors(problem, _KEY)


def choose_day(problem: Problem, whole: str, key: str) -> str | None:
    """`whole` names the choice of no one day."""
    if not problem.has_days:
        return None
    day = st.segmented_control(
        "Day", (whole, *WEEKDAYS), default=whole, required=True, label_visibility="collapsed", key=key
    )
    return None if day == whole else day


def _choose_before(work: Work) -> _Titled | None:
    """Today's rooms or, where the files do not give them, the plan before this one."""
    problem, previous = work.problem, work.snapshot.previous
    if work.assessment.since_today:
        asked = st.toggle("Beside today", key="beside-today")
        return _Titled("Today", problem.today, work.assessment.since_today.before) if asked else None
    if previous and previous.result.plan and st.toggle("Beside the previous plan", key="beside-previous"):
        plan = {
            e: room
            for e, room in previous.result.plan.items()
            if e in problem.entity and room in problem.room
        }
        return _Titled("The previous plan", plan, score(problem, plan))
    return None
