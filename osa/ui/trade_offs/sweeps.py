"""Solving a range of settings in one go, to see what each gives and takes."""

from collections import Counter
from functools import partial

import streamlit as st

from osa.charts import SweepPoint, sweep_plot
from osa.charts.sweep import Against
from osa.domain.kinds import KINDS
from osa.domain.result import Status
from osa.domain.sweeps import hard_in_turn_points, share_points, unbeaten, weight_points
from osa.store import Job, Purpose, Snapshot
from osa.ui import navigation
from osa.ui.controller import Controller
from osa.ui.page import needs_data
from osa.ui.scored_work import ScoredWork
from osa.ui.solving import interruption, progress
from osa.ui.text import md, points
from osa.ui.widgets import chart, is_dark, on_click

SECONDS_EACH = 4
_WEIGHT, _SHARE, _IN_TURN = (
    "The weight of a kind",
    "The share of a kind that is soft",
    "Each kind hard in turn",
)
_CHOSEN = "sweep-chosen"
_COLUMNS = (28, 13, 10, 8, 33, 8)
_UNBEATEN = ":primary[★]"


def sweeps(controller: Controller) -> None:
    work = needs_data(controller, "a sweep shows here what you gain and lose as one setting changes.")
    job = controller.latest(Purpose.SWEEP)
    _controls(controller, work, job.task.kind if job else "")
    scored: dict[int, ScoredWork] = {}
    progress(controller, work, partial(_results, controller, work, scored) if job and job.active else None)
    if job is None:
        st.caption(
            "A sweep solves once for each setting, and plots wasted space against violated constraints."
        )
    elif not job.active:
        interruption(job)
        _results(controller, work, scored, job)


def _controls(controller: Controller, work: ScoredWork, last_kind: str) -> None:
    present = Counter(constraint.kind for constraint in work.filed.constraints)
    kinds = [name for name in KINDS if name in present]
    if not kinds:
        st.write("This data has no constraints to sweep. Add some on the Data page.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        what = st.selectbox("Sweep", (_WEIGHT, _SHARE, _IN_TURN), width=280, filter_mode=None)
        kind = st.selectbox(
            "Kind",
            kinds,
            kinds.index(last_kind if last_kind in kinds else max(kinds, key=present.__getitem__)),
            lambda name: KINDS[name].label,
            key="sweep-kind",
            disabled=what == _IN_TURN,
            width=200,
        )
        seconds = st.selectbox(
            "Time for each point",
            (1, 2, SECONDS_EACH, 10, 30, 60),
            2,
            "{} s".format,
            width=160,
            filter_mode=None,
        )

        def start() -> None:
            if what == _IN_TURN:
                controller.sweep(what, hard_in_turn_points(work.filed, work.settings), seconds)
            else:
                make = weight_points if what == _WEIGHT else share_points
                title = what.replace("a kind", KINDS[kind].label)
                controller.sweep(title, make(work.filed, work.settings, kind), seconds, kind)

        st.button("Run sweep", type="primary", icon=":material/play_arrow:", on_click=start)


def _results(controller: Controller, work: ScoredWork, scored: dict[int, ScoredWork], job: Job) -> None:
    """`scored` lasts from one poll to the next, so that only new plans are scored."""
    for index in range(len(job.results)):
        if attempt := job.attempt(index):
            snapshot = Snapshot(attempt.dataset, attempt.settings).after(attempt)
            if index not in scored or scored[index].snapshot != snapshot:
                scored[index] = ScoredWork(snapshot, work.filed)
    plotted = {i: _point(job, i, scored[i]) for i in sorted(scored) if scored[i].planned}
    by_moves = job.task.kind == "stay"
    against: Against = "moves" if by_moves else "broken"
    pairs = [point.spot(against) for point in plotted.values()]
    best = {index for index, wins in zip(plotted, unbeaten(pairs), strict=True) if wins}

    st.subheader(md(job.task.title), anchor=False)
    picture, figures = st.columns((4, 5), gap="medium")
    with picture:
        if plotted:
            figure = sweep_plot(
                list(plotted.values()),
                dark=is_dark(),
                against=against,
                unit=work.problem.unit,
            )
            chart(figure, "sweep", "A point for each setting", lambda at: _choose(list(plotted)[at]))
            st.caption(
                "Lower and further left is better. Click a point to open its plan; Undo brings yours back."
            )
    with figures, st.container(key="sweep-points", gap=None):
        titles = (
            "Setting",
            "Misuse",
            "Moves" if by_moves else "Violated",
            "Time",
            "Penalty, at its own weights",
        )
        for column, title in zip(st.columns(_COLUMNS), titles, strict=False):
            column.caption(title)
        for index in range(len(job.results)):
            _row(job, index, scored.get(index), plotted.get(index), index in best)
    figures.caption(f"{_UNBEATEN} Unbeaten. Misuse is unused and overused area together.")

    chosen = st.session_state.pop(_CHOSEN, None)
    if chosen is not None and (attempt := job.attempt(chosen)):
        if controller.adopt(attempt, f"Opened from a sweep: {job.task.points[chosen].label}"):
            st.switch_page(navigation.PLAN)
        st.rerun()


def _choose(index: int) -> None:
    """A callback may not switch pages, so it leaves a note."""
    st.session_state[_CHOSEN] = index


def _point(job: Job, index: int, work: ScoredWork) -> SweepPoint:
    score, result = work.score, work.result
    return SweepPoint(
        job.task.points[index].label,
        score.unused_area + score.overused_area,
        len(score.violations),
        0 if result.status is Status.OPTIMAL else result.gap if result.gap is None else max(result.gap, 0.01),
        result.seconds,
        sum(move.origin is not None for move in work.moves) if work.problem.today else None,
        score.penalty - score.parts.get("stay", 0),
    )


def _row(job: Job, index: int, work: ScoredWork | None, point: SweepPoint | None, best: bool) -> None:
    label, misuse, count, time, penalty, action = st.columns(_COLUMNS, vertical_alignment="center")
    label.markdown(md(job.task.points[index].label) + (f" {_UNBEATEN}" if best else ""))
    if work and point:
        misuse.text(work.problem.unit.show(round(point.misuse, 1)))
        count.text(f"{point.moves or 0:,}" if job.task.kind == "stay" else f"{point.broken:,}")
        time.text(f"{point.seconds:.1f} s")
        gap = (
            ""
            if point.gap is None
            else f", within {points(point.gap)} of best"
            if point.gap
            else ", the best"
        )
        penalty.text(points(work.score.penalty) + gap)
        action.button("Open", key=f"point-{index}", type="tertiary", on_click=on_click(_choose, index))
    elif work and work.failure:
        time.text(f"{work.failure.seconds:.1f} s")
        penalty.text("No plan is possible" if work.failure.status is Status.INFEASIBLE else "No plan found")
    else:
        penalty.caption("To come" if job.active else "Not solved")
