"""Why no plan exists, and the way out. A shortage is told first, and as a shortage."""

from collections.abc import Sequence

import streamlit as st

from osa.analysis.conflicts import Conflict
from osa.analysis.outcomes import Group
from osa.analysis.shortages import Shortage
from osa.planning.problem import Problem
from osa.planning.result import Explanation, Status
from osa.planning.settings import Settings
from osa.session import Session
from osa.session.work import Work
from osa.ui.text import bullets, md
from osa.ui.widgets import on_click

_AT_FIRST = 6
_MOST_SHORTAGES = 3


def obstacles(session: Session, work: Work) -> None:
    """Beneath the verdict: what is short and what clashes, before solving as far as it shows, and after."""
    impossible = work.failure if work.failure and work.failure.status is Status.INFEASIBLE else None
    blocked = any(shortage.blocking for shortage in work.assessment.shortages)
    for index, shortage in enumerate(work.assessment.shortages[:_MOST_SHORTAGES]):
        with st.container(key=f"shortage-{index}", gap="xsmall"):
            # The verdict of an impossible solve leads with the first.
            if not (impossible and blocked and index == 0):
                _tell(shortage)
            _ways_out(session, shortage, index)
    if impossible and blocked and any(each.ways_out for each in work.assessment.shortages[:_MOST_SHORTAGES]):
        with st.expander("Or let a rule give way", type="compact"):
            explain(session, work.problem, impossible.explanation, leading=False)
    elif impossible:
        explain(session, work.problem, impossible.explanation)
    else:
        _forewarn(work)


def _forewarn(work: Work) -> None:
    """Plain contradictions, before any time is spent solving."""
    if work.failure is None and work.assessment.contradictions:
        messages = bullets(
            [contradiction.message for contradiction in work.assessment.contradictions], most=3
        )
        st.warning(
            f"**These hard rules cannot all hold.** Solve to find the cheapest way out.\n{messages}",
            icon=":material/warning:",
        )


def explain(
    session: Session,
    problem: Problem,
    explanation: Explanation | None,
    leading: bool = True,
    what_if: Settings | None = None,
) -> None:
    """`problem` is the work's or a `what_if`'s. Unless `leading`, a better way out is shown above."""
    if not problem.open_rooms:
        st.write("Every room is closed. Reopen some under **Rooms in use** on the Constraints page.")
        return
    if explanation is None or not explanation.conflict:
        st.write("The solve ended before the reason was found. Solve again, with more time, to see it.")
        return
    conflict = Conflict(problem, explanation)
    with st.grid(2, min_column_width=250, border=True):
        with st.container(key="conflict", gap="xsmall"):
            st.subheader("Why not", anchor=False)
            st.write(conflict.why)
            _sentences(conflict.clashing)
        with st.container(key="way-out", gap="xsmall"):
            _way_out(session, conflict, leading, what_if)


def _tell(shortage: Shortage) -> None:
    if shortage.blocking:
        st.error(f"**{md(shortage.message)}** No plan can meet the hard rules.", icon=":material/block:")
    else:
        st.warning(f"**{md(shortage.message)}**", icon=":material/warning:")


def _ways_out(session: Session, shortage: Shortage, index: int) -> None:
    for number, way in enumerate(shortage.ways_out):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                f"{md(way.label)} and solve",
                key=f"way-out-{index}-{number}",
                type="primary" if shortage.blocking and not index + number else "secondary",
                on_click=on_click(session.solving.take_way_out, way),
            )
            st.caption(md(way.message), width="stretch")


def _way_out(session: Session, conflict: Conflict, leading: bool, what_if: Settings | None) -> None:
    st.subheader("The way out", anchor=False)
    if (way := conflict.way_out) is None:
        st.write("Time ran out before one was found. Solve again with more time.")
        return
    st.write(md(way.message))
    st.button(
        f"{md(way.label)} and solve",
        key="take-way-out",
        type="primary" if leading else "secondary",
        on_click=on_click(session.solving.take_way_out, way, what_if, conflict.explanation.witness),
    )
    _sentences(conflict.softened)


def _sentences(groups: Sequence[Group]) -> None:
    def listed(some: Sequence[Group]) -> str:
        return "\n".join(
            f"- {md(g.sentence)}" + (f"  \n  :gray[{md(g.whom)}]" if g.whom else "") for g in some
        )

    st.markdown(listed(groups[:_AT_FIRST]))
    if rest := groups[_AT_FIRST:]:
        with st.expander(f"and {len(rest):,} more", type="compact"):
            st.markdown(bullets([group.text for group in rest], most=500))
