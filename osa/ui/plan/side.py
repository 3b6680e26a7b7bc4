"""Beside a picture: the entity or room that is open, or else what the plan costs and why."""

import streamlit as st

from osa.charts import penalty_bars
from osa.session import Session
from osa.session.work import Work
from osa.ui.plan import focus
from osa.ui.plan.branch_panel import branch_panel
from osa.ui.plan.entity_panel import entity_panel
from osa.ui.plan.room_panel import room_panel
from osa.ui.text import md
from osa.ui.verdict import figures
from osa.ui.violations import costliest
from osa.ui.widgets import chart, is_dark


def side_panel(
    session: Session, work: Work, entity: str | None, room: str | None, day: str | None = None
) -> None:
    with st.container(key="beside", gap="xsmall"):
        if entity:
            entity_panel(session, work, entity)
        elif room:
            room_panel(session, work, room, day)
        elif branch := focus.branch(work.problem):
            branch_panel(work, branch)
        else:
            _days_and_choices(work)
            _penalty(work)


def _days_and_choices(work: Work) -> None:
    if found := work.assessment.shown.days_and_choices:
        with st.grid(2, min_column_width=90, key="further-figures"):
            for figure in found:
                st.metric(figure.label, figure.value, help=md(figure.note))


def _penalty(work: Work) -> None:
    shown = work.assessment.shown
    st.markdown("**Where the penalty comes from**")
    bars = penalty_bars(shown.problem, shown.score, dark=is_dark())
    chart(bars, "penalty-bars", "The penalty, split by its causes")
    with st.container(key="totals"):
        figures(work, work.assessment.since_today, columns=3)
    if work.assessment.since_today:
        st.caption("Changes are against today's office as it is, under the same rules.")
    if work.score.violations:
        with st.container(key="costliest", gap="xsmall"):
            st.markdown("**Costliest broken rules**")
            costliest(work, 5)
    if note := work.assessment.how_distances_are_measured:
        st.caption(note)
