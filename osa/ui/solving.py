"""The Solve button, and a job's progress while it runs."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import score
from osa.session import Session
from osa.session.work import Work
from osa.store import Job, Phase, Purpose, StoreError
from osa.ui.text import md, points
from osa.ui.undo import undo_buttons
from osa.ui.widgets import mirror, on_click
from osa.wording.words import counted

_LIMITS = {2: "2 s", 5: "5 s", 10: "10 s", 30: "30 s", 60: "1 min", 300: "5 min", 1800: "30 min"}


def solve_controls(session: Session) -> None:
    """Solve, for how long, Undo and Redo. For a horizontal container."""
    st.button("Solve", type="primary", icon=":material/play_arrow:", on_click=on_click(session.solving.solve))
    st.selectbox(
        "Time limit",
        sorted({*_LIMITS, session.solving.seconds}),
        format_func=lambda seconds: f"for up to {_LIMITS.get(seconds, f'{seconds} s')}",
        label_visibility="collapsed",
        filter_mode=None,
        width=160,
        **mirror("seconds", session.solving.seconds, session.solving.set_seconds),
    )
    undo_buttons(session)


def progress(session: Session, work: Work, preview: Callable[[Job], None] | None = None) -> None:
    """While a job runs, how it is doing. A page may call this once only, since it polls."""
    with st.container(key="progress"):
        if session.job:
            posed = session.job.task.posed[0]
            problem = work.problem if posed == work.settings else posed.apply(work.stated)
            # Each look scores a plan, which on a campus would take a core from the solver.
            interval = min(0.4 + len(problem.entities) / 3000, 2)
            st.fragment(_watch, run_every=interval)(session, session.job.id, _Scorer(problem), preview)


def interruption(job: Job | None) -> None:
    """Say so if a job was cut short."""
    if job is None or job.active:
        return
    has_plan = any(result and result.plan for result in job.results)
    if job.phase is Phase.FAILED:
        kept = "The best plan found by then has been kept." if has_plan else "Nothing has been lost."
        st.warning(f"{md(job.note)} {kept}", icon=":material/power_off:")
    elif job.phase is Phase.STOPPED:
        st.caption("Stopped early, keeping the best found so far." if has_plan else "Stopped early.")


def outdated(session: Session, job: Job, remedy: str) -> None:
    """Say so if the work has moved on since a result on the side was asked for."""
    if changed := session.findings.changed_since(job):
        st.warning(
            f"**You have changed {changed} since this was worked out.** {remedy} to bring it up to date. "
            "Opening one of these plans keeps your changes, so it may then need solving.",
            icon=":material/history:",
        )


@dataclass
class _Scorer:
    """Remembers the last plan, since most looks at a job find the same one."""

    problem: Problem
    last: tuple[Plan, float] | None = None

    def penalty(self, plan: Plan) -> float:
        if self.last is None or self.last[0] != plan:
            self.last = plan, score(self.problem, plan).penalty
        return self.last[1]


def _watch(session: Session, id: int, scorer: _Scorer, preview: Callable[[Job], None] | None) -> None:
    try:
        job, ahead = session.solving.look_at(id)
    except StoreError:
        st.rerun()  # The page reports it.
    if job is None or not job.active:
        st.rerun()
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(_state(job, ahead, scorer), width="stretch")
            st.button("Stop", icon=":material/stop:", disabled=job.stopping, on_click=session.solving.stop)
        st.progress(job.share_done)
        if session.runner.trouble:
            st.error(md(session.runner.trouble), icon=":material/error:")
    if preview:
        preview(job)


def _state(job: Job, ahead: int, scorer: _Scorer) -> str:
    if ahead:
        return f"**Number {ahead} in the queue.** It starts by itself after {counted(ahead, 'other solve')}."
    if job.phase is Phase.WAITING:
        return "**Starting the solver.** This is slow only the first time."
    if job.task.purpose is Purpose.SWEEP:
        done = sum(result is not None for result in job.results)
        return f"**Sweeping.** {done} of {counted(len(job.results), 'point')} done."
    if job.task.purpose is Purpose.SAVINGS:
        return "**Looking for space to give up.**"
    doing = "Trying it out" if job.task.purpose is Purpose.TRIAL else "Solving"
    return f"**{doing}.** {_so_far(job.results[0], scorer)}"


def _so_far(result: Result | None, scorer: _Scorer) -> str:
    if result and result.status is Status.INFEASIBLE:
        return "No plan can meet these hard constraints. Finding out why…"
    if result is None or result.plan is None:
        return "Looking for a first plan…"
    floor = "" if result.bound is None else f"; no plan can go below {points(max(result.bound, 0))}"
    return f"Best penalty so far **{points(scorer.penalty(result.plan))}**{floor}."
