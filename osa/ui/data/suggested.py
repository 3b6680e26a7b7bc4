"""The rules that OSA suggests from what the files hold."""

import streamlit as st

from osa.files import Dataset
from osa.rules.rule import Mode
from osa.ui.controller import Controller
from osa.ui.text import md
from osa.ui.widgets import mirror


def complete(controller: Controller, dataset: Dataset, step: str) -> bool:
    """Save data that is still being put together, with the suggestions that it now allows switched on.

    Files may come one at a time, and questions about them are answered later. Work that could be solved
    already, or in which a suggestion was declined, gains no rule unasked.
    """
    before = controller.dataset
    is_new = controller.work is None and not controller.snapshot.plan and not before.is_outdated
    if is_new and all(each.taken for each in before.suggestions if each.advised):
        dataset = dataset.with_suggested()
    return controller.set_dataset(dataset, step)


def rules(controller: Controller) -> None:
    with st.container(gap="xsmall", key="suggested"):
        st.markdown("**Suggested rules**")
        _switches(controller)


def _switches(controller: Controller) -> None:
    dataset, problem = controller.dataset, controller.problem
    off = {rule.key for rule in problem.constraints if rule.mode == Mode.OFF} if problem else set()
    for suggestion in dataset.suggestions:
        label = md(suggestion.sentence)
        if suggestion.taken and suggestion.rules and all(rule.key in off for rule in suggestion.rules):
            label += " :gray[(switched off on the Constraints page)]"

        def take(on: bool, key: str = suggestion.key) -> None:
            step = "Took a suggested rule" if on else "Dropped a suggested rule"
            controller.set_dataset(controller.dataset.with_suggestion(key, on), step)

        st.checkbox(label, **mirror(f"suggestion-{suggestion.key}", suggestion.taken, take))
