"""The check before the first Solve: how each table was read, who works where, and the rules that follow."""

from html import escape

import streamlit as st

from osa.files import Dataset
from osa.files.building.remarks import on_table
from osa.files.dataset import TYPED_HERE
from osa.files.naming import A_ROW_IS, column_called
from osa.files.questions import candidate
from osa.files.table import Role, Table
from osa.files.unused import Part
from osa.files.values import fold, text
from osa.files.vocabulary import AREAS
from osa.session import Session
from osa.ui.data import by_hand, left_out, suggested, workplaces
from osa.ui.text import bullets, md
from osa.ui.widgets import on_click, paged, table
from osa.wording.words import capitalised, counted, listing

_NOTES_IN_VIEW = 3


def tab(session: Session) -> None:
    dataset = session.dataset
    tables, decisions = st.columns((3, 2), gap="large")
    with tables:
        cards = st.container()
        for index in paged(_listed(session), "tables-page", size=8):
            with cards.container(border=True, gap="xsmall", key=f"table-{index}"):
                _card(session, index)
    with decisions:
        workplaces.ticks(session)
        if session.problem and dataset.suggestions:
            suggested.rules(session)
        _assumed(dataset)


def _listed(session: Session) -> list[int]:
    """The one in hand is never on a later page. Those that are asked about above are not repeated."""
    dataset, order = session.dataset, [*Role, None]
    asked = {each.table for each in dataset.unused if each.part is Part.TABLE}
    own = (i for i, each in enumerate(dataset.tables) if not _is_typed_rules(each) and i not in asked)
    listed = sorted(own, key=lambda index: order.index(dataset.tables[index].layout.role))
    in_hand = [index for index in range(len(dataset.tables)) if by_hand.is_open(session, index)]
    return listed if set(in_hand) <= set(listed[:8]) else list(dict.fromkeys(in_hand + listed))


def _is_typed_rules(source: Table) -> bool:
    return source.file == TYPED_HERE and source.layout.role is Role.CONSTRAINTS


def _card(session: Session, index: int) -> None:
    source, reading = session.dataset.tables[index], session.dataset.reading
    layout, is_open = source.layout, by_hand.is_open(session, index)
    read = "not used"
    if layout.role:
        rows = f"{counted(reading.counts[index], 'row')}, each" if reading.counts[index] else "each row is"
        read = f"{rows} **{_a_row(source, layout.role)}**"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"**{md(source.source)}** · {read}", width="stretch")
        toggle = on_click(by_hand.take_in_hand, session, None if is_open else index)
        st.button("Done" if is_open else "Change", key=f"change-{index}", on_click=toggle)
    if is_open:
        by_hand.controls(session, index)
    elif layout.role:
        st.html(_columns(source))
        if said := [*layout.notes, *_levels(source), *_spare(source)]:
            st.caption(md(" ".join(said)))
    if layout.role and layout.left_out:
        left_out.rows(session, index)
    skipped = [each for each in reading.skipped[index] if each.row not in layout.left_out]
    if skipped and (is_open or skipped[-1].row > layout.header):
        with st.expander(f"{counted(len(skipped), 'row')} skipped", type="compact"):
            table(
                {
                    "Row": row + 1,
                    "Why": reason,
                    "It holds": " · ".join(filter(None, map(text, source.rows[row]))),
                }
                for row, reason in skipped
            )


def _a_row(source: Table, role: Role) -> str:
    if role is Role.ENTITIES and "people" not in source.layout.columns:
        return "a person"
    return A_ROW_IS[role] + (" and who is there" if source.layout.has_occupants else "")


def _columns(source: Table) -> str:
    """What each column is taken for, its own header where that differs, and a few of its values."""
    layout, cells = source.layout, []
    for column, place in layout.columns.items():
        called, (_, header, values) = column_called(layout.role, column), candidate(source, place)
        own = "" if fold(header) in (column, called) else f" ← {escape(header)}"
        unit = f" in {layout.unit}" if column in AREAS else ""
        shown = escape(" · ".join(values) or "empty")
        cells.append(
            f'<div><b>{escape(capitalised(called))}{unit}</b>{own}<p title="{shown}">{shown}</p></div>'
        )
    return f'<div class="columns-read">{"".join(cells)}</div>'


def _levels(source: Table) -> list[str]:
    above = [source.headers[place] for place in source.layout.levels if place != source.layout.group]
    return [f"Also kept, as levels of the organisation: {listing(above)}."] if above else []


def _spare(source: Table) -> list[str]:
    used = {*source.layout.columns.values(), *source.layout.levels}
    places = (place for place in range(source.width) if place not in used)
    spare = [each.header for place in places if (each := candidate(source, place)).values]
    return (
        [f"Not used: {listing(spare, most=12)}."]
        if spare and source.layout.role is not Role.CLOSENESS
        else []
    )


def _assumed(dataset: Dataset) -> None:
    """What is not said on a table's card, or among what is unused."""
    on_cards = {f"{each.source}: {note}" for each in dataset.tables for note in on_table(each)}
    unused = tuple(dataset.tables[each.table].source for each in dataset.unused if each.part is Part.TABLE)
    notes = [note for note in dataset.notes if note not in on_cards and not note.startswith(unused)]
    if not notes:
        return
    with st.container(gap="xsmall", key="assumed"):
        st.markdown("**What was assumed**")
        st.caption(bullets(notes[:_NOTES_IN_VIEW]))
        if rest := notes[_NOTES_IN_VIEW:]:
            with st.expander(f"{len(rest):,} more", type="compact"):
                st.caption(bullets(rest, most=40))
