import streamlit as st

from osa.files import SAMPLES, InputError, load
from osa.ui import navigation
from osa.ui.page import page
from osa.ui.text import md

with page("Data") as desk:
    files = st.file_uploader("Rooms, entities and constraints", accept_multiple_files=True)
    if files and st.button("Load"):
        try:
            desk.set_dataset(load([(f.name, f.getvalue()) for f in files], desk.dataset).dataset, "Uploaded")
            st.rerun()
        except InputError as error:
            st.error(md(str(error)))
    for sample in SAMPLES.values():
        if st.button(sample.title):
            if desk.start_afresh(sample.load(), name=sample.title) and desk.solve():
                st.switch_page(navigation.PLAN)
            st.rerun()
