"""Saving work under a name, and getting it back."""

import streamlit as st

from osa.store import Saved, Snapshot
from osa.ui.desk import Desk
from osa.ui.page import point_to_data
from osa.ui.study import Study
from osa.ui.text import md, when
from osa.ui.widgets import paged

_LONGEST_NAME = 80


def scenarios(desk: Desk) -> None:
    if desk.snapshot.dataset:
        _save_form(desk)
    else:
        point_to_data(desk, "you can save your work here under a name, and compare one plan with another.")
    saved = desk.store.scenarios.all()
    rows = st.container(key="scenarios", gap=None)
    for scenario in paged(saved, "scenarios-page", size=8):
        with rows.container(horizontal=True, vertical_alignment="center", key=f"scenario-{scenario.id}"):
            _row(desk, scenario)


def gist(snapshot: Snapshot) -> str:
    """A saved plan in a line, scored afresh."""
    study = Study.of(snapshot)
    if study is None:
        return "The data is incomplete."
    if study.failure:
        return study.failure.summary()
    if not study.planned:
        return "Not solved."
    return study.result.summary() if study.score.valid else "The plan is not valid under its settings."


def _save_form(desk: Desk) -> None:
    def save() -> None:
        with desk.reporting():
            desk.store.scenarios.save(st.session_state["scenario-name"], desk.snapshot)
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


def _row(desk: Desk, scenario: Saved) -> None:
    store, id = desk.store.scenarios, scenario.id
    snapshot = store.get(id)

    def reopen() -> None:
        desk.restore(snapshot, f"Opened {scenario.name}")

    def rename() -> None:
        with desk.reporting():
            store.rename(id, st.session_state[f"name-{id}"])

    def copy() -> None:
        with desk.reporting():
            store.copy(id)

    def delete() -> None:
        with desk.reporting():
            store.delete(id)

    is_open = snapshot == desk.snapshot
    with st.container(gap=None):
        st.markdown(f"**{md(scenario.name)}**" + (" :green-badge[open now]" if is_open else ""))
        st.caption(f"Saved {when(scenario.time)} · {gist(snapshot)}")
    st.button("Open", key=f"open-{id}", disabled=is_open, on_click=reopen)
    st.button("Copy", key=f"copy-{id}", on_click=copy)
    with st.popover("Rename"):
        st.text_input("New name", scenario.name, _LONGEST_NAME, key=f"name-{id}", on_change=rename)
    with st.popover("Delete"):
        st.button("Delete for good", key=f"delete-{id}", type="primary", on_click=delete)
