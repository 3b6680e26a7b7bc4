from collections.abc import Callable
from functools import partial

import streamlit as st

from osa.files.table import Role
from osa.session import Session
from osa.ui.data import asking, by_hand, check, drawings, estate, intake, readiness, unused
from osa.ui.data.editing import tables_of
from osa.ui.data.standards import standards
from osa.ui.page import page
from osa.ui.widgets import lazy_tabs

with page("Data") as session:
    dataset = session.dataset
    if not dataset:
        intake.welcome(session)
    else:
        readiness.toolbar(session)
        figures, files = st.columns((3, 2), gap="large")
        with figures:
            readiness.figures(session)
        with files:
            intake.uploader(session, "Add a table or a drawing, or drop a newer list")
        with st.container(key="status"):
            intake.receipt(session)
            asking.what_is_unsettled(session)
            asking.better_reading(session)
            readiness.shortage(session)
            unused.panel(session)

        roles = {table.layout.role for table in dataset.tables}
        tabs: dict[str, Callable[[Session], None]] = {by_hand.TAB: check.tab}
        if Role.DESKS in roles:
            tabs["Desks"] = partial(tables_of, role=Role.DESKS)
        if Role.ROOMS in roles or Role.DESKS not in roles:
            tabs["Rooms"] = partial(tables_of, role=Role.ROOMS)
        tabs["People"] = partial(tables_of, role=Role.ENTITIES)
        for title, role in (
            ("Teams", Role.TEAMS),
            ("Rules", Role.CONSTRAINTS),
            ("Distances", Role.DISTANCES),
            ("Closeness", Role.CLOSENESS),
        ):
            if role in roles:
                tabs[title] = partial(tables_of, role=role)
        if dataset.drawings:
            tabs["Drawings"] = drawings.tab
        tabs |= {
            "Standards": standards,
            "Rooms to plan with": estate.rooms_to_plan_with,
            "Adjacency": estate.adjacency,
        }
        lazy_tabs(tabs, session)
