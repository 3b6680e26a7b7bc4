"""Every rule on a line of its own, with those that columns yield taken apart."""

import streamlit as st

from osa.rules.kinds import KINDS
from osa.rules.rule import Mode
from osa.session import Session
from osa.session.work import Work
from osa.ui.constraints.lines import rule_line
from osa.ui.text import matching
from osa.ui.widgets import on_click, open_tab, paged
from osa.wording.sentences import weight_labels, wish
from osa.wording.words import counted

TITLE = "One by one"
_KIND = "singles-kind"


def single_constraints(session: Session, work: Work) -> None:
    problem = work.problem
    constraints = list({c.id: c for c in problem.constraints if c.kind in KINDS}.values())
    violated = {violation.constraint.rule.id for violation in work.score.violations}
    present = {constraint.kind for constraint in constraints}

    with st.container(horizontal=True, vertical_alignment="center"):
        search = st.text_input(
            "Search constraints", placeholder="Search by name or room", label_visibility="collapsed"
        )
        kind = st.selectbox(
            "Kind",
            [name for name in KINDS if name in present],
            index=None,
            format_func=weight_labels(problem.unit).__getitem__,
            key=_KIND,
            placeholder="All kinds",
            label_visibility="collapsed",
            width=180,
        )
        only_violated = st.toggle("Broken only")
    chosen = [c for c in constraints if kind in (None, c.kind) and (not only_violated or c.id in violated)]
    found = matching(chosen, search, lambda c: f"{wish(problem, c)} {c.subject}")
    if not found:
        st.caption("No rule matches.")
        return

    rows = st.container(key="singles", gap=None)
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = paged(found, "singles-page", size=8)
        st.space("stretch")
        with st.popover(f"Set all {counted(len(found), 'rule')}"), st.container(horizontal=True):
            for mode in Mode:
                set_all = on_click(session.rules.set_mode, found, mode)
                st.button(f"Make {mode}" if mode != Mode.OFF else "Turn off", on_click=set_all)
    with rows:
        for constraint in shown:
            rule_line(session, work, constraint)


def show_kind(kind: str) -> None:
    """Turn to this tab, with only one kind listed."""
    st.session_state[_KIND] = kind
    open_tab(TITLE)
