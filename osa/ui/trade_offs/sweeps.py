"""Solving a range of settings in one go, to see what each gives and takes."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from osa.analysis.sweeps import unbeaten
from osa.charts import SweepPoint, sweep_plot
from osa.charts.sweep import Against, across_label
from osa.planning.result import Status
from osa.rules.kinds import KINDS
from osa.rules.shapes import Limit
from osa.session import Session
from osa.session.solving import SECONDS_FOR_A_POINT, Sweep
from osa.session.work import Work
from osa.store import Job, Purpose, Snapshot, SweepTask
from osa.ui import navigation
from osa.ui.page import needs_data
from osa.ui.solving import interruption, outdated, progress
from osa.ui.text import md, points
from osa.ui.widgets import chart, is_dark, on_click
from osa.wording.sentences import weight_labels

_CHOSEN = "sweep-chosen"
_COLUMNS = (26, 15, 15, 12, 32)
_BUTTON_WIDTH = 48
_KEYS = {
    "broken": "Misuse is unused and overused space together.",
    "moves": "Movers are counted from today's rooms, and the rest is the penalty apart from them.",
    "kind": "The rest is the penalty apart from the kind that is swept.",
}
_UNBEATEN = ":primary[★]"


def sweeps(session: Session) -> None:
    work = needs_data(session, "a sweep shows here what you gain and lose as one setting changes.")
    job = session.findings.latest(Purpose.SWEEP)
    _controls(session, work, _task(job).kind if job else "")
    scored: dict[int, Work] = {}
    progress(session, work, partial(_results, session, scored) if job and job.active else None)
    if job is None:
        st.caption("A sweep solves once for each setting, and plots what each gives and takes.")
    elif not job.active:
        interruption(job)
        outdated(session, job, "Run the sweep again")
        _results(session, scored, job)


def _controls(session: Session, work: Work, last_kind: str) -> None:
    present = Counter(constraint.kind for constraint in work.stated.constraints)
    kinds = [name for name in KINDS if name in present]
    labels = weight_labels(work.problem.unit)
    if not kinds:
        st.write("This data has no rules to sweep. Add some on the Constraints page.")
        return
    costliest = max(
        kinds,
        key=lambda kind: (work.score.parts.get(kind, 0), not KINDS[kind].has_form(Limit), present[kind]),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        what = Sweep(st.selectbox("Sweep", [each.value for each in Sweep], width=280, filter_mode=None))
        kind = st.selectbox(
            "Kind",
            kinds,
            kinds.index(last_kind if last_kind in kinds else costliest),
            labels.__getitem__,
            key="sweep-kind",
            disabled=what is Sweep.IN_TURN,
            width=200,
        )
        seconds = st.selectbox(
            "Time for each point",
            (1, 2, SECONDS_FOR_A_POINT, 10, 30, 60),
            2,
            "{} s".format,
            width=160,
            filter_mode=None,
        )
        start = on_click(session.solving.sweep, what, kind, seconds)
        st.button("Run sweep", type="primary", icon=":material/play_arrow:", on_click=start)


def _results(session: Session, scored: dict[int, Work], job: Job) -> None:
    """`scored` lasts from one poll to the next, so that only new plans are scored."""
    work, kind = session.findings.asked(job), _task(job).kind
    for index in range(len(job.results)):
        if attempt := job.attempt(index):
            snapshot = Snapshot(attempt.dataset, attempt.settings).after(attempt)
            if index not in scored or scored[index].snapshot != snapshot:
                scored[index] = Work(snapshot, work.stated)
    plotted = {i: _point(job, i, scored[i]) for i in sorted(scored) if scored[i].planned}
    against = _against(work, kind)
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
                kind=kind,
            )
            chart(figure, "sweep", "A point for each setting", lambda at: _choose(list(plotted)[at]))
            st.caption(
                "Lower and further left is better. Click a point to open its plan; Undo brings yours back."
            )
    with figures, st.container(key="sweep-points", gap=None):
        titles = (
            "Setting",
            "Misuse" if against == "broken" else "The rest",
            {"broken": "Violated", "moves": "Movers", "kind": across_label(kind)}[against],
            "Time",
            "Penalty, at its own weights",
        )
        cells, _ = _cells()
        for cell, title in zip(cells, titles, strict=True):
            cell.caption(title)
        for index in range(len(job.results)):
            _row(job, index, scored.get(index), plotted.get(index), index in best, against)
    figures.caption(f"{_UNBEATEN} Unbeaten. {_KEYS[against]}")

    chosen = st.session_state.pop(_CHOSEN, None)
    if chosen is not None and job.results[chosen]:
        if session.findings.open_point(job, chosen):
            st.switch_page(navigation.PLAN)
        st.rerun()


def _task(job: Job) -> SweepTask:
    assert isinstance(job.task, SweepTask)
    return job.task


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
        _task(job).points[index].label,
        score.unused_area + score.overused_area,
        len(score.violations),
        0 if result.status is Status.OPTIMAL else result.gap if result.gap is None else max(result.gap, 0.01),
        result.seconds,
        None if (moving := work.assessment.figures.people_moving) is None else round(moving),
        score.penalty - score.parts.get(_task(job).kind, 0),
        sum(violation.constraint.kind == _task(job).kind for violation in score.violations),
    )


def _cells() -> tuple[Sequence[DeltaGenerator], DeltaGenerator]:
    """A row's figures share its width. Its button keeps its own, which a narrow column would clip."""
    row = st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall")
    cells = row.container().columns(_COLUMNS, vertical_alignment="center", gap="xsmall")
    action = row.container(width=_BUTTON_WIDTH, gap=None)
    action.empty()  # Streamlit leaves out a container with nothing in it, and the rows would not align.
    return cells, action


def _row(
    job: Job, index: int, work: Work | None, point: SweepPoint | None, best: bool, against: Against
) -> None:
    (label, misuse, count, time, penalty), action = _cells()
    label.markdown(md(_task(job).points[index].label) + (f" {_UNBEATEN}" if best else ""))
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
