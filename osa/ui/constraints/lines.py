"""One line for a rule: its sentence and how it stands, hard, soft or off, and its weight."""

import hashlib
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from osa.analysis.outcomes import Outcome, how_many
from osa.planning.problem import LARGEST_NUMBER
from osa.rules.rule import Constraint, Mode, Origin
from osa.session import Session
from osa.session.work import Work
from osa.ui.constraints import editor
from osa.ui.text import md
from osa.ui.widgets import mirror, on_click
from osa.wording.sentences import wish


class Cells(NamedTuple):
    text: DeltaGenerator
    switch: DeltaGenerator
    weight: DeltaGenerator
    actions: DeltaGenerator


def line(key: str) -> Cells:
    """The controls keep their widths and wrap on a narrow screen, where columns would clip them."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"line-{key}")
    text = row.container(key=f"about-{key}", gap=None)
    controls = row.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content")
    switch, weight = controls.container(width=160), controls.container(width=120)
    actions = controls.container(horizontal=True, wrap=False, width=44, gap="xxsmall", key=f"actions-{key}")
    for cell in (switch, actions):
        cell.empty()  # Streamlit leaves out a container with nothing in it, and the lines would not align.
    return Cells(text, switch, weight, actions)


def rule_line(session: Session, work: Work, rule: Constraint) -> None:
    id, sentence = _id(rule), md(wish(work.problem, rule))
    text, switch, weight, actions = line(id)
    text.markdown(sentence)
    if outcome := work.assessment.outcome_of(rule):
        text.caption(standing(work, outcome))
    with switch:
        mode_switch(
            f"Mode of: {sentence}",
            f"single-{id}",
            rule.mode,
            partial(session.rules.set_mode, [rule]),
        )
    weight.number_input(
        f"Own weight of: {sentence}",
        0.0,
        LARGEST_NUMBER,
        value=None,
        step=1.0,
        format="%g",
        placeholder=f"{work.problem.weight(rule.kind):g}",
        disabled=rule.mode != Mode.SOFT,
        label_visibility="collapsed",
        **mirror(
            f"own-{id}",
            rule.weight,
            partial(session.rules.set_own_weight, rule),
        ),
    )
    with actions:
        edit_button(session, work, rule)


def mode_switch(label: str, key: str, mode: Mode | None, save: Callable[[Mode], object]) -> None:
    st.container(key=key).segmented_control(
        label,
        list(Mode),
        format_func=str.capitalize,
        required=True,
        label_visibility="collapsed",
        wrap=False,
        **mirror(f"switch-{key}", mode, lambda new: new and save(new)),
    )


def edit_button(session: Session, work: Work, rule: Constraint) -> None:
    """Only for a rule that has a row. The others come from a column, or from insisting on one member."""
    if rule.origin in (Origin.ROW, Origin.SUGGESTION):
        st.button(
            ":material/edit:",
            key=f"edit-{_id(rule)}",
            help="Edit or delete this rule",
            type="tertiary",
            on_click=on_click(editor.edit, session, work, rule),
        )


def standing(work: Work, outcome: Outcome) -> str:
    """In Markdown. While nobody has a room, it says only how many the rule is about."""
    if not work.plan:
        return "" if outcome.is_single else md(how_many(work.problem, outcome.rule, outcome.members))
    text = md(outcome.standing) + ("" if work.planned else " today")
    return f":{'red' if outcome.hard else 'orange'}[{text}]" if outcome.violations else text


def _id(rule: Constraint) -> str:
    return hashlib.sha256(repr(rule.id).encode()).hexdigest()[:12]
