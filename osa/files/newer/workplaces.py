"""A newer list of people never changes which sorts of room are workplaces."""

from dataclasses import replace

from osa.files.dataset import Dataset
from osa.files.guessing.workplaces import RoomSort, room_sorts
from osa.files.values import fold


def with_workplaces_kept(new: Dataset, old: Dataset) -> tuple[Dataset, list[str]]:
    """Where the same rooms would now be judged otherwise, the old verdict becomes a tick."""
    if not old.reading.entities:
        return new, []
    before = {_rooms(each): each.is_workplace for each in room_sorts(old.reading, old.ticks)}
    flipped = [
        each
        for each in room_sorts(new.reading, new.ticks)
        if before.get(_rooms(each), each.is_workplace) != each.is_workplace
    ]
    if not flipped:
        return new, []
    ticks = {fold(each.label): not each.is_workplace for each in flipped}
    said = [
        f"'{each.label}' stays {'unticked' if each.is_workplace else 'ticked'} as a place to work, "
        f"though the new data suggests otherwise: {each.why}."
        for each in flipped
    ]
    return replace(new, ticks={**new.ticks, **ticks}), said


def _rooms(sort: RoomSort) -> tuple[str, frozenset[tuple[str, float]]]:
    return sort.label, frozenset((room.id, room.seats) for room in sort.rooms)
