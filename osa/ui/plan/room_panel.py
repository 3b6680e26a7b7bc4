"""One room: who is in it, what is wrong with it, and whether it stays open."""

import streamlit as st

from osa.charts.order import floor_title
from osa.domain.wording import counted, rooms_involved
from osa.ui.closing import set_open
from osa.ui.controller import Controller
from osa.ui.pins import pin_button
from osa.ui.plan import focus
from osa.ui.scored_work import ScoredWork
from osa.ui.text import md
from osa.ui.violations import sentence
from osa.ui.widgets import paged


def room_panel(controller: Controller, work: ScoredWork, id: str) -> None:
    problem, unit = work.problem, work.problem.unit
    room = problem.room[id]
    seats = f"{room.seats:g} seats" if room.seats else ""
    with st.container(border=True, key="room-panel", gap="xsmall"):
        focus.heading(f"Room {id}" if id[:1].isdigit() else id)
        facts = (room.name, room.storey.label and floor_title(room.storey), room.type, seats, *room.features)
        st.caption(md(" · ".join(filter(None, facts))))
        usage = f"**{unit.show(work.score.used[id])}** used of {unit.show(room.area)}"
        st.markdown(usage if room.available else f":red-badge[closed] {usage}")

        occupants = work.score.occupants[id]
        st.caption(f"{counted(len(occupants), 'occupant')}. Choose one to move." if occupants else "Empty.")
        for entity in paged(occupants, "occupants-page"):
            st.button(
                f"{md(problem.entity[entity].label)} · {unit.show(problem.entity[entity].size)}",
                key=f"occupant-{entity}",
                icon=":material/keep:" if entity in work.settings.pins else ":material/person:",
                type="tertiary",
                on_click=focus.on_entity,
                args=(entity,),
            )
        here = [v for v in work.score.violations if id in rooms_involved(problem, work.plan, v.constraint)]
        for violation in paged(here, "room-violations-page", size=5):
            st.markdown(sentence(work, violation))

        floor = problem.floors[room.storey]
        with st.container(horizontal=True, gap="xsmall"):
            for what, rooms in (("room", [room]), ("floor", floor)):
                is_open = any(each.available for each in rooms)
                st.button(
                    f"{'Close' if is_open else 'Reopen'} {what}",
                    icon=":material/door_front:" if is_open else ":material/door_open:",
                    on_click=set_open,
                    args=(controller, work, rooms, not is_open),
                )
            on_floor = [entity for each in floor for entity in work.score.occupants[each.id]]
            pin_button(controller, work, on_floor, "everyone on this floor")
