from collections.abc import Callable
from functools import partial

import streamlit as st

from osa.files.table import Role
from osa.session import Session
from osa.ui.data import asking, drawings, estate, intake, left_out, readiness, suggested
from osa.ui.data.editing import tables_of
from osa.ui.data.standards import standards
from osa.ui.data.understanding import how_it_was_read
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
        is_shown = {
            suggested.rules: bool(session.problem and dataset.suggestions),
            left_out.rooms_and_rows: left_out.is_any(dataset),
        }
        if panels := [panel for panel, shown in is_shown.items() if shown]:
            for column, panel in zip(st.columns((3, 2), gap="large"), panels, strict=False):
                with column:
                    panel(session)

        roles = {table.layout.role for table in dataset.tables}
        tabs: dict[str, Callable[[Session], None]] = {
            "How it was read": how_it_was_read,
            "Rooms": partial(tables_of, role=Role.ROOMS),
            "People": partial(tables_of, role=Role.ENTITIES),
        }
        for title, role in (
            ("Desks", Role.DESKS),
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
