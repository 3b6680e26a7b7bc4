"""Keeping entities where they are through later solves."""

from collections.abc import Collection

import streamlit as st

from osa.session import Session
from osa.session.work import Work
from osa.ui.widgets import on_click
from osa.wording.words import counted


def pin_button(session: Session, work: Work, entities: Collection[str], what: str) -> None:
    """Pins these entities to their rooms in the plan or, if they all are, unpins them."""
    if work.plan.keys().isdisjoint(entities):
        return
    if session.seating.are_pinned(entities):
        lift = on_click(session.seating.unpin, entities)
        st.button(f"Unpin {what}".strip(), icon=":material/keep_off:", on_click=lift)
    else:
        st.button(
            f"Pin {what}".strip(), icon=":material/keep:", on_click=on_click(session.seating.pin, entities)
        )


def pin_notice(session: Session, work: Work) -> None:
    if count := len(work.settings.pins.keys() & work.problem.entity.keys()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f":material/keep: Solving keeps {counted(count, 'pin')} in place.", width="content")
            st.button("Unpin all", type="tertiary", on_click=on_click(session.seating.unpin_all))
