"""The rules that OSA suggests from what the files hold."""

from functools import partial

import streamlit as st

from osa.rules.rule import Mode
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import mirror


def rules(session: Session) -> None:
    with st.container(gap="xsmall", key="suggested"):
        st.markdown("**Suggested rules**")
        _switches(session)


def _switches(session: Session) -> None:
    dataset, problem = session.dataset, session.problem
    off = {rule.key for rule in problem.constraints if rule.mode == Mode.OFF} if problem else set()
    for suggestion in dataset.suggestions:
        label = md(suggestion.sentence)
        if suggestion.taken and suggestion.rules and all(rule.key in off for rule in suggestion.rules):
            label += " :gray[(switched off on the Constraints page)]"
        take = partial(session.rules.take, suggestion)
        st.checkbox(label, **mirror(f"suggestion-{suggestion.key}", suggestion.taken, take))
