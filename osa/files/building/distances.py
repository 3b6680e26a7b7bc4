"""The planner's own table of distances between rooms, floors and buildings."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from osa.files.building.names import Ledger
from osa.files.building.records import Findings, Record
from osa.files.building.rooms import Estate
from osa.files.faults import Unreadable
from osa.files.values import fold
from osa.model import Distance, Room
from osa.rules.catalogue import Rooms
from osa.rules.register import UnknownName

_FOOT = 0.3048
_IN_FEET = re.compile(r"(?<![a-z])(ft|feet|foot)\b")


def metres(record: Record, column: str) -> float | None:
    """A length, which is in feet only where its cell or its header says so."""
    if (number := record.number(column)) is None:
        return None
    cell = record.peek(column)
    return number * metres_in(cell if cell[-1].isalpha() else record.table.header_of(column))


def metres_in(said: str) -> float:
    """The unit of length that a cell or a header names."""
    return _FOOT if _IN_FEET.search(fold(said)) else 1.0


def read_distances(
    records: Sequence[Record], estate: Estate, planned: Sequence[Room], ledger: Ledger, findings: Findings
) -> Iterator[Distance]:
    """Rows about places that are listed, but not planned with, are passed over."""
    if not records or not estate.records:
        return
    rooms, listed = Rooms(planned), Rooms(estate.others(estate.records) + estate.chosen_rooms)

    @cache
    def place(said: str) -> str:
        return estate.find(said) if said in estate.directory else _floor_or_building(said, listed, estate)

    def end(record: Record, column: str) -> str | None:
        if not (said := record.text(column)):
            record.fault(column, f"The distance has no '{column}': a room, a floor or a building.")
            return None
        try:
            name = place(said)
        except Unreadable as error:
            if not ledger.note_if_gone(said):
                record.fault(column, str(error))
            return None
        ledger.matched.add(said)
        return name if is_planned(name) else None

    @cache
    def is_planned(name: str) -> bool:
        return name in rooms.by_id or (name not in listed.by_id and _matches(rooms, name))

    given: dict[frozenset[str], float] = {}
    disagreeing = []
    for record in records:
        origin, destination, distance = end(record, "from"), end(record, "to"), metres(record, "distance")
        if not record.has("distance"):
            record.fault("distance", "The row has no distance.")
        if origin is None or destination is None or distance is None:
            continue
        pair = frozenset((origin, destination))
        if given.get(pair, distance) != distance:
            disagreeing.append(record)
        if pair not in given or distance < given[pair]:
            given[pair] = distance
            yield Distance(origin, destination, distance)
    findings.note_rows(disagreeing, "An earlier row gives these two another distance. The shorter is taken.")


def _floor_or_building(said: str, rooms: Rooms, estate: Estate) -> str:
    """'floor: North/2' or 'building: North', from that or from 'North/2', 'Floor 2' and 'North'."""
    column, colon, value = (part.strip() for part in said.partition(":"))
    if colon and fold(column) in ("floor", "building"):
        try:
            rooms.named(name := f"{fold(column)}: {value}")
        except UnknownName as unknown:
            raise Unreadable(f"The distance names {unknown.what}.") from None
        return name
    if colon and fold(column) == "room":
        return estate.find(value)
    candidates = (
        f"{extent}: {value}"
        for extent in ("building", "floor")
        for value in (said, re.sub(rf"(?i)^{extent}\s+", "", said))
    )
    if found := next((name for name in candidates if "*" not in name and _matches(rooms, name)), None):
        return found
    raise Unreadable(f"There is no room, floor or building '{said}'.{estate.directory.suggestion(said)}")


def _matches(rooms: Rooms, name: str) -> bool:
    try:
        return bool(rooms.named(name))
    except UnknownName:
        return False
