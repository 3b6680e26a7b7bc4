from pathlib import Path

import streamlit as st

from osa.ui import constraints
from osa.ui.closing import rooms_in_use
from osa.ui.constraints import singles
from osa.ui.constraints.editor import rule_editor
from osa.ui.constraints.kinds import switchboard
from osa.ui.constraints.outcome import outcome
from osa.ui.page import needs_data, page
from osa.ui.widgets import lazy_tabs

with page("Constraints") as session:
    work = needs_data(
        session, "this is where you write rules, and choose which are hard and what the rest weigh."
    )
    st.html(Path(constraints.__file__).with_name("style.css"))
    controls, results = st.columns((21, 19), gap="medium")
    with controls:
        with st.container(key="draft"):  # Always there, so that the tabs keep their place.
            rule_editor(session, work)
        tabs = {"Rules": switchboard, singles.TITLE: singles.single_constraints, "Rooms in use": rooms_in_use}
        lazy_tabs(tabs, session, work)
    with results, st.container(key="beside", gap="xsmall"):
        outcome(session, work)
