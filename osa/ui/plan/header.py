"""The top of the Plan page: the planner's figures, the verdict, and what to do next."""

from functools import partial

import streamlit as st

from osa.charts import MOST_LABELLED_ROOMS
from osa.planning.scorer import score
from osa.session import Session
from osa.session.work import Work
from osa.store import Job
from osa.ui.caveat import caveat
from osa.ui.conflict import obstacles
from osa.ui.floor_map import show_rooms
from osa.ui.pins import pin_notice
from osa.ui.plan.downloads import report_button, workbook_button
from osa.ui.solving import interruption, progress, solve_controls
from osa.ui.verdict import headline, verdict
from osa.ui.violations import not_carried_out


def header(session: Session, work: Work) -> None:
    first, actions = st.columns((11, 9))
    with actions, st.container(horizontal=True, horizontal_alignment="right"):
        solve_controls(session)
        if work.plan:
            with st.popover("Download", icon=":material/download:"):
                workbook_button(session)
                st.caption("Allocation, move list and settings. Upload it to pick up where you left off.")
                report_button(session)
    with first:
        if work.plan:
            headline(work)
        elif not session.job:
            verdict(work)
    with st.container(key="status"):
        if session.job:
            progress(session, work, None if work.plan else partial(_best_so_far, work))
        else:
            if work.plan:
                verdict(work)
            not_carried_out(session)
            caveat(session)
            interruption(session.solving.last_solve())
            obstacles(session, work)
            if work.failure and work.plan:
                st.caption(f"Shown here is {'the last plan' if work.planned else 'the allocation of today'}.")
        pin_notice(session, work)


def _best_so_far(work: Work, job: Job) -> None:
    """Something to look at during the very first solve."""
    best = job.results[0]
    if best and best.plan and len(work.problem.rooms) <= MOST_LABELLED_ROOMS:
        show_rooms(work.problem, best.plan, score(work.problem, best.plan), None, key="best-so-far")
