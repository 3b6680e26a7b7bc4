"""The ways in: files, samples and the template."""

from typing import Literal

import streamlit as st

from osa.files import SAMPLES, template
from osa.session import Session
from osa.session.intake import Receipt
from osa.ui import navigation
from osa.ui.text import bullets, md
from osa.ui.undo import way_back
from osa.ui.widgets import table
from osa.wording.words import listing

_ROUND, _RECEIPT, _WAITING = "upload-round", "upload-receipt", "upload-waiting"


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
            _upload(session, files)

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take)


def _upload(session: Session, files: list[tuple[str, bytes]], replaces: bool | None = None) -> None:
    last = st.session_state[_RECEIPT] = session.intake.upload(files, replaces)
    st.session_state[_WAITING] = files if last and last.doubts else []


def receipt(session: Session) -> None:
    last: Receipt | None = st.session_state.get(_RECEIPT)
    if last is None or last.dataset != session.snapshot.dataset:
        last = session.intake.last_update()
    if last and last.doubts:
        _question(session, last)
    if last is None or not last.lines:
        return
    if last.refused:
        st.error(f"**Nothing was loaded.**\n{bullets(last.lines)}", icon=":material/error:")
        return
    said = bullets(last.lines, most=12) if len(last.lines) > 1 else md(last.lines[0])
    st.info(said, icon=":material/sync:")
    if last.changes:
        with st.expander("Who joined, left and changed", type="compact"):
            table(last.changes)


def _question(session: Session, asked: Receipt) -> None:
    new, old = (
        listing(list(dict.fromkeys(side))) for side in zip(*(d[:2] for d in asked.doubts), strict=True)
    )
    files = st.session_state[_WAITING]
    with st.container(border=True):
        st.markdown(f"**Add {md(new)}, or replace {md(old)} with it?**")
        st.caption(md(" ".join(doubt.why for doubt in asked.doubts)) + " Nothing has changed yet.")
        with st.container(horizontal=True):
            st.button("Add it", type="primary", on_click=_upload, args=(session, files, False))
            st.button("Replace the old one", on_click=_upload, args=(session, files, True))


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
