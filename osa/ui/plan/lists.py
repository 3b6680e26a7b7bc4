"""The plan as lists: who is where, and who moves."""

import streamlit as st

from osa.charts.order import floor_title
from osa.domain.problem import Problem
from osa.domain.sweeps import weight_points
from osa.domain.wording import counted
from osa.ui import navigation
from osa.ui.controller import Controller
from osa.ui.plan.downloads import workbook_button
from osa.ui.scored_work import ScoredWork
from osa.ui.trade_offs.sweeps import SECONDS_EACH
from osa.ui.widgets import switch_to_tab, table


def who_is_where(_: Controller, work: ScoredWork) -> None:
    problem, plan, unit = work.problem, work.plan, work.problem.unit
    search = st.text_input(
        "Search the plan", placeholder="Search by name, group, room or floor", label_visibility="collapsed"
    )
    rows = (
        {
            "Name": entity.label,
            "Id": entity.id if entity.name else "",
            "Group": entity.group,
            "Role": entity.role,
            f"Size ({unit})": round(unit.of(entity.size), 2),
            "Room": plan.get(entity.id, "no room"),
            "Floor": _floor(problem, plan.get(entity.id)),
            "Today": entity.current_room,
            "Pinned": "pinned" if entity.id in work.settings.pins else "",
        }
        for entity in problem.entities
    )
    table(rows, search, key="who-is-where")


def move_list(controller: Controller, work: ScoredWork) -> None:
    problem = work.problem
    if not problem.today:
        st.write("To see who has to move, give the entities a **current room** column on the Data page.")
        return
    if not work.planned:
        st.write("Solve to see who has to move.")
        return
    arriving = sum(move.origin is None for move in work.moves)
    staying = len(work.plan) - len(work.moves)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{counted(len(work.moves) - arriving, 'move')}**, {counted(arriving, 'newcomer')} "
            f"and {staying:,} staying put.",
            width="stretch",
        )
        if st.button("What do the first moves buy?", icon=":material/query_stats:"):
            points = weight_points(work.filed, work.settings, "stay")
            if controller.sweep("The weight of Stay", points, SECONDS_EACH, "stay"):
                switch_to_tab(navigation.TRADE_OFFS, "Sweeps")
            st.rerun()
        workbook_button(controller, work, "Download with the workbook")
    rows = [
        {
            "Who": problem.entity[entity].label,
            "Group": problem.entity[entity].group,
            "From": origin or "new",
            "From floor": _floor(problem, origin),
            "To": destination,
            "To floor": _floor(problem, destination),
            "Note": "room closes" if origin and not problem.room[origin].available else "",
        }
        for entity, origin, destination in work.moves
    ]
    if rows:
        table(rows, key="move-list")


def _floor(problem: Problem, room: str | None) -> str:
    return floor_title(problem.room[room].storey, 60) if room and problem.room[room].storey.label else ""
