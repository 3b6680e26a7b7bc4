"""Saving work under a name, and getting it back."""

import streamlit as st

from osa.session import Session
from osa.store import Saved, Snapshot
from osa.ui.page import point_to_data
from osa.ui.text import md, when
from osa.ui.widgets import on_click, paged

_LONGEST_NAME = 80


def scenarios(session: Session) -> None:
    if session.snapshot.dataset:
        _save_form(session)
    else:
        point_to_data(session, "you can save your work here under a name, and compare one plan with another.")
    saved = session.scenarios.all()
    rows = st.container(key="scenarios", gap=None)
    for scenario in paged(saved, "scenarios-page", size=8):
        with rows.container(horizontal=True, vertical_alignment="center", key=f"scenario-{scenario.id}"):
            _row(session, scenario)


def gist(session: Session, snapshot: Snapshot) -> str:
    """A saved plan in a line, scored afresh."""
    work = session.library.work(snapshot)
    if work is None:
        return "The data is incomplete."
    if work.failure:
        return work.failure.summary()
    if not work.planned:
        return "Not solved."
    return work.result.summary() if work.score.valid else "The plan is not valid under its settings."


def _save_form(session: Session) -> None:
    def save() -> None:
        if session.scenarios.save(st.session_state["scenario-name"]):
            st.session_state["scenario-name"] = ""

    st.caption(
        "A scenario keeps the data, the settings and the plan as they are now. Save two to compare them."
    )
    with st.form("save-scenario", border=False), st.container(horizontal=True):
        st.text_input(
            "Scenario name",
            max_chars=_LONGEST_NAME,
            placeholder="A name, such as “Without the top floor”",
            label_visibility="collapsed",
            key="scenario-name",
            width=420,
        )
        st.form_submit_button("Save scenario", type="primary", icon=":material/save:", on_click=save)


def _row(session: Session, scenario: Saved) -> None:
    actions, id = session.scenarios, scenario.id
    snapshot = actions.state_of(id)

    def rename() -> None:
        actions.rename(scenario, st.session_state[f"name-{id}"])

    is_open = snapshot == session.snapshot
    with st.container(gap=None):
        st.markdown(f"**{md(scenario.name)}**" + (" :green-badge[open now]" if is_open else ""))
        st.caption(f"Saved {when(scenario.time)} · {gist(session, snapshot)}")
    st.button("Open", key=f"open-{id}", disabled=is_open, on_click=on_click(actions.open, scenario))
    st.button("Copy", key=f"copy-{id}", on_click=on_click(actions.copy, scenario))
    with st.popover("Rename"):
        st.text_input("New name", scenario.name, _LONGEST_NAME, key=f"name-{id}", on_change=rename)
    with st.popover("Delete"):
        st.button(
            "Delete for good", key=f"delete-{id}", type="primary", on_click=on_click(actions.delete, scenario)
        )
