"""Beside the controls: solve, and see what changed."""

import streamlit as st

from osa.domain.result import Status
from osa.domain.wording import counted
from osa.store import Purpose
from osa.ui import navigation
from osa.ui.changes import what_changed
from osa.ui.conflict import explain, forewarn
from osa.ui.desk import Desk
from osa.ui.floor_map import floor_map
from osa.ui.pins import pin_notice
from osa.ui.solving import interruption, progress, solve_controls
from osa.ui.study import Study
from osa.ui.verdict import figures, verdict
from osa.ui.violations import costliest


def outcome(desk: Desk, study: Study) -> None:
    with st.container(horizontal=True):
        solve_controls(desk)
    progress(desk, study)
    with st.container(key="standing"):
        if not desk.job:
            verdict(study)
            interruption(desk.latest(Purpose.SOLVE))
            forewarn(study)
        pin_notice(desk, study)
    if study.failure and study.failure.status is Status.INFEASIBLE:
        if not desk.job:
            explain(desk, study.problem, study.settings, study.failure.explanation)
    elif study.plan:
        _plan(study)


def _plan(study: Study) -> None:
    change = (study.since_previous or study.since_today) if study.current else None
    figures(study, change)
    with st.container(key="changes", gap="xsmall"):
        if change:
            st.markdown(f"**Against {'the previous plan' if study.since_previous else 'today'}**")
            what_changed(study.problem, change)
        if study.score.violations:
            st.markdown(f"**Costliest of {counted(len(study.score.violations), 'violated constraint')}**")
            costliest(study, 3)
    drawer = st.expander("Room usage heatmap", key="heatmap-drawer", on_change="rerun")
    if drawer.open:
        with drawer:
            floor_map(study.problem, study.plan, study.score, key="heatmap")
    st.page_link(navigation.PLAN, label="See the whole plan", icon=":material/arrow_forward:")
