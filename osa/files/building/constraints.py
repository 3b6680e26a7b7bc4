"""Records to constraints."""

from collections.abc import Iterator

from osa.domain.kinds import KINDS, Kind, Refers
from osa.domain.model import Constraint, Mode
from osa.files.building.directory import Directory
from osa.files.building.entities import Staff
from osa.files.building.records import Record
from osa.files.building.rooms import Estate, room_list
from osa.files.faults import Unreadable
from osa.files.guessing.vocabulary import kind_named, mode_named, yes_or_no
from osa.files.values import Cell, text

_NOUNS = {
    Refers.ENTITY: "an entity",
    Refers.ROOM: "a room",
    Refers.ROOMS: "a room",
    Refers.FEATURES: "a need",
}


def read_constraints(record: Record, estate: Estate, staff: Staff) -> Iterator[Constraint]:
    """A row that lists several subjects, or several entities as its target, stands for each pair."""
    kind, mode, weight = record.read("kind", _kind), _mode(record), record.number("weight")
    if "kind" not in record.cells:
        record.fault("kind", "The constraint has no kind.")
    if kind is None:
        return
    subject, target = "subject", "target"
    if "target room" in record.cells and Refers.ROOMS is kind.target:
        target = "target room"
    if (
        kind.subject is Refers.ROOM
        and not record.has("subject")
        and record.peek("subject") not in estate.directory
    ):
        # Under headers such as Who and Where, a room's own constraint has the room under Where.
        subject, target = next((c for c in ("target room", "target") if c in record.cells), subject), ""
    subjects = _named(record, subject, kind, kind.subject, estate, staff)
    targets = _named(record, target, kind, kind.target, estate, staff)
    for id in subjects:
        if kind.target is Refers.ENTITY:
            yield from (Constraint(kind.name, id, (other,), mode, weight) for other in targets)
        elif targets or kind.target is Refers.NOTHING:
            yield Constraint(kind.name, id, tuple(targets), mode, weight)


def _kind(cell: Cell) -> Kind:
    name = kind_named(text(cell))
    if name is None:
        hint = Directory("kind", KINDS).suggestion(text(cell)) or f" The kinds are {', '.join(KINDS)}."
        raise Unreadable(f"'{text(cell)}' is not a kind of constraint.{hint}")
    return KINDS[name]


def _mode(record: Record) -> Mode:
    def mode(cell: Cell) -> Mode:
        if (found := mode_named(text(cell), record.table.header_of("mode"))) is None:
            raise Unreadable(f"'{text(cell)}' is not a mode. Write hard, soft or off.")
        return found

    def active(cell: Cell) -> bool:
        if (found := yes_or_no(text(cell))) is None:
            raise Unreadable(f"'{text(cell)}' is neither yes nor no.")
        return found

    if record.read("active", active) is False:
        return Mode.OFF
    if record.has("mode"):
        return record.read("mode", mode) or Mode.SOFT
    # 'Must be next to' says its own mode.
    return Mode.HARD if record.peek("kind").casefold().startswith("must ") else Mode.SOFT


def _named(
    record: Record, column: str, kind: Kind, refers: Refers, estate: Estate, staff: Staff
) -> list[str]:
    """The ids in a cell, without those that are reported as unknown."""
    if refers is Refers.NOTHING:
        if record.has(column) and record.peek(column) != "-1":
            hint = " To keep two apart, use not_same_room." * (kind.name == "not_sharing")
            record.fault(column, f"{kind.label} takes no target, but '{record.peek(column)}' is given.{hint}")
        return []
    if refers is Refers.FEATURES:
        names = list(record.labels(column))
    elif refers is Refers.ENTITY:
        names = staff.directory.split(record.text(column))
    else:
        names = room_list(estate.directory, record, column)
    if not names and not record.has(column):
        absent = "" if column in record.table.layout.columns else f" The table has no '{column}' column."
        record.fault(column, f"{kind.label} needs {_NOUNS[refers]} as its {column}.{absent}")
    if refers is Refers.FEATURES:
        return names
    find, other = (staff.directory.one, estate) if refers is Refers.ENTITY else (estate.refer, staff)
    ids = []
    for name in names:
        try:
            ids.append(find(name))
        except Unreadable as error:
            mixed_up = f"{kind.label} needs {_NOUNS[refers]} as its {column}, and '{name}' is not one."
            is_other = name in other.directory and not any(map(str.isdigit, name[:1]))
            record.fault(column, mixed_up if is_other else str(error))
    return list(dict.fromkeys(ids))
