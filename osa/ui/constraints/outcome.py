"""Beside the controls: solve, and see what changed."""

import streamlit as st

from osa.analysis.changes import Change
from osa.planning.result import Status
from osa.session import Session
from osa.session.work import Work
from osa.ui import navigation
from osa.ui.caveat import caveat
from osa.ui.changes import what_changed
from osa.ui.conflict import obstacles
from osa.ui.floor_map import floor_map
from osa.ui.pins import pin_notice
from osa.ui.solving import interruption, progress, solve_controls
from osa.ui.text import points
from osa.ui.verdict import figures, headline, verdict
from osa.ui.violations import costliest, not_carried_out

_HEATMAP_HEIGHT = 470
"""What a 768-pixel screen has left beneath the figures and the verdict."""


def outcome(session: Session, work: Work) -> None:
    with st.container(horizontal=True):
        solve_controls(session)
    is_impossible = work.failure is not None and work.failure.status is Status.INFEASIBLE
    is_stuck = (
        is_impossible
        or bool(work.assessment.contradictions)
        or any(each.blocking for each in work.assessment.shortages)
    )
    with st.container(key="status", gap="xsmall"):
        if not is_impossible:
            headline(work)
        if not session.job:
            verdict(work)
            not_carried_out(session)
            caveat(session)
            interruption(session.solving.last_solve())
            if is_stuck:
                obstacles(session, work)
    progress(session, work)
    if not is_impossible:
        floor_map(work.problem, work.plan, work.score, key="heatmap", height=_HEATMAP_HEIGHT)
    if not is_stuck and not session.job:
        obstacles(session, work)
    pin_notice(session, work)
    if work.plan and not is_impossible:
        _details(work)


def _details(work: Work) -> None:
    change = (work.since_previous or work.assessment.since_today) if work.current else None
    since = "the previous plan" if work.since_previous else "today's rooms"
    with st.container(key="changes", gap="xsmall"):
        figures(work, change)
        if change:
            st.caption(_like_with_like(change, since))
            what_changed(work.problem, change, since=since)
        if work.assessment.broken:
            st.markdown("**What costs most**")
            costliest(work, 3)
    st.page_link(navigation.PLAN, label="See the whole plan", icon=":material/arrow_forward:")


def _like_with_like(change: Change, since: str) -> str:
    then = points(change.before.penalty)
    return f"Changes are against {since}: {then}, scored under the present rules and weights."
