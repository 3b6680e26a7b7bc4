"""Beside the controls: solve, and see what changed."""

import streamlit as st

from osa.domain.result import Status
from osa.domain.wording import counted
from osa.store import Purpose
from osa.ui import navigation
from osa.ui.changes import what_changed
from osa.ui.conflict import explain, forewarn
from osa.ui.controller import Controller
from osa.ui.floor_map import floor_map
from osa.ui.pins import pin_notice
from osa.ui.scored_work import ScoredWork
from osa.ui.solving import interruption, progress, solve_controls
from osa.ui.verdict import figures, verdict
from osa.ui.violations import costliest


def outcome(controller: Controller, work: ScoredWork) -> None:
    with st.container(horizontal=True):
        solve_controls(controller)
    progress(controller, work)
    with st.container(key="status"):
        if not controller.job:
            verdict(work)
            interruption(controller.latest(Purpose.SOLVE))
            forewarn(work)
        pin_notice(controller, work)
    if work.failure and work.failure.status is Status.INFEASIBLE:
        if not controller.job:
            explain(controller, work.problem, work.settings, work.failure.explanation)
    elif work.plan:
        _plan(work)


def _plan(work: ScoredWork) -> None:
    change = (work.since_previous or work.since_today) if work.current else None
    figures(work, change)
    with st.container(key="changes", gap="xsmall"):
        if change:
            st.markdown(f"**Against {'the previous plan' if work.since_previous else 'today'}**")
            what_changed(work.problem, change)
        if work.score.violations:
            st.markdown(f"**Costliest of {counted(len(work.score.violations), 'violated constraint')}**")
            costliest(work, 3)
    drawer = st.expander("Room usage heatmap", key="heatmap-drawer", on_change="rerun")
    if drawer.open:
        with drawer:
            floor_map(work.problem, work.plan, work.score, key="heatmap")
    st.page_link(navigation.PLAN, label="See the whole plan", icon=":material/arrow_forward:")
