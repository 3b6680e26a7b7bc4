"""The heatmap with its side panel, and the stack plan."""

from collections.abc import Sequence

import streamlit as st

from osa.charts import MOST_LABELLED_ROOMS, floors_in_order, penalty_bars, stack_plan
from osa.charts.order import floor_title
from osa.domain.model import Floor
from osa.domain.problem import Problem
from osa.ui.controller import Controller
from osa.ui.floor_map import floor_map
from osa.ui.plan import focus
from osa.ui.plan.entity_panel import entity_panel
from osa.ui.plan.room_panel import room_panel
from osa.ui.scored_work import ScoredWork
from osa.ui.verdict import figures
from osa.ui.violations import costliest
from osa.ui.widgets import chart, is_dark, paged

_ROOMS_A_PAGE = 1000
"""A few screenfuls of an overview. The browser takes seconds over a whole campus."""


def rooms(controller: Controller, work: ScoredWork) -> None:
    picture, side = st.columns((7, 3), gap="medium")
    with picture:
        entity, room = _picture(work)
    with side, st.container(key="beside"):
        if entity:
            entity_panel(controller, work, entity)
        elif room:
            room_panel(controller, work, room)
        else:
            _penalty(work)


def stack(_: Controller, work: ScoredWork) -> None:
    problem = work.problem
    plans = {"Today": problem.today, "Plan": work.plan if work.planned else {}}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("A bar for each floor, split by group, against the area of its open rooms.")
        floors = _floors(problem) or _page_of_floors(problem)
    figure = stack_plan(
        problem, {k: plan for k, plan in plans.items() if plan}, dark=is_dark(), floors=floors
    )
    chart(figure, "stack", "Stack plan: the area that each group takes on each floor")


def _picture(work: ScoredWork) -> tuple[str | None, str | None]:
    problem = work.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        entity, room = focus.pickers(problem)
        floors = _floors(problem)
        grouped = any(e.group for e in problem.entities)
        by_group = grouped and st.toggle("Colour by group", key="by-group", persist_state="session")
        today = work.since_today and st.toggle("Show today", key="show-today")
    plan, score = work.plan, work.score
    if today and work.since_today:
        plan, score = problem.today, work.since_today.before
    if floors is None and len(problem.rooms) > MOST_LABELLED_ROOMS:
        if place := room or plan.get(entity or ""):
            floors = [problem.room[place].storey]
        else:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption("An overview. Click a room, or choose a building or floor, to see it in full.")
                floors = _page_of_floors(problem)
    floor_map(
        problem,
        plan,
        score,
        key="heatmap",
        clicked=focus.on_room,
        colour_by="group" if by_group else "usage",
        find=entity,
        opened=room,
        floors=floors,
    )
    return entity, room


def _floors(problem: Problem) -> Sequence[Floor] | None:
    """Where there is too much to take in, a choice of one building or one floor."""
    floors = floors_in_order(problem)
    if len(floors) == 1 or (len(floors) <= 6 and len(problem.rooms) <= MOST_LABELLED_ROOMS):
        return None
    parts: dict[str, list[Floor]] = {}
    for floor in floors:
        if floor.building and floor.name:
            parts.setdefault(floor.building, []).append(floor)
        parts.setdefault(floor_title(floor, 60), []).append(floor)
    chosen = st.selectbox(
        "Building or floor",
        parts,
        index=None,
        placeholder="All floors",
        label_visibility="collapsed",
        width=170,
    )
    return parts[chosen] if chosen else None


def _page_of_floors(problem: Problem) -> Sequence[Floor]:
    floors = floors_in_order(problem)
    return paged(floors, "floors-page", size=max(1, len(floors) * _ROOMS_A_PAGE // len(problem.rooms)))


def _penalty(work: ScoredWork) -> None:
    figures(work, work.since_today, columns=2)
    if work.since_today:
        st.caption("Changes are against today's allocation, under the same settings.")
    st.markdown("**Where the penalty comes from**")
    chart(penalty_bars(work.score, dark=is_dark()), "penalty-bars", "The penalty, split by its causes")
    if work.score.violations:
        with st.container(key="costliest", gap="xsmall"):
            st.markdown("**Costliest violated constraints**")
            costliest(work, 5)
