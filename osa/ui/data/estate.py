"""Which rooms to plan with, and which of them are next to each other."""

from collections import Counter

import streamlit as st

from osa.files.guessing.phrases import is_not_for_people
from osa.model.adjacency import Adjacency
from osa.model.order import natural
from osa.session import Session
from osa.ui.widgets import mirror, on_click, table
from osa.wording.words import counted

_FILTERS = {"building": "Buildings", "floor": "Floors", "type": "Room types", "name": "Room names"}
_SOURCES = {
    Adjacency.DRAWING: "From the drawing: a shared wall, or facing across a corridor",
    Adjacency.POSITIONS: "From x and y: rooms side by side, or facing across a corridor",
    Adjacency.NUMBERS: "From consecutive room numbers on a floor",
    Adjacency.NONE: "No two rooms are adjacent",
}


def rooms_to_plan_with(session: Session) -> None:
    dataset = session.dataset
    choices = dict(dataset.reading.choices)
    # A drawing tool says 'Corridor' in the name, and has no type.
    use = "type" if any(choices["type"]) else "name"
    offered = {
        column: counts
        for column, counts in choices.items()
        if column in dataset.only or (1 < len(counts) <= 2000 and column in ("building", "floor", use))
    }
    if not offered:
        st.caption("To plan with only some of the rooms, give them a building, floor or type column.")
        return
    listed, chosen = choices["floor"].total(), len(dataset.reading.rooms)
    st.write(f"Planning with **{chosen:,} of {counted(listed, 'room')}**. An empty list allows all.")
    for cell, (column, counts) in zip(st.columns(len(offered)), offered.items(), strict=True):
        with cell:
            _filter(session, column, counts)
    unfit = [name for name in dataset.only.get(use, choices[use]) if is_not_for_people(name)]
    # Today's reading closes such rooms by itself.
    if unfit and use in offered and dataset.is_outdated:
        rest = [name for name in dataset.only.get(use, choices[use]) if name not in unfit]
        st.button(
            "Leave out corridors, toilets, stores and the like",
            on_click=on_click(session.data.plan_with, use, rest),
        )


def adjacency(session: Session) -> None:
    dataset = session.dataset
    rooms, derived = dataset.reading.rooms, dataset.reading.adjacency
    pairs = sum(len(room.adjacent) for room in rooms)
    if pairs and not derived:
        st.caption("These come from the rooms' adjacent column. Either room of a pair may list the other.")
    else:
        has_positions = any(room.x is not None and room.y is not None for room in rooms)
        possible = {Adjacency.DRAWING: bool(dataset.drawings), Adjacency.POSITIONS: has_positions}
        st.radio(
            "The rooms list no adjacent rooms. How should they be found?",
            [source for source in _SOURCES if source is derived or possible.get(source, True)],
            index=None,
            format_func=_SOURCES.__getitem__,
            **mirror(
                "adjacency",
                derived,
                session.data.find_adjacency,
            ),
        )
        if derived and derived is not Adjacency.NONE:
            alone = sum(not room.adjacent for room in rooms)
            rest = f", and leaves {counted(alone, 'room')} with no neighbour" if alone else ""
            st.write(f"This gives **{counted(pairs // 2, 'pair')}** of adjacent rooms{rest}.")
    if pairs:
        table({"Room": r.id, "Floor": r.storey.label, "Next to": ", ".join(r.adjacent)} for r in rooms)
    if pairs and derived and dataset.reading.room_rows:  # Rooms that only desks tell of have no table.
        st.button(
            "Copy into the rooms table, to correct by hand",
            on_click=on_click(session.data.copy_adjacency),
        )


def _filter(session: Session, column: str, counts: Counter[str]) -> None:
    chosen = list(session.dataset.only.get(column, ()))
    st.multiselect(
        _FILTERS[column],
        sorted({*counts, *chosen}, key=natural),
        format_func=lambda value: f"{value or 'Blank'} ({counts[value]:,})",
        placeholder="All",
        **mirror(f"only-{column}", chosen, lambda new: session.data.plan_with(column, new)),
    )
