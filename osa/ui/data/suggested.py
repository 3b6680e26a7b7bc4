"""The rules that OSA suggests from what the files hold."""

import streamlit as st

from osa.files import Dataset
from osa.rules.rule import Mode
from osa.session import Session
from osa.ui.text import md
from osa.ui.widgets import mirror


def complete(session: Session, dataset: Dataset, step: str) -> bool:
    """Save data that is still being put together, with the suggestions that it now allows switched on.

    Files may come one at a time, and questions about them are answered later. Work that could be solved
    already, or in which a suggestion was declined, gains no rule unasked.
    """
    before = session.dataset
    is_new = session.work is None and not session.snapshot.plan and not before.is_outdated
    if is_new and all(each.taken for each in before.suggestions if each.advised):
        dataset = dataset.with_suggested()
    return session.set_dataset(dataset, step)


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

        def take(on: bool, key: str = suggestion.key) -> None:
            step = "Took a suggested rule" if on else "Dropped a suggested rule"
            session.set_dataset(session.dataset.with_suggestion(key, on), step)

        st.checkbox(label, **mirror(f"suggestion-{suggestion.key}", suggestion.taken, take))
