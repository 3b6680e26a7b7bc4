"""Stored tables as they would be read today, and how that differs, for a planner who is offered it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from osa.files.building.inputs import TYPED_HERE
from osa.files.building.reading import Reading
from osa.files.guessing.sieve import sifted
from osa.files.guessing.understanding import understood
from osa.files.questions import questions
from osa.files.table import Layout, Table
from osa.wording.words import counted, listing

_FIELDS = {
    "size": "size", "group": "group", "head": "head", "role": "role", "current_room": "current room",
    "days": "days", "choices": "choices",
}  # fmt: skip
_ROOM_FIELDS = ("floor", "building", "type", "seats", "cost")


def guessed_afresh(tables: Sequence[Table]) -> tuple[Table, ...]:
    """A table keeps its role, and one without may take a role that no other has."""
    typed = [table for table in tables if table.file == TYPED_HERE]
    guesses = understood([table.laid_out(Layout()) for table in tables if table.file != TYPED_HERE], typed)
    roles = {table.layout.role for table in tables}

    def better(table: Table) -> Table:
        old = table.layout
        alike = [
            guess
            for guess in guesses
            if (guess.source, len(guess.rows), guess.width) == (table.source, len(table.rows), table.width)
            if (guess.layout.role is old.role if old.role else guess.layout.role not in roles)
        ]
        if len(alike) != 1 or alike[0].layout.questions or questions(alike[0]):
            return table
        # The planner's word on a table's scale and place stands.
        kept = replace(
            alike[0].layout, unit=old.unit, decimal=old.decimal, floor=old.floor, building=old.building
        )
        return sifted(alike[0].laid_out(kept)) if old.role else alike[0]

    return tuple(map(better, tables))


def differences(old: Reading, new: Reading) -> Iterator[str]:
    if old.faults and not new.faults:
        yield "The data would be ready to plan."
    if new.faults and not old.faults:
        yield f"There would be {counted(len(new.faults), 'problem')} to mend, such as: {new.faults[0]}"
    if (more := len(new.listed) - len(old.listed)) > 0:
        yield f"There would be {counted(more, 'more rule')}."
    if new.problem and new.problem.distances and not (old.problem and old.problem.distances):
        yield "The table of distances would be used."
    if old.unit is not new.unit:
        yield f"The plan would be in {new.unit}."
    if closed := new.no_workplace:
        uses = listing(list(dict.fromkeys(closed.values())), "or")
        yield f"Nobody would be seated in {counted(len(closed), 'room')} of type {uses}."
    before, after = ({entity.id: entity for entity in side.entities} for side in (old, new))
    for how, these, those in (("left out", before, after), ("added", after, before)):
        if names := [entity.label for id, entity in these.items() if id not in those]:
            yield f"These would be {how}: {listing(names)}."
    if old.unit is new.unit:
        for field, column in _FIELDS.items():
            count = sum(
                getattr(e, field) != getattr(after[id], field) for id, e in before.items() if id in after
            )
            if count:
                yield f"The {column} of {counted(count, 'entity', 'entities')} would be read differently."
    rooms = {room.id: room for room in new.rooms}
    if rooms.keys() != {room.id for room in old.rooms}:
        yield f"There would be {counted(len(rooms), 'room')}, not all under the same numbers."
    for field in _ROOM_FIELDS:
        count = sum(getattr(r, field) != getattr(rooms[r.id], field) for r in old.rooms if r.id in rooms)
        if count:
            yield f"The {field} of {counted(count, 'room')} would be read differently."
