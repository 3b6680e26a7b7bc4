"""Going back to an earlier step, or to work begun in another browser."""

import streamlit as st

from osa.session import Session
from osa.store import Saved, Step
from osa.ui.page import open_workspace
from osa.ui.text import md, when
from osa.ui.trade_offs.scenarios import gist
from osa.ui.undo import undo_buttons
from osa.ui.widgets import on_click, paged


def history(session: Session) -> None:
    steps, others = st.columns((3, 2), gap="large")
    with steps:
        st.subheader("Steps", anchor=False)
        st.caption(
            "Everything that you do is a step, and the latest are kept. Undo takes back one at a time."
        )
        with st.container(horizontal=True):
            undo_buttons(session)
        rows = st.container(key="history", gap=None)
        for step in paged(session.history.steps(), "history-page", size=8):
            with rows.container(horizontal=True, vertical_alignment="center", wrap=False):
                _step(session, step)
    with others:
        st.subheader("Other work", anchor=False)
        st.caption("Each browser has work of its own, with its own history. Scenarios are shared.")
        st.button("Start new work", icon=":material/add:", on_click=open_workspace)
        rows = st.container(key="workspaces", gap=None)
        for workspace in paged(session.history.other_work(), "workspaces-page", size=6):
            with rows.container(horizontal=True, vertical_alignment="center", wrap=False):
                _workspace(session, workspace)


def _step(session: Session, step: Step) -> None:
    snapshot = session.history.state_after(step)
    badge = " :green-badge[now]" if step.present else " :gray-badge[undone]" if step.undone else ""
    with st.container(gap=None):
        st.markdown(f"**{md(step.name)}**{badge}")
        st.caption(f"{when(step.time)} · {gist(session, snapshot)}")
    st.button(
        "Go back to this",
        key=f"step-{step.id}",
        disabled=snapshot == session.snapshot,
        on_click=on_click(session.history.go_back, step),
    )


def _workspace(session: Session, workspace: Saved) -> None:
    delete = on_click(session.history.delete_work, workspace)
    with st.container(gap=None):
        st.markdown(f"**{md(workspace.name or 'Uploaded data')}**")
        st.caption(f"Last changed {when(workspace.time)}")
    st.button("Open", key=f"open-{workspace.id}", on_click=open_workspace, args=(workspace.id,))
    with st.popover("Delete"):
        st.button("Delete for good", key=f"delete-{workspace.id}", type="primary", on_click=delete)
