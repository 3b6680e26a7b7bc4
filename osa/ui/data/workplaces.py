"""Who works where: each sort of room, ticked if people may be put in it."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from osa.files.guessing.workplaces import RoomSort
from osa.model import Unit
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import mirror, paged
from osa.wording.words import capitalised, counted

_IN_VIEW, _PAGE = 10, 30


def ticks(session: Session) -> None:
    sorts = session.dataset.workplaces
    if len(sorts) < 2 and all(each.is_workplace for each in sorts):
        return
    with st.container(gap="xsmall", key="workplaces"):
        st.markdown("**Where people may work**")
        _boxes(session, sorts[:_IN_VIEW])
        if rest := sorts[_IN_VIEW:]:
            ticked = sum(each.is_workplace for each in rest)
            title = f"{counted(len(rest), 'more type')}, {ticked or 'none'} ticked"
            with st.expander(title, type="compact", key="more-workplaces"):
                _boxes(session, paged(rest, "workplaces-page", _PAGE))


def _boxes(session: Session, sorts: Sequence[RoomSort]) -> None:
    with st.grid(2, gap="xsmall"):
        for each in sorts:
            tick = partial(session.data.set_workplace, each.label)
            st.checkbox(
                f"{md(each.label or 'No type')} ({_count(session, each)})",
                help=md(f"{capitalised(each.why)}.") if each.why else None,
                **mirror(f"workplace-{each.label}", each.is_workplace, tick),
            )


def _count(session: Session, sort: RoomSort) -> str:
    """With what would make the tick mislead."""
    count = f"{len(sort.rooms):,}"
    if not sort.is_workplace:
        reopened = sum(bool(session.settings.available.get(room.id)) for room in sort.rooms)
        return f"{count}, {reopened:,} reopened" if reopened else count
    has_no_desks = session.dataset.unit is Unit.DESKS and not any(room.seats for room in sort.rooms)
    return f"{count}, no desks" if has_no_desks else count
