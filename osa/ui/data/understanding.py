"""How each table was read, and the controls that change it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from osa.files.guessing.choices import with_columns, with_role
from osa.files.questions import NOUNS
from osa.files.table import Role, Table, cell_at, column_letter
from osa.files.values import text
from osa.files.vocabulary import AREAS, COLUMNS
from osa.model import Unit
from osa.session import Session
from osa.ui.text import bullets, md
from osa.ui.widgets import mirror, on_click, paged, show_frame, table
from osa.wording.words import counted

_UNUSED = "Not used"
_MARKS = {".": "A point: 1,234.5", ",": "A comma: 1.234,5", "": "In doubt"}
_PREVIEW_ROWS = 30


def how_it_was_read(session: Session) -> None:
    dataset = session.dataset
    tables, notes = st.columns((3, 2), gap="large")
    with tables:
        order = [*Role, None]
        indexes = sorted(range(len(dataset.tables)), key=lambda i: order.index(dataset.tables[i].layout.role))
        cards = st.container()
        for index in paged(indexes, "tables-page", size=8):
            with cards.container(border=True, gap="xsmall", key=f"table-{index}"):
                _card(session, index)
    with notes:
        st.markdown("**What was assumed**")
        if dataset.reading.notes:
            st.markdown(bullets(list(dataset.reading.notes), most=40))
        else:
            st.caption("Nothing: every table, column and row was plain.")


def _card(session: Session, index: int) -> None:
    source, reading = session.dataset.tables[index], session.dataset.reading
    layout, skipped = source.layout, reading.skipped[index]
    facts = [md(source.source)]
    if layout.role:
        facts.append(counted(reading.counts[index], "row"))
        if skipped:
            facts.append(f"{len(skipped):,} skipped")
        if any(column in layout.columns for column in AREAS):
            facts.append(str(layout.unit))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"**{_called(layout.role)}** · {' · '.join(facts)}", width="stretch")
        opened = st.toggle("Change", key=f"change-{index}")
    if layout.columns:
        st.caption(" · ".join(_pairing(column, source.header_of(column)) for column in layout.columns))
    if opened:
        _controls(session, index, source)
    if skipped:
        with st.expander("Skipped rows", type="compact"):
            table(
                {
                    "Row": row + 1,
                    "Why": reason,
                    "It holds": " · ".join(filter(None, map(text, source.rows[row]))),
                }
                for row, reason in skipped
            )


def _called(role: str | None) -> str:
    return NOUNS[Role(role)].capitalize() if role and role != _UNUSED else _UNUSED


def _pairing(column: str, header: str) -> str:
    return f"**{column}**" if header.casefold() == column else f"{md(header)} → **{column}**"


def _controls(session: Session, index: int, source: Table) -> None:
    layout = source.layout
    save = partial(session.data.read_as, index)
    guessed = partial(with_role, source, others=session.dataset.tables)

    def choice(name: str, value: object, change: Callable[[Any], Table]) -> Any:
        return mirror(f"{name}-{index}", value, lambda new: save(change(new)))

    with st.container(horizontal=True):
        st.selectbox(
            "This table holds",
            [*Role, _UNUSED],
            format_func=_called,
            **choice("role", layout.role or _UNUSED, lambda new: guessed(None if new == _UNUSED else new)),
        )
        st.number_input(
            "Header row",
            0,
            len(source.rows),
            help="0 if there is none.",
            **choice("header", layout.header + 1, lambda new: guessed(layout.role, new - 1)),
        )
        if any(column in layout.columns for column in AREAS):
            st.selectbox(
                "Areas are in",
                [Unit.SQUARE_METRES, Unit.SQUARE_FEET],
                **choice(
                    "unit", layout.unit, lambda new: source.laid_out(replace(layout, unit=new, notes=()))
                ),
            )
        if layout.role:
            st.selectbox(
                "Decimal mark",
                [mark for mark in _MARKS if mark or not layout.decimal],
                format_func=_MARKS.__getitem__,
                **choice("mark", layout.decimal, lambda new: source.laid_out(replace(layout, decimal=new))),
            )
    if layout.role:
        _column_choices(source, layout.role, choice)
    _preview(source)
    with st.container(horizontal=True):
        if layout.questions or layout.doubts:
            st.button(
                "These columns are right",
                type="primary",
                key=f"confirm-{index}",
                on_click=on_click(save, with_columns(source, layout.columns)),
            )
        without = on_click(session.data.remove_table, index)
        st.button("Remove this table", icon=":material/delete:", key=f"remove-{index}", on_click=without)
    st.caption("Your choices are remembered for the next file with these headers.")


def _column_choices(source: Table, role: Role, choice: Callable[..., Any]) -> None:
    def assigned(column: str, index: int | None) -> Table:
        others = {name: i for name, i in source.layout.columns.items() if name != column and i != index}
        return with_columns(source, others if index is None else others | {column: index})

    cells = st.columns(4)
    for place, column in enumerate(COLUMNS[role].values()):
        cells[place % 4].selectbox(
            column.name.capitalize(),
            range(source.width),
            index=None,
            format_func=source.headers.__getitem__,
            placeholder="None",
            help=f"{column.meaning}.",
            **choice(
                f"column-{column.name}",
                source.layout.columns.get(column.name),
                lambda new, name=column.name: assigned(name, new),
            ),
        )


def _preview(source: Table) -> None:
    """The top of the sheet as a spreadsheet shows it, to find the header row in."""
    top = max(0, source.layout.header - _PREVIEW_ROWS // 2)
    rows = source.rows[top : top + _PREVIEW_ROWS]
    cells = {column_letter(i): [text(cell_at(row, i)) for row in rows] for i in range(source.width)}
    show_frame(pd.DataFrame(cells, index=range(top + 1, top + len(rows) + 1)), height=215)
