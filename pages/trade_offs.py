import streamlit as st

from osa.ui.caveat import caveat
from osa.ui.page import page
from osa.ui.trade_offs.comparison import comparison
from osa.ui.trade_offs.history import history
from osa.ui.trade_offs.scenarios import scenarios
from osa.ui.trade_offs.sweeps import sweeps
from osa.ui.widgets import lazy_tabs

with page("Trade-offs") as session:
    with st.container(key="status"):  # Always there, so that the tabs keep their place.
        caveat(session)
    lazy_tabs({"Scenarios": scenarios, "Compare": comparison, "Sweeps": sweeps, "History": history}, session)
