"""Broken rules as sentences, each with its members beneath."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import streamlit as st

from osa.analysis.outcomes import Outcome, alike, breach_of
from osa.planning.scorer import Violation
from osa.rules.kinds import kind_of
from osa.rules.rule import Mode
from osa.rules.shapes import Ranked
from osa.session import Session
from osa.session.work import Work
from osa.ui import prices
from osa.ui.navigation import PLAN
from osa.ui.text import matching, md, points
from osa.ui.widgets import on_click, paged, switch_to_tab
from osa.wording.sentences import breach, weight_labels, wish
from osa.wording.words import counted

VIOLATED = "Violated constraints"
_MEMBERS_A_PAGE = 5


def sentences(work: Work, violations: Iterable[Violation]) -> list[str]:
    """In Markdown, each with its cost. A split team's members who are in one room share a sentence."""
    told = (
        (breach_of(work.problem, work.plan, work.score, some), some[0].hard)
        for some in alike(work.problem, work.plan, violations)
    )
    return [_badged(breach.text, breach.cost, hard) for breach, hard in told]


def costliest(work: Work, count: int) -> None:
    for outcome in work.assessment.broken[:count]:
        st.markdown(_badged(outcome.summary, outcome.cost, outcome.hard))


def not_carried_out(session: Session) -> None:
    """So that a rule which the planner has just written does not give way in silence."""
    if (outcome := session.rules.not_carried_out) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="not-carried-out"):
        told = f"**Your rule was not carried out in full.** {md(outcome.summary)}."
        st.markdown(f":orange[:material/warning:] {told}", width="stretch")
        # Not in a callback, after which this button is gone and could not lead to the answer.
        if _can_insist(outcome.violations) and st.button("What would insisting cost?"):
            session.solving.what_if_hard(outcome.demand, outcome.constraints)
            switch_to_tab(PLAN, VIOLATED)


def violated_constraints(session: Session, work: Work) -> None:
    prices.answer(session, work)
    if not work.assessment.broken:
        st.write("No rule is broken.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(_count(work))
        search = st.text_input(
            "Search violations", placeholder="Search by name or room", label_visibility="collapsed", width=260
        )
        kind = st.selectbox(
            "Kind",
            list(dict.fromkeys(outcome.rule.kind for outcome in work.assessment.broken)),
            index=None,
            format_func=weight_labels(work.problem.unit).__getitem__,
            placeholder="All kinds",
            label_visibility="collapsed",
            width=180,
        )
    found = _found(work, kind, search)
    rows = st.container(key="violations", gap=None)
    for index, outcome, violations in paged(found, "violations-page"):
        with rows.container(gap=None):
            _rule(session, work, outcome, index)
            if not outcome.is_single:
                _members(session, work, violations, index)
    if not found:
        rows.caption("None matches.")


def _count(work: Work) -> str:
    """It agrees with the headline, which leaves out moves and choices."""
    broken = work.assessment.figures.rules_broken
    apart = ", besides moves and choices" if len(work.assessment.broken) > broken else ""
    return f"{counted(broken, 'rule')} broken{apart}. Costliest first, each with its points."


def _badged(text: str, cost: float, hard: bool) -> str:
    return f"{':red-badge[hard]' if hard else f':gray-badge[{points(cost)}]'} {md(text)}"


def _found(work: Work, kind: str | None, search: str) -> list[tuple[int, Outcome, Sequence[Violation]]]:
    """Each broken rule with its number, and those of its violations that match."""
    rules = {
        index: outcome
        for index, outcome in enumerate(work.assessment.broken)
        if kind in (None, outcome.rule.kind)
    }
    if not search.strip():
        return [(index, outcome, outcome.violations) for index, outcome in rules.items()]
    sentences = {index: outcome.sentence for index, outcome in rules.items()}

    def text(entry: tuple[int, Violation]) -> str:
        index, violation = entry
        return f"{sentences[index]} {breach(work.problem, work.plan, work.score, violation.constraint)}"

    found: dict[int, list[Violation]] = {}
    for index, violation in matching(
        [(i, v) for i, outcome in rules.items() for v in outcome.violations], search, text
    ):
        found.setdefault(index, []).append(violation)
    return [(index, rules[index], violations) for index, violations in found.items()]


def _rule(session: Session, work: Work, outcome: Outcome, index: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(_badged(outcome.summary, outcome.cost, outcome.hard), width="stretch")
        if _can_insist(outcome.violations):
            ask = on_click(session.solving.what_if_hard, outcome.demand, outcome.constraints)
            st.button("What if this were hard?", key=f"what-if-{index}", on_click=ask)


def _members(session: Session, work: Work, violations: Sequence[Violation], index: int) -> None:
    _, indented = st.columns((1, 24), gap=None)
    with indented:
        rows = st.container(gap=None)
        shown = paged(alike(work.problem, work.plan, violations), f"members-page-{index}", _MEMBERS_A_PAGE)
    for number, some in enumerate(shown):
        text, cost, members = breach_of(work.problem, work.plan, work.score, some)
        with rows.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.caption(_badged(text, cost, some[0].hard), width="stretch")
            if _can_insist(some):
                title = wish(work.problem, replace(members[0], mode=Mode.HARD), len(members))
                ask = on_click(session.solving.what_if_hard, title, members)
                st.button(
                    "What if just this?", key=f"what-if-{index}-{number}", type="tertiary", on_click=ask
                )


def _can_insist(violations: Sequence[Violation]) -> bool:
    """A hard `choice` asks only for one of the rooms chosen, which a second choice already is."""
    return any(
        not v.hard
        and (not kind_of(v.constraint.kind).has_form(Ranked) or v.amount >= len(v.constraint.targets))
        for v in violations
    )
