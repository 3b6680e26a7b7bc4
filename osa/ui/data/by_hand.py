"""Reading a table by hand: what a row is, and which column is which."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from osa.files.guessing.choices import answered, with_columns, with_header
from osa.files.naming import A_ROW_IS, column_called, first_columns
from osa.files.questions import candidate
from osa.files.table import Role, Table, cell_at, column_letter
from osa.files.values import text
from osa.files.vocabulary import AREAS, COLUMNS, NUMBERS, missing_columns
from osa.model import Unit
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import mirror, on_click, open_tab, show_frame
from osa.wording.words import capitalised, listing

TAB = "Check"
NARROW = 190
"""The width of a box at the end of a line."""
_OPEN = "table-in-hand"
_NOTHING = "nothing"
_MARKS = {".": "A point: 1,234.5", ",": "A comma: 1.234,5", "": "In doubt"}
_PREVIEW_ROWS, _ACROSS = 30, 2


def is_open(session: Session, index: int) -> bool:
    return bool(st.session_state.get(_OPEN) == (index, session.dataset.tables[index].source))


def take_in_hand(session: Session, index: int | None) -> None:
    """Open the controls of one table, or of none."""
    st.session_state[_OPEN] = None if index is None else (index, session.dataset.tables[index].source)
    open_tab(TAB)


def what_a_row_is(session: Session, index: int, name: str, is_alone: bool = False) -> None:
    """`is_alone`: in a line about the table, away from its other controls."""
    source = session.dataset.tables[index]
    role = source.layout.role

    def save(new: str | None) -> None:
        if session.data.use_as(index, None if new in (None, _NOTHING) else Role(str(new))):
            take_in_hand(session, index)

    choices = {str(each): capitalised(said) for each, said in A_ROW_IS.items()}
    if role:
        choices[_NOTHING] = "Nothing to plan with"
    st.selectbox(
        f"Each row of {md(source.source)} is" if is_alone else "Each row is",
        choices,
        index=0 if role else None,
        format_func=choices.__getitem__,
        placeholder="What is each row?",
        label_visibility="collapsed" if is_alone else "visible",
        width=NARROW if is_alone else "stretch",
        **mirror(f"{name}-{index}", role and str(role), save),
    )


def controls(session: Session, index: int) -> None:
    source = session.dataset.tables[index]
    layout, save = source.layout, partial(session.data.read_as, index)

    def choice(name: str, value: object, change: Callable[[Any], Table]) -> Any:
        return mirror(f"{name}-{index}", value, lambda new: save(change(new)))

    with st.container(horizontal=True):
        what_a_row_is(session, index, "role")
        st.selectbox(
            "The headers are in",
            range(-1, min(len(source.rows), max(layout.header, 0) + 2 * _PREVIEW_ROWS)),
            format_func=lambda row: f"Row {row + 1}" if row >= 0 else "No row: there are none",
            **choice("header", layout.header, lambda new: with_header(source, new, session.dataset.tables)),
        )
    if layout.role:
        _columns(source, layout.role, index, choice)
    with st.container(horizontal=True):
        if any(column in layout.columns for column in AREAS):
            st.selectbox(
                "Areas are in",
                [Unit.SQUARE_METRES, Unit.SQUARE_FEET],
                **choice(
                    "unit", layout.unit, lambda new: source.laid_out(replace(layout, unit=new, notes=()))
                ),
            )
        if any(column in layout.columns for column in NUMBERS):
            st.selectbox(
                "Decimal mark",
                [mark for mark in _MARKS if mark or not layout.decimal],
                format_func=_MARKS.__getitem__,
                **choice("mark", layout.decimal, lambda new: source.laid_out(replace(layout, decimal=new))),
            )
    _preview(source)
    with st.container(horizontal=True, vertical_alignment="center"):
        if layout.questions or layout.doubts:
            confirm = on_click(save, with_columns(source, layout.columns))
            st.button("These columns are right", type="primary", key=f"confirm-{index}", on_click=confirm)
        without = on_click(session.data.remove_table, index)
        st.button("Remove this table", icon=":material/delete:", key=f"remove-{index}", on_click=without)
        st.caption("Your choices are remembered for the next file with these headers.", width="stretch")


def _columns(source: Table, role: Role, index: int, choice: Callable[..., Any]) -> None:
    """Those that matter first and those in use. Any other is asked for by name."""
    read, key, called = source.layout.columns, f"another-column-{index}-{role}", partial(column_called, role)
    if missing := missing_columns(role, read):
        wanted = ["number of desks or the area" if each == "area" else called(each) for each in missing]
        st.markdown(f":orange[Pick the {listing(wanted, 'and the')}.] The rest may stay empty.")
    shown = list(dict.fromkeys((*first_columns(role), *read)))
    rest = [column for column in COLUMNS[role] if column not in shown]
    if st.session_state.get(key) in rest:
        shown.append(st.session_state[key])
    found = (candidate(source, place) for place in range(source.width))
    offered = {
        each.place: f"{each.header} · {', '.join(each.values) or 'empty'}"
        for each in found
        if each.values or each.place in read.values()
    }
    with st.grid(_ACROSS):
        for column in shown:
            st.selectbox(
                capitalised(called(column)),
                offered,
                index=None,
                format_func=offered.__getitem__,
                placeholder="None",
                help=f"{COLUMNS[role][column].meaning}.",
                **choice(f"column-{column}", read.get(column), partial(answered, source, column)),
            )
        if rest:
            st.selectbox(
                "Something else",
                rest,
                index=None,
                format_func=lambda column: capitalised(called(column)),
                placeholder=capitalised(f"{', '.join(map(called, rest[:3]))}…"),
                key=key,
            )


def _preview(source: Table) -> None:
    """The top of the sheet as a spreadsheet shows it, to find the header row in."""
    top = max(0, source.layout.header - _PREVIEW_ROWS // 2)
    rows = source.rows[top : top + _PREVIEW_ROWS]
    cells = {column_letter(i): [text(cell_at(row, i)) for row in rows] for i in range(source.width)}
    show_frame(pd.DataFrame(cells, index=range(top + 1, top + len(rows) + 1)), height=180)
