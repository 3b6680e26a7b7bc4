"""Why no plan exists, and the way out."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from osa.domain.contradictions import contradictions
from osa.domain.model import Constraint, Mode
from osa.domain.problem import Problem
from osa.domain.result import Explanation
from osa.domain.settings import Settings
from osa.domain.wording import counted, wish
from osa.ui.controller import Controller
from osa.ui.scored_work import ScoredWork
from osa.ui.text import bullets, points

_AT_FIRST = 6


def forewarn(work: ScoredWork) -> None:
    """Plain contradictions, before any time is spent solving."""
    if work.failure is None and (found := contradictions(work.problem)):
        messages = bullets([contradiction.message for contradiction in found], most=3)
        st.warning(
            f"**These hard constraints cannot all hold.** Solve to find the cheapest way out.\n{messages}",
            icon=":material/warning:",
        )


def explain(
    controller: Controller, problem: Problem, settings: Settings, explanation: Explanation | None
) -> None:
    """`problem` is the impossible one, which `settings` gave."""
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
            _way_out(controller, problem, settings, explanation)


def _conflict(problem: Problem, explanation: Explanation) -> None:
    st.subheader("Why not", anchor=False)
    count = len(explanation.conflict)
    if count == 1:
        st.write("This cannot hold in any plan.")
    elif explanation.minimal:
        st.write(f"These {count:,} cannot hold together. Drop any one, and the rest of them can.")
    else:
        st.write(f"These {count:,} cannot hold together. Time ran out, so some may be needless here.")
    _sentences(problem, explanation.conflict)


def _way_out(controller: Controller, problem: Problem, settings: Settings, explanation: Explanation) -> None:
    st.subheader("The way out", anchor=False)
    soften = explanation.soften
    if not soften:
        st.write("Time ran out before one was found. Solve again with more time.")
        return
    weight = points(sum(map(problem.cost, soften)))
    surety = "No cheaper set would do." if explanation.cheapest else "A cheaper set may exist."
    these = counted(len(soften), "constraint")
    st.write(f"Softening {these}, worth {weight} points, makes a plan possible. {surety}")

    def soften_and_solve() -> None:
        if controller.adjust(lambda _: settings.with_mode(soften, Mode.SOFT)):
            controller.solve(f"Softened {these} and solved", explanation.witness)

    label = "Soften it and solve" if len(soften) == 1 else "Soften these and solve"
    st.button(label, type="primary", icon=":material/healing:", on_click=soften_and_solve)
    _sentences(problem, [replace(constraint, mode=Mode.SOFT) for constraint in soften])


def _sentences(problem: Problem, constraints: Sequence[Constraint]) -> None:
    lines = [wish(problem, constraint) for constraint in constraints]
    st.markdown(bullets(lines[:_AT_FIRST]))
    if rest := lines[_AT_FIRST:]:
        with st.expander(f"and {len(rest):,} more", type="compact"):
            st.markdown(bullets(rest, most=500))
