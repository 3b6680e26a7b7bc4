"""The tables, editable in place. Every edit is saved as it is made."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

import pandas as pd
import streamlit as st

from osa.files import Fault
from osa.files.faulty_rows import faults_by_row
from osa.files.naming import column_called
from osa.files.questions import NOUNS
from osa.files.table import Role, Row, Table, cell_at
from osa.files.values import Cell, text
from osa.files.vocabulary import COLUMNS
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import downloadable, on_click
from osa.wording.words import counted

_SITTING = "sitting"
_MENDED_BY_CLEARING = ("current room", "head", "adjacent", "nearby", "seats", "x", "y")


@dataclass
class _Sitting:
    """An editor reports all its edits since it was drawn, by position. So it keeps the rows it began with."""

    view: tuple[int, str]
    table: Table
    rows: list[int]
    frame: pd.DataFrame
    saved: str
    """The dataset as these edits last left it. Any other was changed elsewhere."""
    edited: bool = False
    key: str = field(default_factory=lambda: f"editor-{token_hex(4)}")


def tables_of(session: Session, role: Role) -> None:
    dataset = session.dataset
    indexes = [index for index, table in enumerate(dataset.tables) if table.layout.role is role]
    if not indexes:
        if role in (Role.ROOMS, Role.ENTITIES):
            st.caption(f"There are no {NOUNS[role]} yet. Upload them, or type them here.")
            st.button(f"Type the {NOUNS[role]}", on_click=on_click(session.data.start_table, role))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        index = indexes[0]
        if len(indexes) > 1:
            sources = {i: dataset.tables[i].source for i in indexes}
            index = st.selectbox(
                "Table", sources, format_func=sources.__getitem__, label_visibility="collapsed"
            )
        search = st.text_input(
            f"Search the {NOUNS[role]}", placeholder="Search", label_visibility="collapsed", width=260
        )
        faults = faults_by_row(dataset, index)
        _add_column(session, index, role)
        _mend_all(session, index, faults)
    _editor(session, index, search.strip().casefold(), faults)


def _add_column(session: Session, index: int, role: Role) -> None:
    table = session.dataset.tables[index]

    def add() -> None:
        column, st.session_state["new-column"] = st.session_state["new-column"], None
        session.data.add_column(index, column)

    absent = [column for column in COLUMNS[role] if column not in table.layout.columns]
    st.selectbox(
        "Add a column",
        absent,
        index=None,
        format_func=lambda column: column_called(role, column),
        placeholder="Add a column",
        label_visibility="collapsed",
        disabled=not absent,
        width=190,
        key="new-column",
        on_change=add,
    )


def _mend_all(session: Session, index: int, faults: Mapping[int, list[Fault]]) -> None:
    table = session.dataset.tables[index]
    optional = {table.header_of(c): i for c, i in table.layout.columns.items() if c in _MENDED_BY_CLEARING}
    if cells := {
        (row, optional[f.column]) for row, own in faults.items() for f in own if f.column in optional
    }:
        clear = on_click(session.data.clear_cells, index, cells)
        st.button(f"Clear {counted(len(cells), 'cell')} with problems", on_click=clear)
    if faults:
        delete = on_click(session.data.delete_rows, index, list(faults))
        st.button(f"Delete {counted(len(faults), 'row')} with problems", on_click=delete)


def _editor(session: Session, index: int, search: str, faults: Mapping[int, list[Fault]]) -> None:
    sitting: _Sitting | None = st.session_state.get(_SITTING)
    if (
        sitting is None
        or sitting.key not in st.session_state
        or (sitting.view, sitting.saved) != ((index, search), session.snapshot.dataset)
        # Mending a problem must show at once. Otherwise the editor stays, and keeps its scroll and focus.
        or (sitting.edited and "problem" in sitting.frame)
    ):
        sitting = st.session_state[_SITTING] = _sit(session, index, search, faults)
    table = sitting.table

    def save() -> None:
        edited = _edited(sitting, st.session_state[sitting.key])
        # Where a corrected name was followed into other rows, the editor starts again, to show them.
        if session.data.edit(index, edited) and session.dataset.tables[index].rows == edited.rows:
            sitting.saved, sitting.edited = session.snapshot.dataset, True

    meanings = COLUMNS[table.layout.role] if table.layout.role else {}
    hints = {
        i: f"Read as **{column_called(table.layout.role, name)}**. {meanings[name].meaning}."
        for name, i in table.layout.columns.items()
    }
    columns = {
        f"c{i}": st.column_config.TextColumn(header, help=hints.get(i, "Kept for the export, and not used."))
        for i, header in enumerate(table.headers)
    }
    columns["row"] = st.column_config.NumberColumn("Row", disabled=True, width=55, pinned=True)
    columns["problem"] = st.column_config.TextColumn("Problem", disabled=True, width="large")
    dataset, now = session.dataset, session.dataset.tables[index]
    with downloadable(
        now.headers, lambda: (now.rows[row] for row in dataset.data_rows(index)), now.layout.role
    ):
        st.data_editor(
            sitting.frame,
            column_config=columns,
            hide_index=True,
            num_rows="dynamic",
            placeholder="",
            key=sitting.key,
            on_change=save,
        )
    st.caption(f"{md(table.source)}. Edits are saved as you make them, and your own file is not changed.")


def _sit(session: Session, index: int, search: str, faults: Mapping[int, list[Fault]]) -> _Sitting:
    table = session.dataset.tables[index]
    rows = sorted(session.dataset.data_rows(index), key=lambda row: row not in faults)
    if search:
        rows = [row for row in rows if _holds(table.rows[row], search)]
    frame = pd.DataFrame({"row": pd.array([row + 1 for row in rows], dtype="Int64")})
    if faults:
        frame["problem"] = pd.array(
            [" ".join(f.message for f in faults.get(r, ())) for r in rows], dtype="str"
        )
    for column in range(table.width):
        cells = [text(cell_at(table.rows[row], column)) for row in rows]
        if any(cells) or column in table.layout.columns.values():
            frame[f"c{column}"] = pd.array(cells, dtype="str")
    return _Sitting((index, search), table, rows, frame, session.snapshot.dataset)


def _holds(row: Row, search: str) -> bool:
    """Word by word, since a full name may be in two columns, and in either order."""
    said = " ".join(map(text, row)).casefold()
    return all(word in said for word in search.replace(",", " ").split())


def _edited(sitting: _Sitting, edits: Mapping[str, Any]) -> Table:
    table, rows = sitting.table, sitting.rows
    changed = [(rows[int(position)], cells) for position, cells in edits["edited_rows"].items()]
    changed += enumerate(edits["added_rows"], len(table.rows))
    cells: dict[tuple[int, int], Cell] = {
        (row, int(name[1:])): str(cell or "").strip()
        for row, each in changed
        for name, cell in each.items()
        if name.startswith("c")
    }
    return table.with_cells(cells).without_rows(rows[position] for position in edits["deleted_rows"])
