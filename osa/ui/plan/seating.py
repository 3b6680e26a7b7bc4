"""The seating chart, with its search. `seating.js` does the selecting and dragging."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

import streamlit as st

from osa.analysis.assessment import Assessment
from osa.charts.order import floor_title
from osa.charts.seating import NARROW, WIDE, seated_floors, seating_chart
from osa.model import Entity, Floor
from osa.session import Session
from osa.session.dropping import Drop
from osa.session.work import Work
from osa.ui.components import component_beside
from osa.ui.plan.rooms import choose_day
from osa.ui.text import matching, signed
from osa.ui.widgets import is_dark
from osa.wording.desks import desks_of
from osa.wording.parties import Party
from osa.wording.words import headcount

_KEY, _FLOOR, _SEARCHED, _DROPPED = "seating", "seating-floor", "seating-searched", "seating-dropped"


@st.fragment
def seating(session: Session, work: Work) -> None:
    """A fragment, so that pricing a drop does not draw the whole page again."""
    assessed, floors, state = work.assessment, seated_floors(work.problem), st.session_state
    with st.container(horizontal=True, vertical_alignment="center"):
        levels = [word.lower() for word in work.problem.organisation.words]
        search = st.text_input(
            "Search the chart",
            placeholder=f"Find a person, {', '.join(reversed(levels))} or desk",
            label_visibility="collapsed",
            icon=":material/search:",
            width=400,
        ).strip()
        day = choose_day(work.problem, "Week", "seating-day")
        beside = bool(assessed.since_today) and st.toggle("Beside today", key="seating-beside-today")
        found = _find(assessed, search) if search else None
        on_floor = Counter(work.problem.room[assessed.plan[id]].storey for id in found or ())
        if found is not None:
            st.caption(f"Found {headcount(len(found))}." if found else "Nobody who has a place matches.")
    if found and search != state.get(_SEARCHED):
        state[_FLOOR] = max(floors, key=lambda floor: on_floor[floor])
    state[_SEARCHED] = search
    floor = state[_FLOOR] if state.get(_FLOOR) in floors else floors[0]

    def chart(today: bool) -> str:
        look: dict[str, Any] = {"dark": is_dark(), "day": day, "found": set(found) if found else None}
        return seating_chart(assessed, floor, width=NARROW if beside else WIDE, today=today, **look).svg

    def turn() -> None:
        state[_FLOOR] = floors[state[_KEY]["floor"] % len(floors)]

    def drop() -> None:
        asked = state[_KEY]["drop"]
        if asked["id"] != state.get(_DROPPED, {}).get("id"):
            state[_DROPPED] = {"id": asked["id"], "made": _make(session, _drop(work, asked), asked["pin"])}
            st.rerun(scope="app")

    asked = state.get(_KEY, {}).get("aim")
    component_beside(__file__)(
        key=_KEY,
        data={
            "plan": chart(today=False),
            "today": chart(today=True) if beside else "",
            "floors": _buttons(floors, on_floor),
            "floor": floors.index(floor),
            "found": found or [],
            "answer": asked and _answer(work, asked),
            "dropped": state.get(_DROPPED),
        },
        on_floor_change=turn,
        on_aim_change=lambda: None,
        on_drop_change=drop,
    )


def _find(assessed: Assessment, search: str) -> Collection[str]:
    def words(who: Entity) -> str:
        desks = desks_of(Party((who,)), assessed.desks)
        return "\n".join((who.id, who.name, desks, *assessed.problem.organisation.paths[who.id]))

    people = [entity for entity in assessed.problem.entities if entity.people and entity.id in assessed.plan]
    return [entity.id for entity in matching(people, search, words)]


def _buttons(floors: Sequence[Floor], found: Counter[Floor]) -> list[tuple[str, int]]:
    """A building's name says nothing where there is only one."""
    is_alone = floors[0].building == floors[-1].building
    return [(floor_title(f._replace(building="") if is_alone and f.name else f), found[f]) for f in floors]


def _drop(work: Work, asked: dict[str, Any]) -> Drop:
    return Drop(work, asked["people"], asked["room"], asked.get("desk"))


def _make(session: Session, drop: Drop, pin: bool) -> bool:
    return drop.proposal is not None and session.seating.make(drop.proposal, pin, f"Moved {drop.headline}")


def _answer(work: Work, asked: dict[str, Any]) -> dict[str, Any]:
    drop = _drop(work, asked)
    if not (proposal := drop.proposal):
        return {"id": asked["id"], "refused": True, "headline": drop.refusal}
    return {
        "id": asked["id"],
        "headline": drop.headline,
        "cost": f"Penalty {signed(proposal.change.cost)}",
        "desks": drop.landing,
        "hard": drop.hard,
        "soft": drop.soft,
        "mended": drop.mended,
    }
