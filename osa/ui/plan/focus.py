"""The entity or room that the side panel is about. Choosing one lets go of the other."""

import streamlit as st

from osa.domain.problem import Problem
from osa.ui.text import md
from osa.ui.widgets import entity_name, room_name

_ENTITY, _ROOM = "focus-entity", "focus-room"


def pickers(problem: Problem) -> tuple[str | None, str | None]:
    entity = st.selectbox(
        "Find a person",
        problem.entity,
        index=None,
        format_func=lambda id: entity_name(problem, id),
        placeholder="Find a person",
        label_visibility="collapsed",
        filter_mode="contains",
        key=_ENTITY,
        on_change=lambda: st.session_state.update({_ROOM: None}),
    )
    room = st.selectbox(
        "Open a room",
        problem.room,
        index=None,
        format_func=lambda id: room_name(problem, id),
        placeholder="Open a room",
        label_visibility="collapsed",
        filter_mode="contains",
        key=_ROOM,
        on_change=lambda: st.session_state.update({_ENTITY: None}),
    )
    return entity, room


def on_entity(id: str | None) -> None:
    st.session_state.update({_ENTITY: id, _ROOM: None})


def on_room(id: str) -> None:
    st.session_state.update({_ENTITY: None, _ROOM: id})


def heading(title: str) -> None:
    """A panel's title, and the way back to the penalty."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.subheader(md(title), anchor=False)
        st.button("Back", icon=":material/close:", type="tertiary", on_click=on_entity, args=(None,))
