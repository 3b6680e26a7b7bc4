"""What the cells of a rule name: ids, people and rooms by their names, and sets of them."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, Generic

from osa.files.building.directory import Directory
from osa.files.building.records import Record
from osa.files.building.rooms import Estate, room_list
from osa.files.faults import Unreadable
from osa.files.table import Role
from osa.files.values import fold, is_placeholder
from osa.files.vocabulary import COLUMNS
from osa.model import Entity, Room
from osa.rules import selectors
from osa.rules.catalogue import Entities, Rooms
from osa.rules.members import check_is_no_desk
from osa.rules.register import Item, Register, UnknownName
from osa.rules.selectors import EVERYONE, at_desk
from osa.wording.words import listing

_BETWEEN_NAMES = re.compile(r"[;\n|]")


@dataclass
class Ledger:
    """Which names matched and which did not, so that a newer list can tell a leaver from a slip."""

    gone: Collection[str]
    left_out: Directory
    """The people who are in the list, but as leavers."""
    matched: set[str] = field(default_factory=set)
    sets: set[str] = field(default_factory=set)
    """Those of `matched` that are no one's id or name."""
    missed: set[str] = field(default_factory=set)
    """The names of either that are still asked for."""
    set_aside: list[str] = field(default_factory=list)

    def remembers(self, name: str) -> bool:
        return name in self.gone or name in self.left_out

    def note_if_gone(self, name: str) -> bool:
        """Whether a name that matches nothing is a leaver's, and so no fault. If so, it joins `missed`."""
        if is_known := self.remembers(name):
            self.missed.add(name)
        return is_known


class Absent(Exception):
    """A name that is right, but has nobody or no room behind it at present. It says why."""


