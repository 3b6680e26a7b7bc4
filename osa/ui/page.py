"""What every page does first and last."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from secrets import token_hex

import streamlit as st

from osa.session import Session, Tab
from osa.session.work import Work
from osa.store import StoreError
from osa.ui import navigation, services
from osa.ui.text import md
from osa.ui.undo import way_back

_STYLE, _SCRIPT = (Path(__file__).with_name(name) for name in ("style.css", "frame.js"))
_PARAMETER, _COOKIE = "w", "osa_workspace"
_WORKSPACE_ID = re.compile(r"[0-9a-f]{12}")


@contextmanager
def page(title: str) -> Iterator[Session]:
    """Set the page up, hand it its session, and turn a failure of the store into a message."""
    navigation.ensure()
    st.set_page_config(page_title=f"{title} · OSA")
    tab = _tab()
    with st.container(key="setup"):
        st.html(f"<style>{_STYLE.read_text(encoding='utf-8')}</style>")
        st.html(f"<script>{_SCRIPT.read_text(encoding='utf-8')}</script>", unsafe_allow_javascript=True)
        _remember_in_browser(tab.workspace)
    notices = st.container(key="notices")  # Always there, so that what follows keeps its place and focus.
    try:
        with tab.reporting():
            services.runner().recover()
        session = Session(tab, services.library(), services.runner())
        stopped = session.solving.overtaken()
    except StoreError as error:
        notices.error(md(str(error)), icon=":material/error:")
        st.stop()

    if (
        tab.seen not in (None, session.workspace.revision)
        and session.workspace.author != tab.id
        and not tab.errors
    ):
        st.toast("Updated with changes made in another tab.", icon=":material/sync:")
    for message in dict.fromkeys(tab.errors):
        notices.error(md(message), icon=":material/error:")
    if stopped:
        notices.info(md(stopped), icon=":material/stop_circle:")
    for message in tab.news[-1:]:
        st.toast(md(message), icon=":material/history:")
    tab.errors.clear()
    tab.news.clear()
    try:
        yield session
    except StoreError as error:
        notices.error(md(str(error)), icon=":material/error:")
    finally:
        tab.seen = session.workspace.revision
        _freeze_libraries(title)


def needs_data(session: Session, purpose: str) -> Work:
    """The work or, while there is nothing to plan, the way to the Data page and the end of this one."""
    if session.work is None:
        point_to_data(session, purpose)
        st.stop()
    return session.work


def point_to_data(session: Session, purpose: str) -> None:
    with st.container(border=True):
        if session.snapshot.dataset:
            st.subheader("The data needs attention first", anchor=False)
            st.write(f"The Data page lists what is missing or wrong. Once that is mended, {purpose}")
        else:
            st.subheader("Start with your rooms and people", anchor=False)
            st.write(f"Drop your spreadsheets on the Data page, or open a sample there. Then {purpose}")
        st.page_link(navigation.DATA, label="Go to Data", icon=":material/arrow_forward:")
    way_back(session)


def open_workspace(id: str | None = None) -> None:
    """Turn this tab to another workspace, or to a new one."""
    st.query_params[_PARAMETER] = id or token_hex(6)


@cache
def _freeze_libraries(title: str) -> None:
    """Streamlit collects garbage after every run, and going through what a page imports takes 0.1 s."""
    gc.freeze()


def _tab() -> Tab:
    """The workspace is the one in the address, else the tab's, else the browser's last, else a new one."""
    tab: Tab | None = st.session_state.get("tab")
    known = (st.query_params.get(_PARAMETER), tab and tab.workspace, st.context.cookies.get(_COOKIE))
    id = next((id for id in known if isinstance(id, str) and _WORKSPACE_ID.fullmatch(id)), token_hex(6))
    if tab is None or tab.workspace != id:
        tab = st.session_state["tab"] = Tab(id)
    return tab


def _remember_in_browser(workspace: str) -> None:
    """Put the id in a cookie and in the address. `st.query_params` would trap the Back button."""
    script = f"""<script data-run="{token_hex(4)}">{{
        document.cookie = "{_COOKIE}={workspace}; path=/; max-age=31536000; samesite=lax";
        const address = new URL(location);
        address.searchParams.set("{_PARAMETER}", "{workspace}");
        if (address.href !== location.href) history.replaceState(history.state, "", address);
    }}</script>"""
    st.html(script, unsafe_allow_javascript=True)
