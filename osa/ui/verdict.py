"""The verdict in a sentence, and the figures behind it."""

import streamlit as st

from osa.domain.changes import Change
from osa.domain.result import Status
from osa.domain.scorer import Score
from osa.domain.wording import counted, listing
from osa.ui.study import Study
from osa.ui.text import points, signed

_PENALTY = "Points for unused area, overuse and violated soft constraints. Lower is better."


def verdict(study: Study) -> None:
    with st.container(key="verdict"):
        if study.failure and study.failure.status is Status.INFEASIBLE:
            st.error(f"**{study.failure.summary()}**", icon=":material/block:")
        elif study.failure:
            advice = "One may still exist: allow more time, or make fewer constraints hard."
            st.warning(f"**{study.failure.summary()}** {advice}", icon=":material/hourglass_disabled:")
        elif study.planned:
            _of_plan(study)
        elif study.plan:
            faults = f" It {shortcomings(study.score)}." if not study.score.valid else ""
            st.info(
                f"**Today's allocation has a penalty of {points(study.score.penalty)}.**{faults} "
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


def figures(study: Study, change: Change | None, columns: int = 4) -> None:
    """The four numbers of a plan, each against the plan that `change` starts from."""
    unit = study.problem.unit
    now = _numbers(study, study.score)
    then = _numbers(study, change.before) if change else None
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
    if any(violation.hard for violation in study.score.violations):
        st.caption("Violated hard constraints have no price, so this penalty leaves them out.")


def _numbers(study: Study, score: Score) -> tuple[float, ...]:
    unit = study.problem.unit
    return score.penalty, unit.of(score.unused_area), unit.of(score.overused_area), len(score.violations)


def _of_plan(study: Study) -> None:
    made = study.snapshot.planned
    assert made
    older = f"is older than the {'settings' if made.dataset == study.snapshot.dataset else 'data'}"
    origin = "was edited by hand" if made.dataset else "was read from a workbook"
    penalty = points(study.score.penalty)
    if not study.score.valid:
        why = f"It {origin}, and" if made.by_hand else f"It {older}, and now"
        st.error(
            f"**This plan is not valid.** {why} {shortcomings(study.score)}. Solve to mend it.",
            icon=":material/report:",
        )
    elif made.by_hand:
        st.info(f"**{study.result.summary()}** This plan {origin}.", icon=":material/edit:")
    elif not study.current:
        st.warning(
            f"**This plan {older}.** Its penalty is now {penalty}. Solve to bring it up to date.",
            icon=":material/history:",
        )
    else:
        proven = study.result.status is Status.OPTIMAL
        st.success(f"**{study.result.summary()}**", icon=f":material/{'verified' if proven else 'check'}:")
