"""The planner's figures, the verdict in a sentence, and the penalty behind it."""

from itertools import zip_longest

import streamlit as st

from osa.analysis.changes import Change
from osa.desks.faults import in_brief
from osa.model import Unit
from osa.planning.result import Status
from osa.planning.scorer import Score
from osa.rules.shapes import Measure
from osa.session.work import Work
from osa.ui.text import md, points, signed
from osa.wording.naming import room_called
from osa.wording.sentences import load
from osa.wording.words import counted

_PENALTY = "Points for unused space, overuse and broken soft rules. Lower is better."


def headline(work: Work) -> None:
    """What a planner asks first about a plan, in one row."""
    if not work.plan:
        return
    with st.container(horizontal=True, key="headline", gap="medium"):
        shown = work.assessment.shown.figures
        asides = [md(shown.departments_together)] if shown.departments else []
        for figure, aside in zip_longest(shown.headline(with_departments=False), asides):
            st.metric(
                md(figure.label),
                figure.value,
                aside,
                "off",
                delta_arrow="off",
                help=figure.note,
                width="content",
            )


def verdict(work: Work) -> None:
    with st.container(key="verdict"):
        if work.failure and work.failure.status is Status.INFEASIBLE:
            causes = [md(shortage.message) for shortage in work.assessment.shortages if shortage.blocking]
            first, *rest = *causes[:1], work.failure.summary()
            st.error(" ".join((f"**{first}**", *rest)), icon=":material/block:")
        elif work.failure:
            advice = "One may still exist: allow more time, or make fewer rules hard."
            st.warning(f"**{work.failure.summary()}** {advice}", icon=":material/hourglass_disabled:")
        elif work.planned:
            _of_plan(work)
        elif work.plan:
            faults = (
                "" if work.score.valid else f" Under your settings it {md(work.assessment.shortcomings)}."
            )
            penalty = points(work.assessment.shown.score.penalty)
            st.info(
                f"**Today's allocation has a penalty of {penalty}.**{faults} Solving starts from it.",
                icon=":material/today:",
            )
        else:
            st.info("**No plan yet.** Press Solve to give everyone a room.", icon=":material/lightbulb:")


def figures(work: Work, change: Change | None, columns: int = 4) -> None:
    """The penalty and the space behind it, each against the plan that `change` starts from."""
    unit = work.problem.unit
    now = _numbers(work, work.assessment.shown.score)
    then = _numbers(work, change.before) if change else None
    labels = {"Penalty": 2, f"Unused {unit}": 1, f"Overused {unit}": 1}
    if unit is Unit.DESKS:
        # Empty desks are among the planner's figures already.
        labels = {"Penalty": 2}
    with st.grid(columns, min_column_width=90, key="figures"):
        for index, (label, decimals) in enumerate(labels.items()):
            difference = round(now[index] - then[index], decimals) if then else 0
            st.metric(
                label,
                f"{now[index]:,.{decimals}f}",
                signed(difference, decimals) if difference else None,
                delta_color="inverse",
                help=_PENALTY if index == 0 else None,
            )
    if any(violation.hard for violation in work.score.violations):
        st.caption("Broken hard rules have no price, so this penalty leaves them out.")


def _numbers(work: Work, score: Score) -> tuple[float, ...]:
    unit = work.problem.unit
    return score.penalty, unit.of(score.unused_area), unit.of(score.overused_area)


def _of_plan(work: Work) -> None:
    made = work.snapshot.planned
    assert made
    older = (
        f"is older than the {'settings' if made.dataset == work.snapshot.dataset else 'data or the rules'}"
    )
    origin = "was edited by hand" if made.dataset else "was read from a workbook"
    penalty = points(work.score.penalty)
    if not work.score.valid:
        why = f"It {older}, and now" if made.solved else f"It {origin}, and"
        st.error(
            f"**This plan is not valid.** {why} {md(work.assessment.shortcomings)}. Solve to mend it.",
            icon=":material/report:",
        )
    elif not work.current and made.solved:
        st.warning(
            f"**This plan {older}.** Its penalty is now {penalty}. Solve to bring it up to date.",
            icon=":material/history:",
        )
    else:
        overfull = _overfull(work)
        told = (
            f"**{work.result.summary()}**",
            "" if made.solved else f"This plan {origin}.",
            overfull,
            _unavoidable(work),
            _desk_faults(work),
        )
        text = " ".join(filter(None, told))
        if overfull or work.assessment.desk_faults:
            st.warning(text, icon=":material/warning:")
        elif not made.solved:
            st.info(text, icon=":material/edit:")
        else:
            proven = work.result.status is Status.OPTIMAL
            st.success(text, icon=f":material/{'verified' if proven else 'check'}:")


def _overfull(work: Work) -> str:
    """How many rooms are, and the worst of them."""
    if not (rooms := work.assessment.overfull):
        return ""
    worst, measure = rooms[0].room.id, Measure.PEOPLE if rooms[0].desks_short else Measure.SIZE
    told = md(f"{room_called(worst)} {load(work.problem, work.score, worst, measure)}")
    count = counted(len(rooms), "room is", "rooms are")
    return f"**{count} over-full**{':' if len(rooms) == 1 else '; at worst,'} {told}."


def _desk_faults(work: Work) -> str:
    faults = work.assessment.desk_faults
    return f"**The desks fall short.** {md(in_brief(faults))}" if faults else ""


def _unavoidable(work: Work) -> str:
    problem, figures = work.problem, work.assessment.figures
    least, rest = figures.unavoidable, figures.avoidable
    if least < 0.005:
        return ""
    space = "desks" if problem.unit is Unit.DESKS else "area"
    spare = work.score.unused_area >= work.score.overused_area
    cause = f"spare {space}" if spare else f"the shortage of {space}"
    if spare and problem.admitted:
        cause += " and rooms that are kept empty"
    if rest < 0.005:
        return f"All of it is for {cause}, which no plan can avoid."
    return f"Every plan pays {points(least)} for {cause}; the other {points(rest)} depends on the plan."
