"""Scenarios side by side, scored under one set of rules."""

import streamlit as st

from osa.analysis.assessment import Assessment
from osa.analysis.comparison import Comparison, Table
from osa.session import Session
from osa.ui.changes import what_changed
from osa.ui.floor_map import floor_map
from osa.ui.text import md
from osa.ui.widgets import table

_NOW, _TODAY = "now", "today"
_MOST = 4


def comparison(session: Session) -> None:
    names = {scenario.id: scenario.name for scenario in session.scenarios.all()}
    saved = list(names)[:2][::-1]
    if session.work and session.work.problem.today:
        names[_TODAY] = "(Today's allocation)"
    if session.work and session.work.planned:
        names[_NOW] = "(The present plan)"
    if len(names) < 2:
        st.write("Save a scenario, change something and solve again. The two then stand side by side here.")
        return
    default = saved if len(saved) == 2 else [*saved, *(id for id in (_TODAY, _NOW) if id in names)][-2:]
    which, under = st.columns((3, 1))
    chosen = which.multiselect("Compare", names, default, format_func=names.__getitem__, max_selections=_MOST)

    plans = {}
    for id in chosen:
        if (assessed := _assessed(session, id)) and assessed.plan:
            plans[names[id]] = assessed
        else:
            st.caption(f"{md(names[id])} has no plan to compare.")
    if len(plans) < 2:
        st.write("Choose at least two that have a plan.")
        return
    _side_by_side(Comparison(plans, under.selectbox("Scored under the weights of", plans)))


def _assessed(session: Session, id: str) -> Assessment | None:
    work = session.work if id in (_NOW, _TODAY) else session.library.work(session.scenarios.state_of(id))
    if work is None:
        return None
    return work.assessment.today if id == _TODAY else work.assessment.shown


def _side_by_side(compared: Comparison) -> None:
    base = md(compared.base)
    st.caption(
        f"Penalties compare only under the same rules, so every plan is scored here under the weights of "
        f"**{base}**, with its rules and any that only another has. A broken rule costs its weight, hard or "
        "soft. People who move are counted from today's rooms."
    )
    if compared.has_other_data:
        st.info("These have different rooms or people. Each is scored with its own.", icon=":material/info:")

    figures, settings = st.columns(2)
    with figures:
        st.markdown("**Figures**")
        _table(compared.figures(), "figures")
    with settings:
        st.markdown("**Settings that differ**")
        _table(compared.differences(), "settings")

    with st.grid(len(compared.plans), min_column_width=420, border=True):
        for index, (name, own) in enumerate(compared.plans.items()):
            with st.container(key=f"compared-{index}", gap="xsmall"):
                st.subheader(md(name), anchor=False)
                if not (own.score.valid or own.is_unsolved):
                    st.error(f"Under its own settings, this {md(own.shortcomings)}.")
                floor_map(own.problem, own.plan, own.score, key=f"compared-map-{index}")
    for name in compared.plans:
        if name != compared.base:
            with st.container(border=True, gap="xsmall"):
                st.markdown(f"**{md(name)}** against **{base}**")
                what_changed(*compared.change(name), since=base)


def _table(rows: Table, key: str) -> None:
    if rows:
        table(({" ": label} | cells for label, cells in rows.items()), rows_in_view=9, key=f"compared-{key}")
    else:
        st.write("None.")
