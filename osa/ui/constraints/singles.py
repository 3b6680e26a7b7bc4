"""Constraints one by one, each with its own switch and weight."""

import hashlib
from dataclasses import replace

import streamlit as st

from osa.domain.kinds import KINDS
from osa.domain.model import Constraint, ConstraintKey, Mode
from osa.domain.problem import LARGEST_NUMBER
from osa.domain.settings import Settings
from osa.domain.wording import counted, wish
from osa.ui.controller import Controller
from osa.ui.scored_work import ScoredWork
from osa.ui.text import md
from osa.ui.widgets import mirror, on_click, paged


def single_constraints(controller: Controller, work: ScoredWork) -> None:
    problem = work.problem
    constraints = list({c.key: c for c in problem.constraints if c.kind in KINDS}.values())
    violated = {violation.constraint.key for violation in work.score.violations}
    present = {constraint.kind for constraint in constraints}

    with st.container(horizontal=True, vertical_alignment="center"):
        search = st.text_input(
            "Search constraints", placeholder="Search by name or room", label_visibility="collapsed"
        )
        kind = st.selectbox(
            "Kind",
            [name for name in KINDS if name in present],
            index=None,
            format_func=lambda name: KINDS[name].label,
            placeholder="All kinds",
            label_visibility="collapsed",
            width=180,
        )
        only_violated = st.toggle("Violated only")
    words = search.casefold().split()
    found = [
        c
        for c in constraints
        if kind in (None, c.kind)
        and (not only_violated or c.key in violated)
        and all(word in f"{wish(problem, c)} {c.subject}".casefold() for word in words)
    ]
    if not found:
        st.caption("No constraint matches.")
        return

    rows = st.container(key="singles", gap=None)
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = paged(found, "singles-page", size=8)
        st.space("stretch")
        with st.popover(f"Set all {counted(len(found), 'constraint')}"), st.container(horizontal=True):
            for mode in Mode:
                set_all = on_click(controller.adjust, lambda s, mode=mode: s.with_mode(found, mode))
                st.button(f"Make {mode}" if mode != Mode.OFF else "Turn off", on_click=set_all)
    with rows:
        for constraint in shown:
            _row(controller, work, constraint, constraint.key in violated)


def _row(controller: Controller, work: ScoredWork, constraint: Constraint, violated: bool) -> None:
    key = constraint.key
    id = hashlib.sha256(repr(key).encode()).hexdigest()[:12]
    sentence = md(wish(work.problem, constraint))
    text, switch, weight = st.columns((52, 31, 17), vertical_alignment="center")
    text.markdown(sentence + (" :red-badge[violated]" if violated else ""))
    switch.segmented_control(
        f"Mode of: {sentence}",
        list(Mode),
        format_func=str.capitalize,
        required=True,
        label_visibility="collapsed",
        wrap=False,
        **mirror(
            f"single-{id}",
            constraint.mode,
            lambda new: controller.adjust(lambda s: s.with_mode([constraint], new)),
        ),
    )
    weight.number_input(
        f"Own weight of: {sentence}",
        0.0,
        LARGEST_NUMBER,
        value=None,
        step=1.0,
        format="%g",
        placeholder=f"{work.problem.weight(constraint.kind):g}",
        disabled=constraint.mode != Mode.SOFT,
        label_visibility="collapsed",
        **mirror(
            f"own-{id}", constraint.weight, lambda new: controller.adjust(lambda s: _weighted(s, key, new))
        ),
    )


def _weighted(settings: Settings, key: ConstraintKey, weight: float | None) -> Settings:
    """No weight goes back to the file's, or else to the kind's."""
    others = {other: value for other, value in settings.own_weights.items() if other != key}
    return replace(settings, own_weights=others if weight is None else others | {key: weight})
