"""The stack plan, and where each team is."""

import streamlit as st

from osa.charts.groups import group_label
from osa.model.organisation import DEPARTMENT, TEAM
from osa.planning.problem import Problem
from osa.session import Session
from osa.session.work import Work
from osa.ui.floor_map import choose_floors, page_of_floors
from osa.ui.plan import focus
from osa.ui.plan.branch_panel import branch_button, floors_of
from osa.ui.plan.side import side_panel
from osa.ui.plan.stack_board import stack_board
from osa.ui.text import md
from osa.ui.widgets import paged
from osa.wording.parties import parties, spread

_KEY = "stack"


def is_of_teams(problem: Problem) -> bool:
    """Whether most people are in rows that are whole teams. Such a plan is best seen as a stack."""
    in_teams = sum(entity.people for entity in problem.entities if entity.part_of or entity.people > 1)
    return len(problem.floors) > 1 and 4 * in_teams > 3 * sum(entity.people for entity in problem.entities)


def stack(session: Session, work: Work) -> None:
    problem = work.problem
    picture, side = st.columns((7, 3), gap="medium")
    with picture:
        with st.container(horizontal=True, vertical_alignment="center"):
            entity, room = focus.pickers(problem)
            floors = choose_floors(problem, _KEY, drawings=False) or page_of_floors(problem, _KEY)
            level = _choose_level(problem)
        branch = focus.branch(problem)
        found = focus.party(problem, entity).ids if entity else branch.members if branch else ()
        stack_board(session, work, floors, level, found)
    with side:
        if found or room or not problem.organisation.branches[level]:
            side_panel(session, work, entity, room)
        else:
            _branches(work, level)


def _choose_level(problem: Problem) -> int:
    organisation = problem.organisation
    if not organisation.has_levels:
        return TEAM
    levels = range(-len(organisation.words), 0)
    return st.segmented_control(
        "Stack by",
        levels,
        default=DEPARTMENT,
        format_func=lambda level: md(organisation.words[level]),
        required=True,
        label_visibility="collapsed",
        key=f"stack-level-{len(levels)}",
    )


def _branches(work: Work, level: int) -> None:
    organisation = work.problem.organisation
    with st.container(key="teams", gap="xxsmall"):
        st.markdown(f"**Where each {md(organisation.words[level].lower())} is**")
        for branch in paged(list(organisation.branches[level].values()), "teams-page", size=12):
            rows = parties(work.problem, branch.members)
            if organisation.is_of_teams(level) and any(row.is_split or row.people > 1 for row in rows):
                for row in rows:
                    st.button(
                        md(spread(row, work.plan)),
                        key=f"team-{row.row}",
                        type="tertiary",
                        on_click=focus.on_entity,
                        args=(row.row,),
                    )
            elif organisation.has_levels:
                branch_button(work, branch)
            else:
                st.markdown(md(f"{group_label(branch.name)}: {floors_of(work, branch)}"))
