"""One division, department or team: where it is, and who is in it."""

import streamlit as st

from osa.analysis.whereabouts import people_by_floor
from osa.charts.order import floor_title
from osa.model.order import natural
from osa.model.organisation import Branch
from osa.session.work import Work
from osa.ui.plan import focus
from osa.ui.text import md
from osa.ui.widgets import paged
from osa.wording.desks import desks_of
from osa.wording.levels import branch_facts
from osa.wording.parties import by_room, parties


def branch_panel(work: Work, branch: Branch) -> None:
    problem, below = work.problem, work.problem.organisation.branches[branch.level + 1 :]
    with st.container(border=True, key="branch-panel", gap="xxsmall"):
        focus.heading(branch.name)
        within = " / ".join(filter(None, branch.path[:-1]))
        st.caption(md(branch_facts(problem, branch) + (within and f" · in {within}")))
        st.markdown(f"**{md(floors_of(work, branch))}**")
        if parts := [part for each in below[:1] for part in each.values() if part.path[:-1] == branch.path]:
            for part in paged(parts, "branch-parts-page", size=8):
                branch_button(work, part)
            st.divider()
        members = sorted(parties(problem, branch.members), key=lambda party: natural(party.name))
        for party in paged(members, "branch-members-page", size=8):
            rooms = ", ".join(room or "no room" for room in by_room(party, work.plan))
            place = rooms if party.is_split else desks_of(party, work.assessment.desks) or rooms
            st.button(
                md(f"{party.name}: {place}"),
                key=f"branch-member-{party.row}",
                type="tertiary",
                on_click=focus.on_entity,
                args=(party.row,),
            )


def branch_button(work: Work, branch: Branch) -> None:
    st.button(
        md(f"{branch.name}: {floors_of(work, branch)}"),
        key=f"branch-{branch.level}-{branch.name}",
        type="tertiary",
        on_click=focus.on_branch,
        args=(branch,),
    )


def floors_of(work: Work, branch: Branch) -> str:
    """'30 on Floor 2, 7 on Floor 4'."""
    floors = people_by_floor(work.problem, work.plan, branch.members)
    return ", ".join(f"{n:,g} on {floor_title(floor)}" for floor, n in floors.items()) or "no room yet"
