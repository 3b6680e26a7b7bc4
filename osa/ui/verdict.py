"""The verdict in a sentence, and the figures behind it."""

import streamlit as st

from osa.domain.changes import Change
from osa.domain.result import Status
from osa.domain.scorer import Score
from osa.domain.wording import counted, listing
from osa.ui.scored_work import ScoredWork
from osa.ui.text import points, signed

_PENALTY = "Points for unused area, overuse and violated soft constraints. Lower is better."


def verdict(work: ScoredWork) -> None:
    with st.container(key="verdict"):
        if work.failure and work.failure.status is Status.INFEASIBLE:
            st.error(f"**{work.failure.summary()}**", icon=":material/block:")
        elif work.failure:
            advice = "One may still exist: allow more time, or make fewer constraints hard."
            st.warning(f"**{work.failure.summary()}** {advice}", icon=":material/hourglass_disabled:")
        elif work.planned:
            _of_plan(work)
        elif work.plan:
            faults = f" It {shortcomings(work.score)}." if not work.score.valid else ""
            st.info(
                f"**Today's allocation has a penalty of {points(work.score.penalty)}.**{faults} "
                "Solving starts from it.",
                icon=":material/today:",
            )
        else:
            st.info("**No plan yet.** Press Solve to give everyone a room.", icon=":material/lightbulb:")


def shortcomings(score: Score) -> str:
    """What makes a plan invalid: 'breaks 2 hard constraints and leaves 1 entity without a room'."""
    hard = sum(violation.hard for violation in score.violations)
    faults = [f"breaks {counted(hard, 'hard constraint')}"] if hard else []
    if score.homeless:
        faults.append(f"leaves {counted(len(score.homeless), 'entity', 'entities')} without an open room")
    return listing(faults)


def figures(work: ScoredWork, change: Change | None, columns: int = 4) -> None:
    """The four numbers of a plan, each against the plan that `change` starts from."""
    unit = work.problem.unit
    now = _numbers(work, work.score)
    then = _numbers(work, change.before) if change else None
    labels = {"Penalty": 2, f"Unused {unit}": 1, f"Overused {unit}": 1, "Violated": 0}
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
        st.caption("Violated hard constraints have no price, so this penalty leaves them out.")


def _numbers(work: ScoredWork, score: Score) -> tuple[float, ...]:
    unit = work.problem.unit
    return score.penalty, unit.of(score.unused_area), unit.of(score.overused_area), len(score.violations)


def _of_plan(work: ScoredWork) -> None:
    made = work.snapshot.planned
    assert made
    older = f"is older than the {'settings' if made.dataset == work.snapshot.dataset else 'data'}"
    origin = "was edited by hand" if made.dataset else "was read from a workbook"
    penalty = points(work.score.penalty)
    if not work.score.valid:
        why = f"It {origin}, and" if made.by_hand else f"It {older}, and now"
        st.error(
            f"**This plan is not valid.** {why} {shortcomings(work.score)}. Solve to mend it.",
            icon=":material/report:",
        )
    elif made.by_hand:
        st.info(f"**{work.result.summary()}** This plan {origin}.", icon=":material/edit:")
    elif not work.current:
        st.warning(
            f"**This plan {older}.** Its penalty is now {penalty}. Solve to bring it up to date.",
            icon=":material/history:",
        )
    else:
        proven = work.result.status is Status.OPTIMAL
        st.success(f"**{work.result.summary()}**", icon=f":material/{'verified' if proven else 'check'}:")
