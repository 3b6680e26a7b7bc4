"""The rooms and rows that the plan will do without, and the way to have them back."""

from collections import Counter

import streamlit as st

from osa.files import Dataset
from osa.files.table import Table
from osa.files.values import text
from osa.model import Unit
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import mirror, on_click
from osa.wording.words import counted, listing

_CELLS_SHOWN = 3


def is_any(dataset: Dataset) -> bool:
    return bool(dataset.reading.no_workplace) or any(table.layout.left_out for table in dataset.tables)


def rooms_and_rows(session: Session) -> None:
    with st.container(gap="xsmall", key="left-out"):
        st.markdown("**Left out**")
        if session.dataset.reading.no_workplace:
            _rooms(session)
        for index, table in enumerate(session.dataset.tables):
            if table.layout.left_out:
                _rows(session, index, table)


def _rooms(session: Session) -> None:
    uses = session.dataset.reading.no_workplace
    reopened = [room for room in uses if session.settings.available.get(room)]
    closed = Counter(use for room, use in uses.items() if not session.settings.available.get(room))

    said = [f"{counted(len(reopened), 'room')} reopened."] if reopened else []
    if closed:
        said.insert(0, f"{counted(closed.total(), 'room')} closed as no workplace: {_tally(closed)}.")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(md(" ".join(said)), width="stretch")
        with st.popover("Reopen", key="reopening"):
            st.multiselect(
                "Rooms to reopen",
                list(uses),
                format_func=lambda room: f"{room} · {uses[room]}",
                placeholder="Choose rooms",
                width=360,
                **mirror("reopened", reopened, session.seating.choose_reopened),
            )
            if session.dataset.unit is Unit.DESKS:
                st.caption("A room that has no desks needs some too. Give them on the Rooms tab.")


def _rows(session: Session, index: int, table: Table) -> None:
    reasons, key = table.layout.left_out, f"rows-back-{index}"

    def bring_back(rows: list[int]) -> None:
        session.data.bring_back(index, rows)
        st.session_state[key] = None

    def described(row: int) -> str:
        cells = [text(cell) for cell in table.rows[row] if cell != ""][:_CELLS_SHOWN]
        return f"Row {row + 1}: {' · '.join(cells)} ({reasons[row]})"

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        said = f"{counted(len(reasons), 'row')} of {table.file}: {_tally(Counter(reasons.values()))}."
        st.markdown(md(said), width="stretch")
        with st.popover("Bring back", key=f"bringing-back-{index}"):
            st.selectbox(
                "Row to bring back",
                list(reasons),
                index=None,
                format_func=described,
                placeholder="Choose a row",
                width=480,
                key=key,
                on_change=lambda: bring_back([st.session_state[key]]),
            )
            everything = "Bring it back" if len(reasons) == 1 else f"Bring back all {len(reasons):,}"
            st.button(everything, key=f"all-back-{index}", on_click=on_click(bring_back, list(reasons)))


def _tally(counts: Counter[str]) -> str:
    return listing([f"{what} ({n:,})" if n > 1 else what for what, n in counts.most_common()], most=4)
