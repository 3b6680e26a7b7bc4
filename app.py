"""The dashboard: `streamlit run app.py`."""

import streamlit as st

if __name__ == "__main__":
    from osa.ui import navigation

    navigation.run()
else:
    # `streamlit run` first imports this file to find an App, which then runs it for each page view.
    from osa.server import GUARDS

    app = st.App(__file__, middleware=GUARDS)
