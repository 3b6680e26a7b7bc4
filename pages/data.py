from collections.abc import Callable
from functools import partial

import streamlit as st

from osa.files.table import Role
from osa.ui.controller import Controller
from osa.ui.data import adding, estate, intake, readiness
from osa.ui.data.editing import tables_of
from osa.ui.data.understanding import how_it_was_read
from osa.ui.page import page
from osa.ui.widgets import lazy_tabs

with page("Data") as controller:
    if not controller.dataset:
        intake.welcome(controller)
    else:
        readiness.toolbar(controller)
        figures, files = st.columns((3, 2), gap="large")
        with figures:
            readiness.figures(controller)
        with files:
            intake.uploader(controller, "Add a table, or replace one with a newer file")
        with st.container(key="status"):
            intake.receipt(controller)
            readiness.faults(controller)
        tabs: dict[str, Callable[[Controller], None]] = {
            "How it was read": how_it_was_read,
            "Rooms": partial(tables_of, role=Role.ROOMS),
            "Entities": partial(tables_of, role=Role.ENTITIES),
            "Constraints": adding.constraints,
            "Standards": adding.standards,
            "Rooms to plan with": estate.rooms_to_plan_with,
            "Adjacency": estate.adjacency,
        }
        lazy_tabs(tabs, controller)
