"""Beside a picture: the entity or room that is open, or else what the plan costs and why."""

import streamlit as st

from osa.analysis.further_figures import allowances, choice_figures, week_figures
from osa.charts import penalty_bars
from osa.session import Session
from osa.session.work import Work
from osa.ui.plan.entity_panel import entity_panel
from osa.ui.plan.room_panel import room_panel
from osa.ui.text import md
from osa.ui.verdict import figures
from osa.ui.violations import costliest
from osa.ui.widgets import chart, is_dark


def side_panel(session: Session, work: Work, entity: str | None, room: str | None) -> None:
    with st.container(key="beside", gap="xsmall"):
        if entity:
            entity_panel(session, work, entity)
        elif room:
            room_panel(session, work, room)
        else:
            _further_figures(work)
            _penalty(work)


def _further_figures(work: Work) -> None:
    if found := [*week_figures(work.problem), *choice_figures(work.problem, work.plan)]:
        with st.grid(2, min_column_width=90, key="further-figures"):
            for figure in found:
                st.metric(figure.label, figure.value, help=md(figure.note))


def _penalty(work: Work) -> None:
    problem = work.problem
    st.markdown("**Where the penalty comes from**")
    bars = penalty_bars(problem, work.score, dark=is_dark())
    chart(bars, "penalty-bars", "The penalty, split by its causes")
    with st.container(key="totals"):
        figures(work, work.since_today, columns=3)
    if work.since_today:
        st.caption("Changes are against today's allocation, under the same settings.")
    if work.score.violations:
        with st.container(key="costliest", gap="xsmall"):
            st.markdown("**Costliest broken rules**")
            costliest(work, 5)
    if note := allowances(problem):
        st.caption(note)
