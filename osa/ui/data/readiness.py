"""Where the data stands: what there is, whether it fits, what is wrong, and the way on."""

import streamlit as st

from osa.domain.wording import counted
from osa.files import Dataset
from osa.ui import navigation
from osa.ui.controller import Controller
from osa.ui.data.intake import sample_buttons, template_button
from osa.ui.text import bullets
from osa.ui.widgets import on_click, table

_LISTED = 5


def toolbar(controller: Controller) -> None:
    ready = controller.work is not None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("Ready to plan" if ready else "Not ready yet", anchor=False, width="content")
        if st.button("Solve", type="primary", icon=":material/play_arrow:", disabled=not ready):
            if controller.solve():
                st.switch_page(navigation.PLAN)
            st.rerun()
        st.page_link(
            navigation.CONSTRAINTS,
            label="Choose what is hard or soft",
            icon=":material/tune:",
            disabled=not ready,
        )
        st.space("stretch")
        nothing_to_undo = controller.store.workspaces.before(controller.tab.workspace) is None
        st.button("Undo", icon=":material/undo:", disabled=nothing_to_undo, on_click=controller.undo)
        with st.popover("Start again"):
            st.caption("What you have now stays in the history.")
            st.button(
                "Clear all data",
                on_click=on_click(lambda: controller.start_afresh(Dataset(), name="no data")),
            )
            sample_buttons(controller)
            template_button()


def figures(controller: Controller) -> None:
    """Demand against supply, with the rooms that the planner has closed left out."""
    source, unit = controller.problem or controller.dataset.reading, controller.dataset.unit
    rooms = [room for room in source.rooms if room.available]
    supply, demand = sum(room.area for room in rooms), sum(entity.size for entity in source.entities)
    with st.container(horizontal=True, gap="large"):
        for label, value in (
            ("Rooms in use", f"{len(rooms):,}"),
            ("Entities", f"{len(source.entities):,}"),
            ("Constraints", f"{len(source.constraints):,}"),
            ("Area needed", f"{unit.of(demand):,.1f} {unit}"),
            ("Area available", f"{unit.of(supply):,.1f} {unit}"),
        ):
            st.metric(label, value, width="content")
    if supply and demand and controller.problem:
        gap = f"{unit.of(abs(supply - demand)):,.1f} {unit}"
        verdict = (
            f"{gap} to spare" if supply >= demand else f":red[{gap} short], so some rooms will be overused"
        )
        seats = ""
        if all(room.seats for room in rooms):
            people = sum(entity.people for entity in source.entities)
            seats = f" There are {sum(room.seats for room in rooms):,.0f} seats for {people:,.0f} people."
        st.progress(min(1.0, demand / supply), f"**{demand / supply:.0%} full**: {verdict}.{seats}")


def faults(controller: Controller) -> None:
    found = controller.dataset.reading.faults
    lines = bullets(list(map(str, found[:_LISTED])))
    if not any(fault.file for fault in found):
        if found:
            st.warning(lines, icon=":material/upload_file:")
        return
    advice = "Mend the cells in the tabs below, or upload a newer file."
    st.error(f"**{counted(len(found), 'problem')}.** {advice}\n{lines}", icon=":material/error:")
    if len(found) > _LISTED:
        with st.expander(f"All {len(found):,} problems"):
            table({"Table": f.source, "Row": f.row, "Column": f.column, "Problem": f.message} for f in found)
