"""Solving a range of settings in one go, to see what each gives and takes."""

from collections import Counter
from functools import partial

import streamlit as st

from osa.analysis.sweeps import hard_in_turn_points, share_points, unbeaten, weight_points
from osa.charts import SweepPoint, sweep_plot
from osa.charts.sweep import Against, across_label
from osa.planning.result import Status
from osa.rules.kinds import KINDS
from osa.session import Session
from osa.session.work import Work
from osa.store import Job, Purpose, Snapshot
from osa.ui import navigation
from osa.ui.page import needs_data
from osa.ui.solving import interruption, progress
from osa.ui.text import md, points
from osa.ui.widgets import chart, is_dark, on_click
from osa.wording.sentences import weight_labels

SECONDS_EACH = 4
_WEIGHT, _SHARE, _IN_TURN = (
    "The weight of a kind",
    "The share of a kind that is soft",
    "Each kind hard in turn",
)
_CHOSEN = "sweep-chosen"
_COLUMNS = (26, 13, 13, 8, 32, 8)
_KEYS = {
    "broken": "Misuse is unused and overused space together.",
    "moves": "Movers are counted from today's rooms, and the rest is the penalty apart from them.",
    "kind": "The rest is the penalty apart from the kind that is swept.",
}
_UNBEATEN = ":primary[★]"


def sweeps(session: Session) -> None:
    work = needs_data(session, "a sweep shows here what you gain and lose as one setting changes.")
    job = session.latest(Purpose.SWEEP)
    _controls(session, work, job.task.kind if job else "")
    scored: dict[int, Work] = {}
    progress(session, work, partial(_results, session, work, scored) if job and job.active else None)
    if job is None:
        st.caption("A sweep solves once for each setting, and plots what each gives and takes.")
    elif not job.active:
        interruption(job)
        _results(session, work, scored, job)


def _controls(session: Session, work: Work, last_kind: str) -> None:
    present = Counter(constraint.kind for constraint in work.stated.constraints)
    kinds = [name for name in KINDS if name in present]
    labels = weight_labels(work.problem.unit)
    if not kinds:
        st.write("This data has no rules to sweep. Add some on the Constraints page.")
        return
    costliest = max(kinds, key=lambda kind: (work.score.parts.get(kind, 0), kind != "seats", present[kind]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        what = st.selectbox("Sweep", (_WEIGHT, _SHARE, _IN_TURN), width=280, filter_mode=None)
        kind = st.selectbox(
            "Kind",
            kinds,
            kinds.index(last_kind if last_kind in kinds else costliest),
            labels.__getitem__,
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
                session.sweep(what, hard_in_turn_points(work.stated, work.settings), seconds)
            else:
                make = weight_points if what == _WEIGHT else share_points
                title = what.replace("a kind", labels[kind])
                session.sweep(title, make(work.stated, work.settings, kind), seconds, kind)

        st.button("Run sweep", type="primary", icon=":material/play_arrow:", on_click=start)


def _results(session: Session, work: Work, scored: dict[int, Work], job: Job) -> None:
    """`scored` lasts from one poll to the next, so that only new plans are scored."""
    for index in range(len(job.results)):
        if attempt := job.attempt(index):
            snapshot = Snapshot(attempt.dataset, attempt.settings).after(attempt)
            if index not in scored or scored[index].snapshot != snapshot:
                scored[index] = Work(snapshot, work.stated)
    plotted = {i: _point(job, i, scored[i]) for i in sorted(scored) if scored[i].planned}
    against = _against(work, job.task.kind)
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
                kind=job.task.kind,
            )
            chart(figure, "sweep", "A point for each setting", lambda at: _choose(list(plotted)[at]))
            st.caption(
                "Lower and further left is better. Click a point to open its plan; Undo brings yours back."
            )
    with figures, st.container(key="sweep-points", gap=None):
        titles = (
            "Setting",
            "Misuse" if against == "broken" else "The rest",
            {"broken": "Violated", "moves": "Movers", "kind": across_label(job.task.kind)}[against],
            "Time",
            "Penalty, at its own weights",
        )
        for column, title in zip(st.columns(_COLUMNS), titles, strict=False):
            column.caption(title)
        for index in range(len(job.results)):
            _row(job, index, scored.get(index), plotted.get(index), index in best, against)
    figures.caption(f"{_UNBEATEN} Unbeaten. {_KEYS[against]}")

    chosen = st.session_state.pop(_CHOSEN, None)
    if chosen is not None and (attempt := job.attempt(chosen)):
        if session.adopt(attempt, f"Opened from a sweep: {job.task.points[chosen].label}"):
            st.switch_page(navigation.PLAN)
        st.rerun()


def _against(work: Work, kind: str) -> Against:
    """Rules about many are traded against each other far more than against space."""
    if kind and KINDS[kind].counts_moves:
        return "moves"
    about_many = any(member.of for member, _ in work.problem.asked)
    return "kind" if kind and (about_many or across_label(kind) != across_label("")) else "broken"


def _choose(index: int) -> None:
    """A callback may not switch pages, so it leaves a note."""
    st.session_state[_CHOSEN] = index


def _point(job: Job, index: int, work: Work) -> SweepPoint:
    score, result = work.score, work.result
    return SweepPoint(
        job.task.points[index].label,
        score.unused_area + score.overused_area,
        len(score.violations),
        0 if result.status is Status.OPTIMAL else result.gap if result.gap is None else max(result.gap, 0.01),
        result.seconds,
        None if (moving := work.assessment.figures.people_moving) is None else round(moving),
        score.penalty - score.parts.get(job.task.kind, 0),
        sum(violation.constraint.kind == job.task.kind for violation in score.violations),
    )


def _row(
    job: Job, index: int, work: Work | None, point: SweepPoint | None, best: bool, against: Against
) -> None:
    label, misuse, count, time, penalty, action = st.columns(_COLUMNS, vertical_alignment="center")
    label.markdown(md(job.task.points[index].label) + (f" {_UNBEATEN}" if best else ""))
    if work and point:
        number, amount = point.spot(against)
        misuse.text(work.problem.unit.show(round(amount, 1)) if against == "broken" else points(amount))
        count.text(f"{number:,}")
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
