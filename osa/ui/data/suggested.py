"""The rules that OSA suggests from what the files hold."""

from functools import partial

import streamlit as st

from osa.rules.aim import Aim
from osa.rules.kinds import KINDS
from osa.rules.rule import Mode
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import mirror
from osa.wording.words import listing


def rules(session: Session) -> None:
    with st.container(gap="xsmall", key="suggested"):
        if session.dataset.is_occupied:
            _aim(session)
        st.markdown("**Suggested rules**")
        _switches(session)
        _weights(session)


def _aim(session: Session) -> None:
    st.markdown("**What the plan is for**")
    st.radio(
        "What the plan is for",
        list(Aim),
        index=None,
        format_func=lambda aim: aim.label,
        horizontal=True,
        label_visibility="collapsed",
        **mirror("aim", session.dataset.aim, lambda aim: aim and session.rules.aim_at(aim)),
    )


def _weights(session: Session) -> None:
    if (problem := session.problem) and session.dataset.weights:
        wishes = {name: KINDS[name].wish_of_all.format(verb="should") for name in session.dataset.weights}
        weighed = [f"“{wish}” at {problem.weight(name):g}" for name, wish in wishes.items()]
        st.caption(f"This aim weighs {listing(weighed)}. You can change that on Constraints.")


def _switches(session: Session) -> None:
    dataset, problem = session.dataset, session.problem
    off = {rule.key for rule in problem.constraints if rule.mode == Mode.OFF} if problem else set()
    for suggestion in dataset.suggestions:
        label = md(suggestion.sentence)
        asks = any(rule.mode != Mode.OFF for rule in suggestion.advice)
        if suggestion.taken and asks and all(rule.key in off for rule in suggestion.rules):
            label += " :gray[(switched off on the Constraints page)]"
        take = partial(session.rules.take, suggestion)
        st.checkbox(label, **mirror(f"suggestion-{suggestion.key}", suggestion.taken, take))
