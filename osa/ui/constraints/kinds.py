"""A switch and a slider for each kind in use, with its rules."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import partial

import streamlit as st

from osa.analysis.outcomes import Column, Outcome, sentence
from osa.planning.problem import LARGEST_NUMBER
from osa.rules.kind import Kind
from osa.rules.kinds import KINDS, OVERUSE, UNDERUSE
from osa.rules.rule import Constraint, Mode, Origin, RuleId
from osa.session import Session
from osa.session.work import Work
from osa.ui.constraints import editor
from osa.ui.constraints.lines import edit_button, line, mode_switch, rule_line, standing
from osa.ui.constraints.singles import show_kind
from osa.ui.text import md
from osa.ui.widgets import mirror, on_click
from osa.wording.sentences import charged_for, weight_labels, wish
from osa.wording.words import counted

# Uneven stops give small weights and large ones the same ease.
_STOPS = (0, 0.5, 1, 2, 3, 4, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 500, 1000)
_SPACE = (UNDERUSE, OVERUSE)
_MOST_BENEATH = 4
"""Rules shown under their kind. The rest are on the next tab."""


def switchboard(session: Session, work: Work) -> None:
    by_kind: dict[str, list[Constraint]] = defaultdict(list)
    for constraint in work.problem.constraints:
        by_kind[constraint.kind].append(constraint)
    kinds = [kind for kind in KINDS.values() if kind.name in by_kind]
    # Rules about many first: they are the planner's own, where the others mostly come from columns.
    about_many = {c.kind for c in work.stated.constraints if _names_many(work, c)}
    kinds.sort(key=lambda kind: kind.name not in about_many)

    with st.container(horizontal=True, vertical_alignment="center"):
        editor.add_buttons(session, [kind for kind in KINDS.values() if kind not in kinds])
        st.caption(
            "**Hard** must hold. **Soft** costs its weight when broken. **Off** is ignored."
            if kinds
            else "There are no rules yet, so only the fit of the rooms counts.",
            width="stretch",
        )
    with st.container(key="switchboard", gap=None):
        for kind in kinds:
            with st.container(gap=None):
                _kind(session, work, kind, by_kind[kind.name])
        for name in _SPACE:
            text, _, weight, _ = line(name)
            text.markdown(f"**{weight_labels(work.problem.unit)[name]}**")
            text.caption(f"Points {charged_for(name, work.problem.unit)}")
            with weight:
                _slider(session, work, name)
    editor.offers(session)
    if kinds:
        _all_at_once(session, work, kinds)


def _kind(session: Session, work: Work, kind: Kind, constraints: Sequence[Constraint]) -> None:
    """A kind that has one rule is shown as that rule, so that no rule has two switches."""
    problem, label = work.problem, weight_labels(work.problem.unit)[kind.name]
    modes = Counter(constraint.mode for constraint in constraints)
    mode = next(iter(modes)) if len(modes) == 1 else None
    written = [c for c in constraints if c.origin is not Origin.COLUMN]
    only = constraints[0] if len(constraints) == 1 else None
    typed = set(session.rules.typed)
    shown = [] if only else [c for c in written if _is_prominent(work, c, typed)][-_MOST_BENEATH:]
    outcomes = [each for each in work.assessment.outcomes if each.rule.kind == kind.name]

    if only or (mode and not written):
        title = wish(problem, only) if only else sentence(problem, Column(kind.name, constraints[0].mode))
        facts = [label, standing(work, outcomes[0]) if outcomes else ""]
    else:
        title, facts = label, _tally(len(written) + (len(written) < len(constraints)), modes, outcomes)
    text, switch, weight, actions = line(kind.name)
    meaning = f"{kind.meaning} Soft, it costs its weight {charged_for(kind.name, problem.unit)}."
    text.markdown(f"**{md(title)}**")
    text.caption(" · ".join(filter(None, facts)), help=meaning)
    with switch:
        mode_switch(
            f"{label} mode",
            f"mode-{kind.name}",
            mode,
            partial(session.rules.set_kind, kind.name),
        )
    with weight:
        _slider(session, work, kind.name, idle=not modes[Mode.SOFT])
    with actions:
        if only and written:
            edit_button(session, work, only)
        elif len(written) > len(shown):
            st.button(
                ":material/list:",
                key=f"list-{kind.name}",
                help=f"See each rule of {label}",
                type="tertiary",
                on_click=on_click(show_kind, kind.name),
            )
        if session.rules.is_changed(kind.name):
            st.button(
                ":material/restart_alt:",
                key=f"reset-{kind.name}",
                help=f"Reset {label} to what the file said",
                type="tertiary",
                on_click=on_click(session.rules.reset, kind.name),
            )
    if shown:
        with st.container(key=f"beneath-{kind.name}", gap=None):
            for rule in shown:
                rule_line(session, work, rule)


def _tally(count: int, modes: Counter[Mode], outcomes: Sequence[Outcome]) -> list[str]:
    facts = [counted(count, "rule")]
    if len(modes) > 1:
        facts = ["Mixed: " + ", ".join(f"{modes[each]:,} {each}" for each in Mode if modes[each])]
    if broken := sum(bool(each.violations) for each in outcomes):
        facts.append(f":red[{broken:,} broken]")
    return facts


def _is_prominent(work: Work, rule: Constraint, typed: Collection[RuleId]) -> bool:
    """It names a set, was written here, or has a twin. A file's many wishes would swamp the page."""
    return _names_many(work, rule) or rule.id in typed or bool(rule.twin)


def _names_many(work: Work, rule: Constraint) -> bool:
    return rule.subject not in work.problem.entity and rule.subject not in work.problem.room


def _slider(session: Session, work: Work, name: str, idle: bool = False) -> None:
    applied = session.rules.weight(name)
    weight = float(work.problem.weight(name)) if applied is None else applied
    st.select_slider(
        f"{weight_labels(work.problem.unit)[name]} weight",
        sorted({*map(float, _STOPS), float(work.stated.weight(name)), weight}),
        format_func=lambda stop: f"{stop:,.12g}",
        disabled=idle or applied is None,
        label_visibility="collapsed",
        **mirror(f"weight-{name}", weight, partial(session.rules.set_weight, name)),
    )


def _all_at_once(session: Session, work: Work, kinds: list[Kind]) -> None:
    with st.container(horizontal=True):
        st.button("All hard", on_click=on_click(session.rules.set_all, Mode.HARD))
        st.button("All soft", on_click=on_click(session.rules.set_all, Mode.SOFT))
        st.button(
            "Reset all",
            help="Back to the modes and weights in the file",
            on_click=on_click(session.rules.reset_all),
        )
        exact = st.popover("Exact weights", key="exact-weights", on_change="rerun")
    if exact.open:
        with exact, st.grid(2, width=380, min_column_width=150):
            for name in (*(kind.name for kind in kinds), *_SPACE):
                _exact_weight(session, work, name)


def _exact_weight(session: Session, work: Work, name: str) -> None:
    label = weight_labels(work.problem.unit)[name]
    if (weight := session.rules.weight(name)) is None:
        st.caption(f"{label}: each rule has a weight of its own.")
        return
    st.number_input(
        label,
        0.0,
        LARGEST_NUMBER,
        step=1.0,
        format="%g",
        required=True,
        **mirror(f"exact-{name}", weight, partial(session.rules.set_weight, name)),
    )
