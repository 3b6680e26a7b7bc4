"""The line that stands beside every result, while something that could change it is not used."""

import streamlit as st

from osa.session import Session
from osa.ui import navigation
from osa.ui.text import md


def caveat(session: Session, key: str = "caveat") -> None:
    if said := session.dataset.caveat:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key):
            st.markdown(f":orange[:material/warning:] {md(said)}", width="stretch")
            st.page_link(navigation.DATA, label="Use or dismiss", icon=":material/arrow_forward:")
