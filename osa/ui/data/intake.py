"""The ways in: files, samples and the template."""

from collections.abc import Iterator
from typing import Literal

import streamlit as st

from osa.files import SAMPLES, Turnover, template
from osa.session import Session
from osa.session.intake import Receipt
from osa.ui import navigation
from osa.ui.text import bullets, md
from osa.ui.undo import way_back
from osa.ui.widgets import table

_ROUND, _RECEIPT = "upload-round", "upload-receipt"


def welcome(session: Session) -> None:
    st.title("Who goes in which room?", anchor=False)
    st.write("Give OSA your room list and your staff list. It finds a plan, and says how good it is.")
    own, samples = st.columns((1, 1), gap="large")
    with own:
        st.subheader("Use your own files", anchor=False)
        uploader(session, "Drop them here as they are: Excel, OpenDocument or CSV, one file or several")
        receipt(session)
        st.markdown(
            "| File | It needs | It may have |\n|---|---|---|\n"
            "| **Rooms** | room, desks or area | floor, building, type, cost |\n"
            "| **People** or teams | name | team, role, head count, room today, days in |\n"
            "| **Rules**, or OSA suggests some | kind, subject | target, hard or soft, weight |"
        )
        st.caption(
            "Your own headers, titles and totals are fine. Add floor drawings to see the plan on them: DXF, "
            "IFC, IMDF, GeoJSON, SVG, PDF or a picture. A workbook exported from OSA restores its plan."
        )
        template_button()
    with samples:
        st.subheader("Or see a plan in one click", anchor=False)
        sample_buttons(session)
    way_back(session)


def uploader(session: Session, label: str) -> None:
    # A new key empties the widget, so that each drop is read once.
    key = f"upload-{st.session_state.setdefault(_ROUND, 0)}"

    def take() -> None:
        st.session_state[_ROUND] += 1
        if files := [(file.name, file.getvalue()) for file in st.session_state[key]]:
            st.session_state[_RECEIPT] = session.intake.upload(files)

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take)


def receipt(session: Session) -> None:
    last: Receipt | None = st.session_state.get(_RECEIPT)
    if last is None or last.dataset != session.snapshot.dataset or not last.lines:
        return
    if last.refused:
        st.error(f"**Nothing was loaded.**\n{bullets(last.lines)}", icon=":material/error:")
        return
    said = bullets(last.lines, most=12) if len(last.lines) > 1 else md(last.lines[0])
    st.info(said, icon=":material/sync:")
    if last.staff:
        with st.expander("Who joined, left and changed team", type="compact"):
            table(_staff_changes(last.staff))


def sample_buttons(session: Session) -> None:
    for index, sample in enumerate(SAMPLES.values()):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            look: Literal["primary", "secondary"] = "secondary" if index else "primary"
            if st.button(sample.title, icon=":material/play_arrow:", type=look, width=215):
                if session.intake.open_sample(sample):
                    st.switch_page(navigation.PLAN)
                st.rerun()
            st.markdown(sample.description, width="stretch")


def template_button() -> None:
    st.download_button(
        "Download a template",
        template,
        "template.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        icon=":material/download:",
        on_click="ignore",
    )


def _staff_changes(changes: Turnover) -> Iterator[dict[str, str]]:
    yield from ({"Name": e.label, "Change": "Joined", "Team": e.group} for e in changes.joined)
    yield from ({"Name": e.label, "Change": "Left", "Was in": e.group} for e in changes.left)
    for entity, old in changes.changed_team:
        yield {"Name": entity.label, "Change": "Changed team", "Team": entity.group, "Was in": old}
    for entity, people in changes.resized:
        yield {"Name": entity.label, "Change": f"From {people:g} to {entity.people:g} people"}
