"""Scenarios side by side, scored under one set of weights."""

from collections import Counter
from dataclasses import replace
from typing import Any

import streamlit as st

from osa.analysis.figures import unavoidable
from osa.analysis.moves import moves
from osa.analysis.outcomes import rule_of
from osa.model import Unit
from osa.planning.problem import Problem
from osa.planning.scorer import Score, score
from osa.rules.kinds import KINDS, OVERUSE, UNDERUSE
from osa.rules.rule import Mode
from osa.session import Session
from osa.session.work import Work, contrast
from osa.ui.changes import what_changed
from osa.ui.floor_map import floor_map
from osa.ui.text import md, points
from osa.ui.verdict import shortcomings
from osa.ui.widgets import table
from osa.wording.naming import who
from osa.wording.sentences import weight_labels, wish
from osa.wording.words import listing

_NOW, _TODAY = "now", "today"
_MOST = 4


def comparison(session: Session) -> None:
    names = {scenario.id: scenario.name for scenario in session.store.scenarios.all()}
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

    works = {}
    for id in chosen:
        if (work := _scored(session, id)) and work.plan:
            works[names[id]] = work
        else:
            st.caption(f"{md(names[id])} has no plan to compare.")
    if len(works) < 2:
        st.write("Choose at least two that have a plan.")
        return
    base = under.selectbox("Scored under the weights of", works)
    _side_by_side(works, base)


def _scored(session: Session, id: str) -> Work | None:
    if id == _NOW:
        return session.work
    if id == _TODAY:
        settings = replace(session.settings, pins={}, available={})
        return session.library.work(replace(session.snapshot, settings=settings, planned=None, failed=None))
    return session.library.work(session.store.scenarios.get(id))


def _side_by_side(works: dict[str, Work], base: str) -> None:
    yardstick = works[base]
    problems = {name: under(yardstick.problem, work) for name, work in works.items()}
    scores = {name: score(problems[name], work.plan) for name, work in works.items()}
    st.caption(
        f"Penalties under different weights do not compare, so every plan is scored here under those of "
        f"**{md(base)}**. Any constraint that is on there costs its weight when violated, hard or soft. "
        "People who move are counted from today's rooms, and rules broken under each plan's own switches."
    )
    if len({work.snapshot.dataset for work in works.values()}) > 1:
        st.info("These were made from different data, and each is scored on its own.", icon=":material/info:")

    figures, settings = st.columns(2)
    with figures:
        st.markdown("**Figures**")
        _by_row(
            {name: _figures(work, problems[name], scores[name]) for name, work in works.items()}, "figures"
        )
    with settings:
        st.markdown("**Settings that differ**")
        described = {name: _settings(work, list(works.values())) for name, work in works.items()}
        _by_row(described, "settings", only_differences=True)

    with st.grid(len(works), min_column_width=420, border=True):
        for index, (name, work) in enumerate(works.items()):
            with st.container(key=f"compared-{index}", gap="xsmall"):
                st.subheader(md(name), anchor=False)
                if not work.score.valid:
                    st.error(f"Under its own settings, this {shortcomings(work)}.")
                floor_map(work.problem, work.plan, work.score, key=f"compared-map-{index}")
    for name, work in works.items():
        if name != base:
            with st.container(border=True, gap="xsmall"):
                _differences(name, work, scores[name], base, yardstick, scores[base])


def under(yardstick: Problem, work: Work) -> Problem:
    """A work's own rooms and constraints, at the yardstick's weights, with nothing free of charge."""
    theirs = {constraint.key: constraint for constraint in yardstick.constraints}
    constraints = []
    # Not the members that were made hard alone: their rule charges for them already.
    for own in work.problem.constraints[: len(work.stated.constraints)]:
        if own.kind in KINDS and (model := theirs.get(own.key, own)).mode != Mode.OFF:
            constraints.append(replace(own, mode=Mode.SOFT, weight=model.weight))
    return replace(work.problem, constraints=tuple(constraints), weights=yardstick.weights)


def _figures(work: Work, problem: Problem, scored: Score) -> dict[str, str]:
    unit = problem.unit
    figures = {figure.label: figure.value for figure in work.figures.headline()}
    figures |= {"Penalty": points(scored.penalty), "Of which unavoidable": points(unavoidable(problem))}
    if unit is not Unit.DESKS:
        figures |= {
            "Unused area": unit.show(scored.unused_area),
            "Overused area": unit.show(scored.overused_area),
        }
    return figures


def _settings(work: Work, everyone: list[Work]) -> dict[str, str]:
    """Every setting in words. A single constraint is named if any of the works sets it apart."""
    problem, labels = work.problem, weight_labels(work.problem.unit)
    described = {f"{labels[name]} weight": f"{problem.weight(name):g}" for name in (UNDERUSE, OVERUSE)}
    for kind in KINDS.values():
        if modes := Counter(c.mode for c in problem.constraints if c.kind == kind.name):
            mixed = ", ".join(f"{modes[mode]:,} {mode}" for mode in Mode if modes[mode])
            described[labels[kind.name]] = str(next(iter(modes))) if len(modes) == 1 else mixed
            described[f"{labels[kind.name]} weight"] = f"{problem.weight(kind.name):g}"
    singled_out = {key for each in everyone for key in (*each.settings.modes, *each.settings.own_weights)}
    written = [
        {c.key for c in each.problem.constraints if rule_of(each.problem, c) == c} for each in everyone
    ]
    singled_out |= set.union(*written) - set.intersection(*written)
    for c in problem.constraints:
        if c.key in singled_out:
            weight = "" if c.weight is None else f", weight {c.weight:g}"
            described[wish(problem, replace(c, mode=Mode.SOFT))] = f"{c.mode}{weight}"
    closed = [room.id for room in problem.rooms if not room.available]
    pins = [f"{who(problem, e)} in {r}" for e, r in work.settings.pins.items() if e in problem.entity]
    return described | {"Closed rooms": listing(closed) or "none", "Pinned": listing(pins) or "nobody"}


def _by_row(columns: dict[str, dict[str, str]], key: str, only_differences: bool = False) -> None:
    labels = dict.fromkeys(label for column in columns.values() for label in column)
    rows: list[dict[str, Any]] = []
    for label in labels:
        values = {name: column.get(label, "") for name, column in columns.items()}
        if not only_differences or len(set(values.values())) > 1:
            rows.append({" ": label} | values)
    if rows:
        table(rows, rows_in_view=9, key=f"compared-{key}")
    else:
        st.write("None.")


def _differences(name: str, work: Work, scored: Score, base: str, yardstick: Work, before: Score) -> None:
    st.markdown(f"**{md(name)}** against **{md(base)}**")
    # Either side may name what the other lacks, so the sentences draw on both.
    both = replace(
        work.problem,
        rooms=tuple({**yardstick.problem.room, **work.problem.room}.values()),
        entities=tuple({**yardstick.problem.entity, **work.problem.entity}.values()),
    )
    what_changed(both, contrast(before, scored, moves(yardstick.plan, work.plan)), since=md(base))
