"""The stack plan, and where each team is."""

from collections import Counter

import streamlit as st

from osa.charts import stack_plan
from osa.charts.groups import group_label, group_of
from osa.charts.order import floor_title
from osa.model import Floor
from osa.model.order import natural
from osa.planning.problem import Problem
from osa.session import Session
from osa.session.work import Work
from osa.ui.floor_map import choose_floors, page_of_floors
from osa.ui.plan import focus
from osa.ui.plan.side import side_panel
from osa.ui.text import md
from osa.ui.widgets import chart, is_dark, paged
from osa.wording.parties import Party, parties, spread

_KEY = "stack"


def is_of_teams(problem: Problem) -> bool:
    """Whether most people are in rows that are whole teams. Such a plan is best seen as a stack."""
    in_teams = sum(entity.people for entity in problem.entities if entity.part_of or entity.people > 1)
    return len(problem.floors) > 1 and 4 * in_teams > 3 * sum(entity.people for entity in problem.entities)


def stack(session: Session, work: Work) -> None:
    problem = work.problem
    plans = {"Today": problem.today, "Plan": work.plan if work.planned else {}}
    picture, side = st.columns((7, 3), gap="medium")
    with picture:
        with st.container(horizontal=True, vertical_alignment="center"):
            entity, room = focus.pickers(problem)
            floors = choose_floors(problem, _KEY, drawings=False) or page_of_floors(problem, _KEY)
        shown = {label: plan for label, plan in plans.items() if plan}
        figure = stack_plan(problem, shown, dark=is_dark(), floors=floors, width=880)
        chart(figure, _KEY, "Stack plan: how much of each floor each team takes")
    with side:
        if entity or room or not any(map(group_of, problem.entities)):
            side_panel(session, work, entity, room)
        else:
            _teams(work)


def _teams(work: Work) -> None:
    teams: dict[str, list[Party]] = {}
    for party in parties(work.problem, work.plan):
        teams.setdefault(group_of(party.first), []).append(party)
    with st.container(key="teams", gap="xxsmall"):
        st.markdown("**Where each team is**")
        for name in paged(sorted(teams.keys() - {""}, key=natural), "teams-page", size=12):
            if any(party.is_split or party.people > 1 for party in teams[name]):
                for party in teams[name]:
                    st.button(
                        md(spread(party, work.plan)),
                        key=f"team-{party.row}",
                        type="tertiary",
                        on_click=focus.on_entity,
                        args=(party.row,),
                    )
            else:
                st.markdown(md(f"{group_label(name)}: {_by_floor(work, teams[name])}"))


def _by_floor(work: Work, members: list[Party]) -> str:
    floors: Counter[Floor] = Counter(work.problem.room[work.plan[party.row]].storey for party in members)
    return ", ".join(f"{count:,} on {floor_title(floor)}" for floor, count in floors.most_common())
