"""Taking rooms, floors and buildings out of use."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import streamlit as st

from osa.charts import floors_in_order
from osa.charts.order import floor_title
from osa.model import Room
from osa.session import Session
from osa.session.work import Work
from osa.ui.text import md
from osa.ui.widgets import mirror, paged, room_name
from osa.wording.words import counted


def rooms_in_use(session: Session, work: Work) -> None:
    problem, unit = work.problem, work.problem.unit
    supply = work.assessment.supply
    when = " on the busiest day" if problem.has_days else ""
    st.caption("Switch a floor off and solve: whoever is there has to move. Spare space tries each for you.")
    has, needs = unit.show(supply.offered), unit.show(supply.needed)
    st.markdown(f"Rooms in use have {has} and everyone needs {needs}{when}: **{work.assessment.balance}**.")

    floors = floors_in_order(problem)
    buildings = list(dict.fromkeys(floor.building for floor in floors))
    inside: defaultdict[str, float] = defaultdict(float)
    for entity, room in (problem.today or work.plan).items():
        inside[room] += problem.entity[entity].people
    rows = st.container(key="floors", gap="xsmall")
    for building in paged(buildings, "buildings-page", size=3):
        own = [floor for floor in floors if floor.building == building]
        with rows:
            if len(buildings) > 1:
                rooms = [room for floor in own for room in problem.floors[floor]]
                _switch(session, work, f"**{md(building or 'No building')}**", rooms, inside)
            if len(own) > 1 or len(buildings) == 1:
                for floor in own:
                    _switch(session, work, md(floor_title(floor, 60)), problem.floors[floor], inside)

    closed = [room.id for room in problem.rooms if not room.available]

    st.multiselect(
        "Closed rooms",
        list(problem.room),
        format_func=lambda id: room_name(problem, id),
        placeholder="Choose rooms to close",
        select_all=False,
        **mirror("closed-rooms", closed, session.seating.choose_closed),
    )


def set_open(session: Session, rooms: Sequence[Room], opened: bool) -> None:
    (session.seating.reopen if opened else session.seating.close)([room.id for room in rooms])


def _switch(
    session: Session, work: Work, label: str, rooms: Sequence[Room], inside: Mapping[str, float]
) -> None:
    opened = [room for room in rooms if room.available]
    count = counted(len(rooms), "room")
    facts = [count if len(opened) == len(rooms) else f"{len(opened):,} of {count} open"]
    facts.append(work.problem.unit.show(sum(room.area for room in opened or rooms)))
    if people := round(sum(inside[room.id] for room in rooms)):
        when = "today" if work.problem.today else "in the plan"
        facts.append(f"{counted(people, 'person', 'people')} {when}")
    switch, about = st.columns((2, 3), vertical_alignment="center")
    key = f"open-{len(rooms)}-{rooms[0].id}"
    switch.toggle(label, **mirror(key, bool(opened), lambda new: set_open(session, rooms, new)))
    about.caption(" · ".join(facts))
