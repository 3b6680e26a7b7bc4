"""Streamlit pieces and page state. With app.py and pages/, the only code that imports Streamlit."""
