"""The rows that the plan will do without, and the way to have them back."""

from collections import Counter

import streamlit as st

from osa.files.values import text
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import on_click
from osa.wording.words import counted, listing

_CELLS_SHOWN = 3


def rows(session: Session, index: int) -> None:
    table = session.dataset.tables[index]
    reasons, key = table.layout.left_out, f"rows-back-{index}"

    def bring_back(rows: list[int]) -> None:
        session.data.bring_back(index, rows)
        st.session_state[key] = None

    def described(row: int) -> str:
        cells = [text(cell) for cell in table.rows[row] if cell != ""][:_CELLS_SHOWN]
        return f"Row {row + 1}: {' · '.join(cells)} ({reasons[row]})"

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        said = f"{counted(len(reasons), 'row')} left out: {_tally(Counter(reasons.values()))}."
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
