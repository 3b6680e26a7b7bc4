"""One room: who is in it, what is wrong with it, and whether it stays open."""

import streamlit as st

from osa.analysis.loads import describe, load_of
from osa.charts.order import floor_title
from osa.model import Room, Unit
from osa.model.order import natural
from osa.planning.occupancy import daily
from osa.rules.shapes import Measure, Relation
from osa.session import Session
from osa.session.work import Work
from osa.ui.closing import set_open
from osa.ui.pins import pin_button
from osa.ui.plan import focus
from osa.ui.text import md
from osa.ui.violations import sentences
from osa.ui.widgets import paged
from osa.wording.naming import party_called, room_called
from osa.wording.parties import Party, parties
from osa.wording.sentences import rooms_involved
from osa.wording.words import capitalised, headcount, listing


def room_panel(session: Session, work: Work, id: str, day: str | None = None) -> None:
    """Given a day, it shows those who are in then."""
    problem, room = work.problem, work.problem.room[id]
    with st.container(border=True, key="room-panel", gap="xsmall"):
        focus.heading(capitalised(room_called(id)) if id[:1].isdigit() else id)
        facts = (room.name, room.storey.label and floor_title(room.storey), room.type, *room.features)
        st.caption(md(" · ".join(dict.fromkeys(filter(None, facts)))))
        _usage(work, room, day)
        everyone = work.score.occupants[id]
        present = [each for each in everyone if day is None or problem.entity[each].is_in(day)]
        if present:
            st.caption("Choose who to move.")
        with st.container(key="occupants", gap=None):
            for party in paged(parties(problem, present), "occupants-page"):
                _occupant(work, party, room)
        if absent := sum(problem.entity[each].people for each in set(everyone).difference(present)):
            st.caption(f"On other days only: {headcount(absent)}. Choose Peak to see everyone.")
        here = [
            v
            for v in work.score.violations
            if id in rooms_involved(problem, work.plan, v.constraint, work.score)
        ]
        for line in paged(sentences(work, here), "room-violations-page", size=5):
            st.markdown(line)
        if neighbours := sorted(problem.rooms_related(Relation.ADJACENT, id)[1:], key=natural):
            st.caption(md(f"Next to {listing(neighbours, most=20)}."))

        floor = problem.floors[room.storey]
        with st.container(horizontal=True, gap="xsmall"):
            for what, rooms in (("room", [room]), ("floor", floor)):
                is_open = any(each.available for each in rooms)
                st.button(
                    f"{'Close' if is_open else 'Reopen'} {what}",
                    icon=":material/door_front:" if is_open else ":material/door_open:",
                    on_click=set_open,
                    args=(session, rooms, not is_open),
                )
            on_floor = [entity for each in floor for entity in work.score.occupants[each.id]]
            pin_button(session, work, on_floor, "everyone on this floor")


def _usage(work: Work, room: Room, day: str | None) -> None:
    problem, occupants = work.problem, work.score.occupants[room.id]
    load = load_of(problem, room, occupants, day)
    state = ":gray-badge[closed]" if not room.available else ":red-badge[over-full]" if load.is_over else ""
    if room.available or occupants:
        st.markdown(f"{state} **{f'{day}: ' if day else ''}{describe(problem, load)}**")
    else:
        st.markdown(f"{state} Nobody can be put here.")
    if occupants and problem.has_days:
        present = zip(problem.days, daily(problem, Measure.PEOPLE, occupants), strict=True)
        st.markdown(" · ".join(f"{each} **{people:,g}**" for each, people in present))


def _occupant(work: Work, party: Party, room: Room) -> None:
    unit, entity = work.problem.unit, party.first
    size = "" if unit is Unit.DESKS and (party.is_split or party.size == 1) else unit.show(party.size)
    days = " ".join(entity.days) or ("every day" if work.problem.has_days else "")
    team = entity.group if entity.group != party.name else ""
    icon = "keep" if entity.id in work.settings.pins else "group" if party.people > 1 else "person"
    st.button(
        md(" · ".join(filter(None, (party_called(work.problem, party), size, days or team)))),
        key=f"occupant-{party.row}",
        icon=f":material/{icon}:",
        type="tertiary",
        on_click=focus.on_entity,
        args=(party.row, room.id),
    )
