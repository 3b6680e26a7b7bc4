"""What is not used and could change the answer, each with the ways to use it or to do without."""

import streamlit as st

from osa.files.guessing.choices import answered
from osa.files.guessing.remote import remote_rows
from osa.files.naming import column_called
from osa.files.packing import fingerprint
from osa.files.questions import NOUNS
from osa.files.table import FAULTY, Role
from osa.files.unused import Part, Unused
from osa.files.vocabulary import COLUMNS
from osa.session import Session
from osa.ui.data.by_hand import NARROW, take_in_hand, what_a_row_is
from osa.ui.text import md
from osa.ui.widgets import mirror, on_click
from osa.wording.words import capitalised

_TITLE = "Not used, and could change the answer."
_ADVICE = "Every result will say so, until you use it or dismiss it."
_IN_VIEW = 5


def panel(session: Session) -> None:
    if not (unused := session.dataset.unused):
        return
    with st.container(border=True, gap="xsmall", key="unused"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":orange[:material/warning:] **{_TITLE}** :gray[{_ADVICE}]", width="stretch")
            if len(unused) > 1:
                everything = on_click(session.data.dismiss, unused)
                st.button("Dismiss all", type="tertiary", on_click=everything)
        for each in unused[:_IN_VIEW]:
            _line(session, each)
        if rest := unused[_IN_VIEW:]:
            with st.expander(f"{len(rest):,} more", type="compact"):
                for each in rest:
                    _line(session, each)


def _line(session: Session, unused: Unused) -> None:
    index, key = unused.table, fingerprint([unused.key, unused.table])
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key=f"unused-{key}"):
        name = unused.name.replace("the ", "The ", 1) if unused.name.startswith("the ") else unused.name
        st.markdown(f"{md(name)}. :gray[{md(unused.why)}]", width="stretch")
        match unused.part:
            case Part.TABLE:
                _use_table(session, index)
            case Part.COLUMN:
                _use_column(session, unused, key)
            case Part.ROWS:
                reasons = session.dataset.tables[index].layout.left_out
                back = on_click(session.data.bring_back, index, [r for r in reasons if reasons[r] == FAULTY])
                st.button("Bring back", key=f"back-{key}", on_click=back)
        dismiss = on_click(session.data.dismiss, [unused])
        st.button("Dismiss", type="tertiary", key=f"dismiss-{key}", on_click=dismiss)


def _use_table(session: Session, index: int) -> None:
    tables = session.dataset.tables
    if not tables[index].body:
        return
    role = tables[index].layout.resembles
    if role in (Role.ROOMS, Role.DESKS, Role.ENTITIES) and any(each.layout.role is role for each in tables):
        st.button(
            f"Add its {NOUNS[role]}", key=f"add-{index}", on_click=on_click(session.data.use_as, index, role)
        )
        instead = on_click(session.data.use_instead, index, role)
        st.button("Use it instead", key=f"instead-{index}", on_click=instead)
    if tables[index].layout.role:
        st.button("Pick its columns", key=f"pick-{index}", on_click=on_click(take_in_hand, session, index))
        return
    what_a_row_is(session, index, "unused-role", is_alone=True)


def _use_column(session: Session, unused: Unused, key: str) -> None:
    source = session.dataset.tables[unused.table]
    role = source.layout.role
    assert role and unused.place is not None
    if remote := remote_rows(source, unused.place):
        leave_out = on_click(session.data.leave_out, unused.table, remote)
        st.button(f"Leave out {len(remote):,} remote", key=f"remote-{key}", on_click=leave_out)

    def use(column: str | None) -> None:
        if column:
            session.data.read_as(unused.table, answered(source, column, unused.place))

    st.selectbox(
        f"Use {md(unused.name)} as",
        [column for column in COLUMNS[role] if column not in source.layout.columns],
        index=None,
        format_func=lambda column: capitalised(column_called(role, column)),
        placeholder="Use it as…",
        label_visibility="collapsed",
        width=NARROW,
        **mirror(f"use-{key}", None, use),
    )
