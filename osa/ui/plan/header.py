"""The top of the Plan page: the verdict, and what to do next."""

from functools import partial

import streamlit as st

from osa.charts import MOST_LABELLED_ROOMS
from osa.domain.result import Status
from osa.domain.scorer import score
from osa.store import Job, Purpose
from osa.ui.conflict import explain, forewarn
from osa.ui.desk import Desk
from osa.ui.floor_map import floor_map
from osa.ui.pins import pin_notice
from osa.ui.plan.downloads import report_button, workbook_button
from osa.ui.solving import interruption, progress, solve_controls
from osa.ui.study import Study
from osa.ui.verdict import verdict


def header(desk: Desk, study: Study) -> None:
    standing, actions = st.columns((11, 9))
    with actions, st.container(horizontal=True, horizontal_alignment="right"):
        solve_controls(desk)
        if study.plan:
            with st.popover("Download", icon=":material/download:"):
                workbook_button(desk, study)
                st.caption("Allocation, move list and settings. Upload it to pick up where you left off.")
                report_button(study)
                st.caption("One page with the charts, to send or print. It opens without OSA.")
    with standing:
        if study.plan and desk.job:
            progress(desk, study)
        elif not desk.job:
            verdict(study)
    with st.container(key="standing"):
        if not desk.job:
            interruption(desk.latest(Purpose.SOLVE))
            forewarn(study)
            if study.failure and study.failure.status is Status.INFEASIBLE:
                explain(desk, study.problem, study.settings, study.failure.explanation)
            if study.failure and study.plan:
                st.caption(f"Below is {'the last plan' if study.planned else 'the allocation of today'}.")
        elif not study.plan:
            progress(desk, study, partial(_best_so_far, study))
        pin_notice(desk, study)


def _best_so_far(study: Study, job: Job) -> None:
    """Something to look at during the very first solve."""
    best = job.results[0]
    if best and best.plan and len(study.problem.rooms) <= MOST_LABELLED_ROOMS:
        floor_map(study.problem, best.plan, score(study.problem, best.plan), key="best-so-far")
