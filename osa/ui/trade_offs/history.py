"""Going back to an earlier step, or to work begun in another browser."""

import streamlit as st

from osa.session import Session
from osa.store import Saved
from osa.store.workspaces import HISTORY_LENGTH
from osa.ui.page import open_workspace
from osa.ui.text import md, when
from osa.ui.trade_offs.scenarios import gist
from osa.ui.widgets import on_click, paged


def history(session: Session) -> None:
    steps, others = st.columns((3, 2), gap="large")
    with steps:
        st.subheader("Steps", anchor=False)
        st.caption(f"Every solve and every edit by hand is kept here, up to the last {HISTORY_LENGTH}.")
        rows = st.container(key="history", gap=None)
        for step in paged(session.store.workspaces.history(session.tab.workspace), "history-page", size=8):
            with rows.container(horizontal=True, vertical_alignment="center", wrap=False):
                _step(session, step)
    with others:
        st.subheader("Other work", anchor=False)
        st.caption("Each browser has work of its own, with its own history. Scenarios are shared.")
        st.button("Start new work", icon=":material/add:", on_click=open_workspace)
        rows = st.container(key="workspaces", gap=None)
        recent = [each for each in session.store.workspaces.recent() if each.id != session.tab.workspace]
        for workspace in paged(recent, "workspaces-page", size=6):
            with rows.container(horizontal=True, vertical_alignment="center", wrap=False):
                _workspace(session, workspace)


def _step(session: Session, step: Saved) -> None:
    snapshot = session.store.workspaces.step(step.id)
    with st.container(gap=None):
        st.markdown(f"**{md(step.name)}**")
        st.caption(f"{when(step.time)} · {gist(session, snapshot)}")
    go_back = on_click(session.restore, snapshot, f"Went back to {when(step.time)}")
    st.button(
        "Go back to this", key=f"step-{step.id}", disabled=snapshot == session.snapshot, on_click=go_back
    )


def _workspace(session: Session, workspace: Saved) -> None:
    def delete() -> None:
        with session.reporting():
            session.store.workspaces.delete(workspace.id)

    with st.container(gap=None):
        st.markdown(f"**{md(workspace.name or 'Uploaded data')}**")
        st.caption(f"Last changed {when(workspace.time)}")
    st.button("Open", key=f"open-{workspace.id}", on_click=open_workspace, args=(workspace.id,))
    with st.popover("Delete"):
        st.button("Delete for good", key=f"delete-{workspace.id}", type="primary", on_click=delete)