class Names(ABC, Generic[Item]):
    """An id or a name always wins over a set."""

    role: ClassVar[Role]

    def __init__(self, directory: Directory, ledger: Ledger) -> None:
        self.directory, self.ledger = directory, ledger
        self._sets: dict[str, str | UnknownName] = {}

    @property
    @abstractmethod
    def register(self) -> Register[Item]: ...

    @abstractmethod
    def _id(self, name: str) -> str: ...

    @abstractmethod
    def _hint(self, name: str) -> str:
        """A set that an unknown name may have been meant for."""

    def in_cell(self, record: Record, column: str) -> list[str]:
        """The names in a cell, as they are written."""
        listed = self._ids_in(record, column)
        if all(name in self.directory for name in listed):
            return listed
        return self._split(record.text(column))

    def find(self, name: str, is_subject: bool = False) -> str:
        """An id, or a set as the domain spells it. Raises `Unreadable` or `Absent`."""
        if self.is_each(name) and not is_subject:
            raise Unreadable(f"'{name}' can only be the subject of a rule. Here, name one of them.")
        try:
            found = self._find(name)
        except Unreadable:
            if self.ledger.note_if_gone(name):
                is_set = self._looks_like_set(name)
                raise Absent(
                    f"'{name}' {'matches nothing now' if is_set else 'is no longer listed'}"
                ) from None
            raise
        self.ledger.matched.add(name)
        if name not in self.directory:
            self.ledger.sets.add(name)
        return found

    def all_in(self, record: Record, column: str) -> tuple[str, ...]:
        """What a cell names, with a fault for each name that is wrong."""
        found = []
        for name in self.in_cell(record, column):
            try:
                found.append(self.find(name))
            except Absent as absent:
                self.set_aside(record, absent)
            except Unreadable as error:
                record.fault(column, str(error))
        return tuple(dict.fromkeys(found))

    def set_aside(self, record: Record, why: Absent) -> None:
        place = f"{record.table.source}, row {record.row + 1}"
        self.ledger.set_aside.append(f"{place}: {why}, so this is set aside.")

    def is_set(self, found: str) -> bool:
        return found not in self.directory or found not in self.register.by_id

    def is_each(self, name: str) -> bool:
        return name not in self.directory and selectors.each_column(name) is not None

    def _ids_in(self, record: Record, column: str) -> list[str]:
        return self.directory.split(record.text(column))

    def _find(self, name: str) -> str:
        if name in self.directory:
            return self._id(name)
        if not self._looks_like_set(name):
            hint = self.directory.suggestion(name) or self._hint(name)
            raise Unreadable(f"There is no {self.directory.noun} '{name}'.{hint}")
        if isinstance(found := self._set(name), UnknownName):
            raise Unreadable(str(found))
        self._check_exceptions(name)
        return found

    def _check_exceptions(self, name: str) -> None:
        """The domain lets an exception match nothing, so a slip in one would pass unseen."""
        for exception in self._sides(name)[1]:
            with suppress(Absent):
                self.find(exception)

    def _looks_like_set(self, name: str) -> bool:
        return ":" in name or self.is_each(name) or selectors.says_except(name)

    def _set(self, name: str) -> str | UnknownName:
        if name not in self._sets:
            try:
                self.register.each(spelt := self._spelt(name))
                self._sets[name] = spelt
            except UnknownName as unknown:
                self._sets[name] = unknown
        return self._sets[name]

    def _spelt(self, name: str) -> str:
        """With ids in place of names, and our name for a column that the planner calls something else."""
        if name in self.directory:
            found = self.directory.matches(name)
            return found[0] if len(found) == 1 else name
        kept, left_out = self._sides(name)
        if left_out:
            return selectors.spelt([self._spelt(one) for one in kept], [self._spelt(one) for one in left_out])
        if self.is_each(name):
            return f"each {self._column(selectors.each_column(name) or '')}"
        column, colon, value = (part.strip() for part in name.partition(":"))
        if not colon or not (header := self._column(column)):
            return name
        if fold(header) in ("head", self.directory.noun) and value in self.directory:
            value = self._spelt(value)
        return name if f"{column}: {value}" == name and header == column else f"{header}: {value}"

    def _column(self, said: str) -> str:
        """'team' and 'department' both mean the group, unless a column has that header."""
        if self.register.header(said):
            return said
        ours = (c for c in COLUMNS[self.role].values() if c.name in self.register.own_columns)
        return next(
            (column.name for column in ours if column.is_telling(said) and column.name != "entity"), said
        )

    def _is_known(self, name: str) -> bool:
        if name in self.directory or self.ledger.remembers(name):
            return True
        return self._looks_like_set(name) and isinstance(self._set(name), str)

    def _is_one_name(self, name: str) -> bool:
        """As against a list, or a set with exceptions."""
        was_name = self.ledger.remembers(name) and not selectors.says_except(name)
        if name in self.directory or was_name or self.register.is_name(name):
            return True
        column, colon, value = name.partition(":")
        return bool(colon) and self.register.is_name(f"{self._column(column.strip())}:{value}")

    def _sides(self, name: str) -> tuple[list[str], list[str]]:
        """The names before `except` and those after it, or nothing where it has no exceptions."""
        kept, left_out = selectors.split_exceptions(name, self._is_one_name)
        if not left_out:
            return [], []
        return self._split(kept), [one for listed in left_out for one in self._split(listed)]

    def _split(self, said: str) -> list[str]:
        """A name may itself hold a comma or a space, so the whole is tried first."""
        if said in self.directory or self.ledger.remembers(said) or self._sides(said)[1]:
            return [said]
        if (pieces := selectors.split_list(said, self._is_one_name, _BETWEEN_NAMES)) != [said]:
            return [name for piece in pieces for name in self._split(piece)]
        if self._is_known(said):
            return [said]
        for separator in (r"\s*,\s*", r"\s*,\s*|\s+(?:or|and|&|/)\s+", r"\s+", "/"):
            pieces = _under_one_column(re.split(separator, said))
            if len(pieces) > 1 and all(map(self._is_known, pieces)):
                return pieces
        if "," in said and ":" not in said:
            return [name for piece in said.split(",") for name in self._split(piece.strip())]
        return [] if is_placeholder(said) else [said]


