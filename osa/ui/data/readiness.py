"""Where the data stands: what there is, whether it fits, and the way on."""

import streamlit as st

from osa.analysis.assessment import Assessment
from osa.analysis.supply import Supply
from osa.files.values import fold
from osa.model import Unit
from osa.session import Session
from osa.ui import navigation
from osa.ui.data.intake import sample_buttons, template_button
from osa.ui.text import md
from osa.ui.undo import undo_buttons
from osa.ui.widgets import on_click


def toolbar(session: Session) -> None:
    ready = session.work is not None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("Ready to plan" if ready else "Not ready yet", anchor=False, width="content")
        if st.button("Solve", type="primary", icon=":material/play_arrow:", disabled=not ready):
            if session.solving.solve():
                st.switch_page(navigation.PLAN)
            st.rerun()
        st.page_link(
            navigation.CONSTRAINTS,
            label="Add or change rules",
            icon=":material/tune:",
            disabled=not ready,
        )
        st.space("stretch")
        undo_buttons(session)
        with st.popover("Start again"):
            st.caption("What you have now stays in the history.")
            st.button(
                "Clear all data",
                on_click=on_click(session.intake.clear),
            )
            sample_buttons(session)
            template_button()


def figures(session: Session) -> None:
    """Demand against supply. While the data has faults, only what has been read."""
    reading, assessed = session.dataset.reading, session.work.assessment if session.work else None
    shown = {
        "People": f"{sum(entity.people for entity in reading.entities):,.0f}",
        "Seated today": f"{sum(each.people for each in reading.entities if each.current_room):,.0f}",
        "Teams": f"{len({fold(entity.group) for entity in reading.entities if entity.group}):,}",
        **(_supply(assessed.supply) if assessed else {"Rooms": f"{len(reading.rooms):,}"}),
    }
    shown["Rules"] = f"{len(reading.listed):,}"
    with st.container(horizontal=True, gap="medium"):
        for label, value in shown.items():
            if value != "0":
                st.metric(label, value, width="content")
    if assessed and assessed.supply.offered and assessed.supply.needed:
        st.progress(min(1.0, assessed.supply.share_needed), _fullness(assessed))


def shortage(session: Session) -> None:
    work = session.work
    if blocking := [each.message for each in work.assessment.shortages if each.blocking] if work else []:
        st.error(md(" ".join(blocking)), icon=":material/event_seat:")
        st.page_link(navigation.PLAN, label="See the ways out", icon=":material/arrow_forward:")


def _supply(supply: Supply) -> dict[str, str]:
    unit, rooms = supply.problem.unit, {"Rooms in use": f"{len(supply.rooms):,}"}
    if unit is Unit.DESKS:
        return rooms | {"Desks": f"{supply.offered:,.0f}"}
    areas = {"Area needed": supply.needed, "Area available": supply.offered}
    return rooms | {label: f"{unit.of(area):,.1f} {unit}" for label, area in areas.items() if area}


def _fullness(assessed: Assessment) -> str:
    supply, problem = assessed.supply, assessed.problem
    when = " on the busiest day" if problem.has_days else ""
    balance = f":red[{assessed.balance}]" if assessed.is_short else assessed.balance
    said = f"**{supply.share_needed:.0%} full**{when}: {balance}."
    if problem.unit is Unit.DESKS:
        return f"{said} The plan is by desks, and a person takes one."
    if all(room.seats for room in supply.rooms):
        return f"{said} There are {supply.desks:,.0f} seats for {supply.people:,.0f} people."
    return said
