import streamlit as st

from osa.ui.closing import rooms_in_use
from osa.ui.constraints.kinds import switchboard
from osa.ui.constraints.outcome import outcome
from osa.ui.constraints.singles import single_constraints
from osa.ui.page import needs_data, page
from osa.ui.widgets import lazy_tabs

with page("Constraints") as controller:
    work = needs_data(
        controller, "this is where you choose which constraints are hard, and what the rest weigh."
    )
    controls, results = st.columns((11, 9), gap="large")
    with controls:
        tabs = {"By kind": switchboard, "One by one": single_constraints, "Rooms in use": rooms_in_use}
        lazy_tabs(tabs, controller, work)
    with results, st.container(key="beside"):
        outcome(controller, work)
