"""The area that people need, where their own rows do not say."""

import streamlit as st

from osa.files.table import Role
from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER
from osa.session import Session
from osa.ui.data.editing import tables_of
from osa.ui.widgets import mirror, on_click
from osa.wording.words import counted


def standards(session: Session) -> None:
    dataset = session.dataset
    if dataset.unit is Unit.DESKS:
        st.caption("This plan is by desks, and everyone takes one. To plan by area, give each role a size.")
    else:
        st.caption("Whoever has no size of their own takes the size of their role.")
    if dataset.size is not None:
        _area_for_a_person(session, dataset.size)
    if roles := session.data.roles_without_standard():
        st.button(
            f"Add the {counted(len(roles), 'role')} with no standard",
            icon=":material/add:",
            on_click=on_click(session.data.add_standards),
        )
    elif not dataset.reading.standards:
        st.caption("Nobody has a role. To use standards, add a role column on the People tab.")
    tables_of(session, Role.STANDARDS)


def _area_for_a_person(session: Session, size: float) -> None:
    label = f"Area for anyone else, in {session.dataset.area_unit}"
    st.number_input(
        label,
        0.1,
        LARGEST_NUMBER,
        step=0.5,
        format="%g",
        width=220,
        **mirror("usual-size", size, session.data.set_size),
    )
