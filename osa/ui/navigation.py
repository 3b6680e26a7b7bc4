"""The pages, and the way between them."""

import streamlit as st

DATA, CONSTRAINTS, PLAN, SPACE, TRADE_OFFS = (
    f"pages/{name}.py" for name in ("data", "constraints", "plan", "space", "trade_offs")
)
"""For `st.page_link` and `st.switch_page`. Streamlit finds them from app.py, wherever that is installed."""

_SET_UP = "navigation"
# Drawn here, since the browser would fetch a named icon from Google.
_ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<path fill="#0f6b78" d="M1 1h6v6H1zM9 1h6v6H9zM1 9h6v6H1z"/><path fill="#e8833a" d="M9 9h6v6H9z"/></svg>"""


def run() -> None:
    _navigation().run()


def ensure() -> None:
    """On a cold server, a link to a page runs it without app.py. Start again, the proper way."""
    if _SET_UP not in st.session_state:
        _navigation()
        st.rerun()


def _navigation() -> st.Page:
    st.set_page_config(page_icon=_ICON, layout="wide")
    pages = [
        st.Page(DATA, title="Data", icon=":material/table:", url_path="start", default=True),
        st.Page(CONSTRAINTS, title="Constraints", icon=":material/tune:"),
        st.Page(PLAN, title="Plan", icon=":material/grid_view:"),
        st.Page(SPACE, title="Spare space", icon=":material/savings:"),
        st.Page(TRADE_OFFS, title="Trade-offs", icon=":material/balance:"),
        # The default page has no address of its own, yet /data is the natural guess.
        st.Page(lambda: st.switch_page(DATA), title="Data", url_path="data", visibility="hidden"),
    ]
    chosen = st.navigation(pages, position="top")
    st.session_state[_SET_UP] = True
    return chosen
