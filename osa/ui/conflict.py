"""Why no plan exists, and the way out. A shortage is told first, and as a shortage."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import streamlit as st

from osa.analysis.outcomes import Group, grouped
from osa.analysis.shortages import Shortage
from osa.analysis.ways_out import WayOut, with_desks
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Explanation, Status
from osa.planning.settings import Settings
from osa.rules.rule import Mode
from osa.session import Session
from osa.session.work import Work
from osa.ui.text import bullets, md, points
from osa.ui.widgets import on_click
from osa.wording.words import counted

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
    if impossible and blocked:
        with st.expander("Or let a rule give way", type="compact"):
            explain(session, work.problem, work.settings, impossible.explanation, leading=False)
    elif impossible:
        explain(session, work.problem, work.settings, impossible.explanation)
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
    settings: Settings,
    explanation: Explanation | None,
    leading: bool = True,
) -> None:
    """`problem` is the impossible one, which `settings` gave. Unless `leading`, a better way out is shown."""
    if not problem.open_rooms:
        st.write("Every room is closed. Reopen some under **Rooms in use** on the Constraints page.")
        return
    if explanation is None or not explanation.conflict:
        st.write("The solve ended before the reason was found. Solve again, with more time, to see it.")
        return
    with st.grid(2, min_column_width=250, border=True):
        with st.container(key="conflict", gap="xsmall"):
            _conflict(problem, explanation)
        with st.container(key="way-out", gap="xsmall"):
            _softening(session, problem, settings, explanation, leading)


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
                on_click=_take,
                args=(session, way),
            )
            st.caption(md(way.message), width="stretch")


def _take(
    session: Session, way: WayOut, settings: Settings | None = None, fallback: Plan | None = None
) -> None:
    """`settings` are those that it is the way out of, where they are not the workspace's own."""

    def change(own: Settings) -> Settings:
        eased = (settings or own).with_mode(way.keep, Mode.OFF).with_mode(way.soften, Mode.SOFT)
        return replace(eased, available={**eased.available, **dict.fromkeys(way.reopen, True)})

    dataset = session.dataset.with_seats(way.seats) if way.seats else session.dataset
    if session.revise(way.label, dataset, change):
        session.solve(fallback=fallback)


def _conflict(problem: Problem, explanation: Explanation) -> None:
    st.subheader("Why not", anchor=False)
    groups = grouped(problem, explanation.conflict)
    if len(explanation.conflict) == 1:
        st.write("This cannot hold in any plan.")
    else:
        clash = (
            f"These {len(groups):,} rules cannot hold together."
            if groups[1:]
            else "This rule cannot hold for all."
        )
        one = "Drop any one" if len(groups) == len(explanation.conflict) else "Excuse any one of those named"
        proof = (
            f"{one}, and the rest can."
            if explanation.minimal
            else "Time ran out, so some may be needless here."
        )
        st.write(f"{clash} {proof}")
    _sentences(groups)


def _softening(
    session: Session, problem: Problem, settings: Settings, explanation: Explanation, leading: bool
) -> None:
    st.subheader("The way out", anchor=False)
    soften = explanation.soften
    if not soften:
        st.write("Time ran out before one was found. Solve again with more time.")
        return
    style: Literal["primary", "secondary"] = "primary" if leading else "secondary"
    if way := with_desks(problem, explanation):
        st.write(md(way.message))
        take = on_click(_take, session, way, settings, explanation.witness)
        st.button(f"{md(way.label)} and solve", key="add-desks", type=style, on_click=take)
        _sentences(grouped(problem, [replace(rule, mode=Mode.SOFT) for rule in way.soften]))
        return
    groups = grouped(problem, [replace(c.rule, mode=Mode.SOFT) for c in soften])
    weight = points(explanation.points(problem))
    surety = "No cheaper set would do." if explanation.cheapest else "A cheaper set may exist."
    these = counted(len(groups), "rule")
    st.write(f"Softening {these} makes a plan possible, at {weight} points for what it breaks. {surety}")
    if any(c.kind == "capacity" for c in soften):
        st.caption("A room will then be over-full.")

    def soften_and_solve() -> None:
        if session.adjust(lambda _: settings.with_mode(soften, Mode.SOFT)):
            session.solve(f"Softened {these} and solved", explanation.witness)

    label = "Soften it and solve" if len(groups) == 1 else "Soften these and solve"
    st.button(
        label,
        type=style,
        icon=":material/healing:",
        on_click=soften_and_solve,
    )
    _sentences(groups)


def _sentences(groups: Sequence[Group]) -> None:
    def listed(some: Sequence[Group]) -> str:
        return "\n".join(
            f"- {md(g.sentence)}" + (f"  \n  :gray[{md(g.whom)}]" if g.whom else "") for g in some
        )

    st.markdown(listed(groups[:_AT_FIRST]))
    if rest := groups[_AT_FIRST:]:
        with st.expander(f"and {len(rest):,} more", type="compact"):
            st.markdown(bullets([group.text for group in rest], most=500))
