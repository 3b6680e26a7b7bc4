"""How two readings of the same tables differ, for a planner who is offered the newer."""

from collections.abc import Iterator

from osa.domain.wording import counted, listing
from osa.files.building.reading import Reading

_FIELDS = {
    "size": "size", "group": "group", "head": "head", "role": "role", "current_room": "current room",
    "days": "days", "choices": "choices",
}  # fmt: skip
_ROOM_FIELDS = ("floor", "building", "type", "seats", "cost")


def differences(old: Reading, new: Reading) -> Iterator[str]:
    if old.faults and not new.faults:
        yield "The data would be ready to plan."
    if new.faults and not old.faults:
        yield f"There would be {counted(len(new.faults), 'problem')} to mend, such as: {new.faults[0]}"
    if old.unit is not new.unit:
        yield f"The plan would be in {new.unit}."
    if closed := new.no_workplace:
        uses = listing(list(dict.fromkeys(closed.values())), "or")
        yield f"Nobody would be seated in {counted(len(closed), 'room')} of type {uses}."
    before, after = ({entity.id: entity for entity in side.entities} for side in (old, new))
    for how, these, those in (("left out", before, after), ("added", after, before)):
        if names := [entity.label for id, entity in these.items() if id not in those]:
            yield f"These would be {how}: {listing(names)}."
    for field, column in _FIELDS.items() if old.unit is new.unit else ():
        count = sum(getattr(e, field) != getattr(after[id], field) for id, e in before.items() if id in after)
        if count:
            yield f"The {column} of {counted(count, 'entity', 'entities')} would be read differently."
    rooms = {room.id: room for room in new.rooms}
    if rooms.keys() != {room.id for room in old.rooms}:
        yield f"There would be {counted(len(rooms), 'room')}, not all under the same numbers."
    for field in _ROOM_FIELDS:
        count = sum(getattr(r, field) != getattr(rooms[r.id], field) for r in old.rooms if r.id in rooms)
        if count:
            yield f"The {field} of {counted(count, 'room')} would be read differently."
