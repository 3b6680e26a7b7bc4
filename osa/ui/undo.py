"""Undo and Redo, each saying which step it is about."""

import streamlit as st

from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import on_click


def undo_buttons(session: Session) -> None:
    """For a horizontal container. Both are always there, so that neither moves from under the pointer."""
    last, undone = session.history.undo_and_redo()
    for label, step, action in (("Undo", last, session.history.undo), ("Redo", undone, session.history.redo)):
        st.button(
            label,
            key=label.lower(),
            icon=f":material/{label.lower()}:",
            help=f"{label}: {md(step.name)}" if step else f"There is nothing to {label.lower()}.",
            disabled=step is None,
            on_click=on_click(action),
        )


def way_back(session: Session) -> None:
    """On a page that has no work to show, and only once there is a step to go to."""
    if any(session.history.undo_and_redo()):
        with st.container(horizontal=True):
            undo_buttons(session)
