"""Where the data stands: what there is, whether it fits, and the way on."""

from collections.abc import Callable, Sequence

import streamlit as st

from osa.files import Dataset
from osa.files.values import fold
from osa.model import WEEKDAYS, Entity, Unit
from osa.planning.problem import Problem
from osa.session import Session
from osa.ui import navigation
from osa.ui.data.intake import sample_buttons, template_button
from osa.ui.text import md
from osa.ui.widgets import on_click


def toolbar(session: Session) -> None:
    ready = session.work is not None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("Ready to plan" if ready else "Not ready yet", anchor=False, width="content")
        if st.button("Solve", type="primary", icon=":material/play_arrow:", disabled=not ready):
            if session.solve():
                st.switch_page(navigation.PLAN)
            st.rerun()
        st.page_link(
            navigation.CONSTRAINTS,
            label="Add or change rules",
            icon=":material/tune:",
            disabled=not ready,
        )
        st.space("stretch")
        nothing_to_undo = session.store.workspaces.before(session.tab.workspace) is None
        st.button("Undo", icon=":material/undo:", disabled=nothing_to_undo, on_click=session.undo)
        with st.popover("Start again"):
            st.caption("What you have now stays in the history.")
            st.button(
                "Clear all data",
                on_click=on_click(lambda: session.start_afresh(Dataset(), name="no data")),
            )
            sample_buttons(session)
            template_button()


def figures(session: Session) -> None:
    """Demand against supply, with the rooms that the planner has closed left out."""
    reading, problem, unit = session.dataset.reading, session.problem, session.dataset.unit
    source = problem or reading
    rooms = [room for room in source.rooms if room.available]
    supply, demand = sum(room.area for room in rooms), _busiest(source.entities, lambda entity: entity.size)
    shown = {
        "People": f"{sum(entity.people for entity in source.entities):,.0f}",
        "Teams": f"{len({fold(entity.group) for entity in source.entities if entity.group}):,}",
        "Rooms in use": f"{len(rooms):,}",
    }
    if unit is Unit.DESKS:
        shown["Desks"] = f"{supply:,.0f}"
    else:
        shown["Area needed"] = f"{unit.of(demand):,.1f} {unit}" if demand else "0"
        shown["Area available"] = f"{unit.of(supply):,.1f} {unit}" if supply else "0"
    shown["Rules"] = f"{len(reading.listed):,}"
    with st.container(horizontal=True, gap="medium"):
        for label, value in shown.items():
            if value != "0":
                st.metric(label, value, width="content")
    if problem and supply and demand:
        st.progress(min(1.0, demand / supply), _fullness(problem, supply, demand))


def shortage(session: Session) -> None:
    work = session.work
    if blocking := [each.message for each in work.shortages if each.blocking] if work else []:
        st.error(md(" ".join(blocking)), icon=":material/event_seat:")
        st.page_link(navigation.PLAN, label="See the ways out", icon=":material/arrow_forward:")


def _fullness(problem: Problem, supply: float, demand: float) -> str:
    unit, rooms = problem.unit, problem.open_rooms
    spare = abs(supply - demand)
    gap = unit.show(spare) if unit is Unit.DESKS else f"{unit.of(spare):,.1f} {unit}"
    verdict = f"{gap} to spare" if supply >= demand else f":red[{gap} short]"
    said = f"**{demand / supply:.0%} full**{' on the busiest day' * problem.has_days}: {verdict}."
    if unit is Unit.DESKS:
        return f"{said} The plan is by desks, and a person takes one."
    if all(room.seats for room in rooms):
        people = _busiest(problem.entities, lambda entity: entity.people)
        return f"{said} There are {sum(room.seats for room in rooms):,.0f} seats for {people:,.0f} people."
    return said


def _busiest(entities: Sequence[Entity], measure: Callable[[Entity], float]) -> float:
    return max(sum(measure(entity) for entity in entities if entity.is_in(day)) for day in WEEKDAYS)
