"""The dashboard: `streamlit run app.py`."""

from osa.ui import navigation

navigation.run()
