"""Which space can we give up? One button, a table and a chart, and each answer as a plan."""

import html
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import starmap

import streamlit as st

from osa.analysis.spare_space import Closure, Savings, Scope, Verdict
from osa.charts.savings import plotted, savings_plot
from osa.session import Session
from osa.session.work import Work
from osa.store import Job, Purpose
from osa.ui import navigation
from osa.ui.caveat import caveat
from osa.ui.page import needs_data
from osa.ui.solving import interruption, outdated, progress
from osa.ui.text import md
from osa.ui.widgets import chart, is_dark, on_click, paged, switch_to_tab
from osa.wording.naming import floor_called
from osa.wording.words import listing

_CHOSEN = "savings-chosen"
_ANSWER, _LAST = "Can it go?", "Rules that break, or why not"
_WIDTHS = {"Give up": 17, _ANSWER: 11, _LAST: 34}
"""Of the columns that hold words."""
_GRID = "display:grid;gap:1rem;align-items:center;line-height:1.3;padding:.2rem 0;overflow-wrap:break-word;"
_COLOURS = {
    Verdict.YES: ("#17703a", "#5ce488"),
    Verdict.CROWDED: ("#a34a0a", "#ffab66"),
    Verdict.NO: ("#b3261e", "#ff8a80"),
}
"""On a light page, and on a dark one."""


def spare_space(session: Session) -> None:
    work = needs_data(session, "one click shows here which floors and buildings you can give up.")
    job = session.findings.latest(Purpose.SAVINGS)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Which space can we give up?", anchor=False, width="stretch")
        st.button(
            "Find out again" if job else "Find out",
            type="secondary" if job else "primary",
            icon=":material/play_arrow:",
            on_click=on_click(session.solving.find_spare_space),
        )
    progress(session, work, partial(_results, session) if job and job.active else None)
    if job is None:
        st.write(
            "OSA closes each floor and building in turn and seats everyone again, under your rules. "
            "Then it looks for floors that can go together. Your plan stays as it is until you open another."
        )
        _already_closed(work)
    elif not job.active:
        interruption(job)
        _results(session, job)


def _results(session: Session, job: Job) -> None:
    if (savings := job.savings) is None:
        return
    if line := st.session_state.pop(_CHOSEN, None):
        _open(session, job, *line)
    if not job.active:
        outdated(session, job, "Find out again")
        _answer(savings)
    caveat(session)
    _already_closed(session.findings.asked(job))
    _table(savings, savings.places, "places")
    if savings.choices:
        st.subheader("The best choice of one, two, three… floors", anchor=False)
        _table(savings, savings.choices, "choices")
        lines = plotted(savings)
        alt = "Saving against people who move, with a point for each plan"
        chart(savings_plot(savings, dark=is_dark()), "savings", alt, lambda at: _choose(lines[at]))
        st.caption(
            "Higher and further left is better. Click a point to open its plan; Undo brings yours back."
        )
    st.caption(md(" ".join(savings.notes)))


def _answer(savings: Savings) -> None:
    with st.container(key="savings-answer", border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{md(savings.summary)}**", width="stretch")
        if best := savings.best:
            label = f"Lift the {'pins' if best.pinned[1:] else 'pin'} and open its plan"
            st.button(
                label if best.pinned else "Open its plan",
                on_click=on_click(_choose, best),
                help=md(f"Give up {best.title}"),
            )
            if savings.has_today:
                st.button("See who moves", type="primary", on_click=on_click(_choose, best, True))


def _already_closed(work: Work) -> None:
    closed = [
        floor_called(floor) or "the rooms with no floor"
        for floor, rooms in work.stated.floors.items()
        if any(room.available for room in rooms)
        and not any(work.settings.available.get(room.id, room.available) for room in rooms)
    ]
    if closed:
        st.caption(md(f"Savings are on top of {listing(closed)}, which you have closed already."))


def _table(savings: Savings, lines: Sequence[Closure], key: str) -> None:
    """A row is one piece of HTML and a button: as Streamlit's columns, twenty take seconds to draw."""
    rows = [
        {title: text for title, text in row.items() if title not in ("Rules that break", "Why not")}
        | {_LAST: line.reason or line.rules}
        for line, row in zip(lines, savings.table(lines), strict=True)
    ]
    with st.container(key=f"savings-{key}", gap=None):
        _row(f"{key}-titles", {title: title for title in rows[0]}, "opacity:.65;font-size:.875rem;")
        body = st.container(gap=None)
        for index in paged(range(len(lines)), f"{key}-page", size=20):
            line = lines[index]
            with body:
                weight = "font-weight:600;" if line.scope is Scope.BUILDING else ""
                _row(f"savings-{key}-{index}", rows[index], f"min-height:2.5rem;{weight}", line)


def _row(key: str, cells: Mapping[str, str], style: str, line: Closure | None = None) -> None:
    def cell(title: str, text: str) -> str:
        look = "font-size:.875rem;" if title == _LAST else "" if title in _WIDTHS else "text-align:right;"
        if line and title == _ANSWER and line.verdict in _COLOURS:
            look = f"color:{_COLOURS[line.verdict][is_dark()]};"
        return f'<div data-column="{title}" style="{look}">{html.escape(text)}</div>'

    widths = " ".join(f"minmax(0,{_WIDTHS.get(title, 9)}fr)" for title in cells)
    grid = f"{_GRID}grid-template-columns:{widths};"
    with st.container(key=key, horizontal=True, vertical_alignment="center", wrap=False):
        st.html(f'<div style="{grid}{style}">{"".join(starmap(cell, cells.items()))}</div>', width="stretch")
        if line and line.changes is not None:
            st.button("Open", key=f"open-{key}", type="tertiary", width=48, on_click=on_click(_choose, line))
        else:
            st.space(48)


def _choose(line: Closure, moves: bool = False) -> None:
    """A callback may not switch pages, so it leaves a note."""
    st.session_state[_CHOSEN] = line, moves


def _open(session: Session, job: Job, line: Closure, moves: bool) -> None:
    if session.findings.open_closure(job, line):
        if moves:
            switch_to_tab(navigation.PLAN, "Move list")
        st.switch_page(navigation.PLAN)
    st.rerun()