class EntityNames(Names[Entity]):
    role = Role.ENTITIES

    def __init__(self, directory: Directory, entities: Sequence[Entity], ledger: Ledger) -> None:
        super().__init__(directory, ledger)
        self._entities = entities

    @cached_property
    def register(self) -> Entities:
        return Entities(self._entities)

    def _id(self, name: str) -> str:
        return self.directory.one(name)

    def _looks_like_set(self, name: str) -> bool:
        return super()._looks_like_set(name) or fold(name) in self._bare or self.register.is_name(name)

    def _hint(self, name: str) -> str:
        return self._bare_directory.suggestion(name)

    @cached_property
    def _bare(self) -> dict[str, str]:
        names = (*self.register.values("group"), *self.register.values("role"), EVERYONE)
        return {fold(name): name for name in names}

    @cached_property
    def _bare_directory(self) -> Directory:
        return Directory("set", (*self._bare.values(), "each group", "each role"))


class RoomNames(Names[Room]):
    role = Role.ROOMS

    def __init__(self, estate: Estate, rooms: Sequence[Room], ledger: Ledger) -> None:
        super().__init__(estate.directory, ledger)
        self._estate, self._rooms = estate, rooms

    @cached_property
    def register(self) -> Rooms:
        return Rooms(self._rooms, self._estate.desks_in(self._rooms))

    def find(self, name: str, is_subject: bool = False) -> str:
        found = super().find(name, is_subject)
        if is_subject and self._estate.seating.seats:
            try:
                check_is_no_desk(self.register, found)
            except UnknownName as unknown:
                raise Unreadable(str(unknown)) from None
        return found

    def _desk_said(self, name: str) -> str | None:
        """The number in `3.N.014` or `desk: 3.N.014`. A room of that name wins."""
        desks = self._estate.seating
        if not desks.seats or name in self.directory:
            return None
        column, colon, value = name.partition(":")
        if name in desks.directory:
            return name
        is_one = colon and fold(column) == "desk" and not re.search(r"[;,|\n]| except ", value)
        return value.strip() if is_one else None

    def _desk(self, said: str) -> str:
        desk = self._estate.seating.directory.one(said)
        if desk not in self.register.desk:
            raise Absent(f"desk '{desk}' is in none of the rooms that you plan with")
        return at_desk(desk)

    def _spelt(self, name: str) -> str:
        found = self._estate.seating.directory.matches(said) if (said := self._desk_said(name)) else []
        return at_desk(found[0]) if len(found) == 1 else super()._spelt(name)

    def _ids_in(self, record: Record, column: str) -> list[str]:
        return room_list(self.directory, record, column)

    def _id(self, name: str) -> str:
        return self._estate.refer(name)

    def _is_known(self, name: str) -> bool:
        is_desk = (self._desk_said(name) or "") in self._estate.seating.directory
        return is_desk or super()._is_known(name) or self._is_filtered_out(name)

    def _find(self, name: str) -> str:
        if said := self._desk_said(name):
            return self._desk(said)
        try:
            return super()._find(name)
        except Unreadable:
            if self._is_filtered_out(name):
                raise Absent(f"'{name}' matches none of the rooms that you plan with") from None
            raise

    def _is_filtered_out(self, name: str) -> bool:
        if not self._looks_like_set(name) or len(self._rooms) == len(self._estate.records):
            return False
        try:
            return bool(self._all_listed.each(self._spelt(name)))
        except UnknownName:
            return False

    @cached_property
    def _all_listed(self) -> Rooms:
        return Rooms([*self._rooms, *self._estate.others(self._estate.records)])

    def _hint(self, name: str) -> str:
        sets = [
            f"'{header}: {value}'"
            for header in ("type", "floor", "building", "features")
            for value in self.register.values(header)
            if fold(name) in (fold(value), fold(f"{value}s"), fold(f"{header} {value}"))
        ]
        return (
            f" Did you mean {listing(sets, 'or')}?"
            if sets
            else self._estate.seating.directory.suggestion(name)
        )


def _under_one_column(pieces: list[str]) -> list[str]:
    """'floor: 1, 2' is two floors."""
    column, colon, _ = pieces[0].partition(":")
    return [piece if ":" in piece or not colon else f"{column}: {piece}" for piece in pieces]
