"""Violated constraints as sentences, and the price of insisting on one."""

from dataclasses import replace

import streamlit as st

from osa.domain.changes import moves
from osa.domain.model import Constraint, Mode
from osa.domain.result import Status
from osa.domain.scorer import Violation
from osa.domain.wording import WEIGHT_LABELS, breach, counted, wish
from osa.store import Job, Purpose
from osa.ui.changes import what_changed
from osa.ui.conflict import explain
from osa.ui.controller import Controller
from osa.ui.scored_work import ScoredWork, contrast
from osa.ui.solving import interruption
from osa.ui.text import md, points
from osa.ui.widgets import on_click, paged


def sentence(work: ScoredWork, violation: Violation) -> str:
    """In Markdown, with its cost."""
    cost = ":red-badge[hard]" if violation.hard else f":gray-badge[{points(violation.cost)}]"
    return f"{cost} {md(breach(work.problem, work.plan, work.score, violation.constraint))}"


def costliest(work: ScoredWork, count: int) -> None:
    for violation in work.score.violations[:count]:
        st.markdown(sentence(work, violation))


def violated_constraints(controller: Controller, work: ScoredWork) -> None:
    with st.container(key="trial"):
        if (job := controller.latest(Purpose.TRIAL)) and not job.active:
            with st.container(border=True):
                _trial(controller, work, job)
    violations = work.score.violations
    if not violations:
        st.write("No constraint is violated.")
        return
    present = list(dict.fromkeys(violation.constraint.kind for violation in violations))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"{counted(len(violations), 'violated constraint')}, costliest first, each with its points."
        )
        search = st.text_input(
            "Search violations", placeholder="Search by name or room", label_visibility="collapsed", width=260
        )
        kind = st.selectbox(
            "Kind",
            present,
            index=None,
            format_func=WEIGHT_LABELS.__getitem__,
            placeholder="All kinds",
            label_visibility="collapsed",
            width=180,
        )
    found = [v for v in violations if kind in (None, v.constraint.kind) and _mentions(work, v, search)]
    rows = st.container(key="violations", gap=None)
    for index, violation in enumerate(paged(found, "violations-page")):
        with rows.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(sentence(work, violation), width="stretch")
            if not violation.hard:
                ask = on_click(_ask, controller, work, violation.constraint)
                st.button("What if this were hard?", key=f"what-if-{index}", on_click=ask)
    if not found:
        rows.caption("None matches.")


def _mentions(work: ScoredWork, violation: Violation, search: str) -> bool:
    words = search.casefold().split()
    text = breach(work.problem, work.plan, work.score, violation.constraint).casefold() if words else ""
    return all(word in text for word in words)


def _ask(controller: Controller, work: ScoredWork, constraint: Constraint) -> None:
    title = wish(work.problem, replace(constraint, mode=Mode.HARD))
    controller.try_out(title, work.settings.with_mode([constraint], Mode.HARD))


def _trial(controller: Controller, work: ScoredWork, job: Job) -> None:
    st.markdown(f"**What if: {md(job.task.title)}**")
    interruption(job)
    attempt = job.attempt()
    discard = on_click(controller.discard, Purpose.TRIAL)
    if attempt is None or attempt.result.plan is None:
        if attempt and attempt.result.status is Status.INFEASIBLE:
            st.error("Then no plan could meet the hard constraints.", icon=":material/block:")
            explain(
                controller, attempt.settings.apply(work.filed), attempt.settings, attempt.result.explanation
            )
        else:
            st.write("No plan was found in the time allowed. One may still exist.")
        st.button("Discard", on_click=discard)
        return

    tried = ScoredWork(replace(work.snapshot, settings=attempt.settings).after(attempt), work.filed)
    change = contrast(work.score, tried.score, moves(work.plan, tried.plan))
    cost = round(change.cost, 2)
    price = f"{'rises' if cost > 0 else 'falls'} by **{points(abs(cost))}**" if cost else "**stays the same**"
    moving = counted(len(change.moves), "entity moves", "entities move")
    st.markdown(f"The penalty {price}, and {moving}. {tried.result.summary()}")
    if cost < 0 and work.score.valid:
        st.caption("It can fall because the present plan is not the best possible.")
    with st.container(gap="xsmall"):
        what_changed(tried.problem, change)
    with st.container(horizontal=True):
        keep = on_click(controller.adopt, attempt, f"Made hard: {job.task.title}")
        st.button("Keep this plan", type="primary", on_click=keep)
        st.button("Discard", on_click=discard)
