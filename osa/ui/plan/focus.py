"""The entity, branch or room that the side panel is about. Choosing one lets go of the others.

The members of a split row are found and opened as one, by the row's id.
"""

import streamlit as st

from osa.model.organisation import Branch
from osa.planning.problem import Problem
from osa.ui.text import md
from osa.ui.widgets import entity_name, room_name
from osa.wording.levels import branch_facts
from osa.wording.parties import Party, parties

_ENTITY, _ROOM = "focus-entity", "focus-room"
FROM = "move-from"
"""Followed by a split row's id, the key of the room that its panel moves people from."""


def pickers(problem: Problem) -> tuple[str | None, str | None]:
    """The entity and the room. A division, department or team that is found is given by `branch`."""
    rows = {each.row: each for each in parties(problem, problem.entity)}
    levels = problem.organisation.branches if problem.organisation.has_levels else ()
    branches = [each for level in levels for each in level.values()]
    has_teams = bool(branches) or any(each.people > 1 for each in rows.values())

    def name(option: Branch | str) -> str:
        if isinstance(option, Branch):
            return f"{option.name} · {branch_facts(problem, option)}"
        return party_name(problem, rows[option])

    options: list[Branch | str] = [*branches, *rows]
    with st.container(horizontal=True, wrap=False, width=400):
        entity = st.selectbox(
            "Find a person",
            options,
            index=None,
            format_func=name,
            placeholder="Find a team or person" if has_teams else "Find a person",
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
    return entity if isinstance(entity, str) else None, room


def branch(problem: Problem) -> Branch | None:
    """The one that is found, with the members that it has now."""
    found, levels = st.session_state.get(_ENTITY), problem.organisation.branches
    if isinstance(found, Branch) and found.level < len(levels):
        return levels[found.level].get(found.name)
    return None


def party(problem: Problem, row: str) -> Party:
    register = problem.catalogue.entities
    return parties(problem, register.in_order(register.named(row)))[0]


def party_name(problem: Problem, party: Party) -> str:
    """Unique, as an option of a select box must be."""
    if not party.is_split:
        return entity_name(problem, party.row)
    return party.name if party.name == party.row else f"{party.name} ({party.row})"


def on_entity(id: str | None, room: str | None = None) -> None:
    """`room` says which part of a split row is meant."""
    st.session_state.update({_ENTITY: id, _ROOM: None})
    if id and room:
        st.session_state[FROM + id] = room


def on_branch(found: Branch) -> None:
    st.session_state.update({_ENTITY: found, _ROOM: None})


def on_room(id: str) -> None:
    st.session_state.update({_ENTITY: None, _ROOM: id})


def heading(title: str) -> None:
    """A panel's title, and the way back to the penalty."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.subheader(md(title), anchor=False)
        st.button("Back", icon=":material/close:", type="tertiary", on_click=on_entity, args=(None,))
