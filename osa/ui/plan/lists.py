"""The plan as lists: who is where, and who moves."""

from typing import Any

import streamlit as st

from osa.analysis.figures import choice_got
from osa.charts.order import floor_title
from osa.model import DAY_NAMES, WEEKDAYS, Unit
from osa.planning.problem import Problem
from osa.session import Session
from osa.session.work import Work
from osa.ui import navigation
from osa.ui.plan.downloads import workbook_button
from osa.ui.text import matching
from osa.ui.widgets import switch_to_tab, table
from osa.wording.desks import desks_of
from osa.wording.levels import level_cells
from osa.wording.parties import placed

_EVERY_DAY = "every day"


def who_is_where(_: Session, work: Work) -> None:
    problem, plan, unit = work.problem, work.plan, work.problem.unit
    hint = f"Search by name, {', '.join(problem.organisation.words).lower()}, room or floor"
    search = st.text_input("Search the plan", placeholder=hint, label_visibility="collapsed")
    counts_people = _has_teams(problem)
    rows = [
        {
            "Name": party.name,
            "Id": party.row if party.first.name else "",
            "People": party.people if counts_people else None,
            **level_cells(problem, party),
            "Role": party.first.role,
            f"Size ({unit})": None if unit is Unit.DESKS else round(unit.of(party.size), 2),
            "Room": room or "no room",
            "Desk": desks_of(party, work.assessment.desks),
            "Floor": _floor(problem, room),
            "Days": " ".join(party.first.days) or (_EVERY_DAY if problem.has_days else ""),
            "Got": choice_got(problem, plan, party.first.id),
            "Today": party.first.current_desk or party.first.current_room,
            "Pinned": "pinned" if any(id in work.settings.pins for id in party.ids) else "",
        }
        for party, room in placed(problem, plan)
    ]
    if found := matching(rows, search, _words):
        table(found, key="who-is-where")
    else:
        st.caption("Nothing matches.")


def _words(row: dict[str, Any]) -> str:
    """Whoever is in every day is found by any day's name."""
    days = WEEKDAYS if row["Days"] == _EVERY_DAY else row["Days"].split()
    return "\n".join(
        (*(cell for cell in row.values() if isinstance(cell, str)), *days, *(DAY_NAMES[day] for day in days))
    )


def move_list(session: Session, work: Work) -> None:
    problem = work.problem
    if not problem.today:
        st.write("To see who has to move, give the people a **room today** column on the Data page.")
        return
    if not work.planned:
        st.write("Solve to see who has to move.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{work.assessment.moves.summary}**", width="stretch")
        if st.button("What do the first moves buy?", icon=":material/query_stats:"):
            if session.solving.sweep_moves():
                switch_to_tab(navigation.TRADE_OFFS, "Sweeps")
            st.rerun()
        workbook_button(session, "Download with the workbook")
    counts_people = _has_teams(problem)
    rows = [
        {
            "Who": party.name,
            "Id": party.row if party.first.name else "",
            "People": party.people if counts_people else None,
            **level_cells(problem, party),
            "From": origin or "new",
            "From desk": from_desk,
            "From floor": _floor(problem, origin),
            "To": destination,
            "To desk": to_desk,
            "To floor": _floor(problem, destination),
            "Note": "room closes" if origin and not problem.room[origin].available else "",
        }
        for party, origin, destination, _, from_desk, to_desk in work.assessment.moves.lines
    ]
    if rows:
        table(rows, key="move-list")


def _has_teams(problem: Problem) -> bool:
    return any(entity.part_of or entity.people > 1 for entity in problem.entities)


def _floor(problem: Problem, room: str | None) -> str:
    return floor_title(problem.room[room].storey, 60) if room and problem.room[room].storey.label else ""
