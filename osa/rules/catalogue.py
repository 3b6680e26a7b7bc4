"""Finding rooms and entities by what a rule calls them: `P12`, `group: Sales`, `floor: North/2`."""

import contextlib
import difflib
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

from osa.model import Entity, Room

EVERYONE = "everyone"

Item = TypeVar("Item", Room, Entity)


class UnknownName(ValueError):
    """A name that matches nothing, or several things."""

    def __init__(self, what: str, nearest: str | None = None) -> None:
        self.what = what + (f" (the nearest is {nearest!r})" if nearest else "")
        """Follows 'The rule names'."""
        self.nearest = nearest
        super().__init__(f"The rule names {self.what}.")


class Register(Generic[Item]):
    """The rooms or the entities. Names of sets match whatever their case and spacing; an id always wins."""

    noun: ClassVar[str]
    own_columns: ClassVar[Mapping[str, str]]
    """Our name for each column, and the field that holds it."""

    def __init__(self, items: Sequence[Item]) -> None:
        self.by_id: Mapping[str, Item] = {item.id: item for item in items}
        self._named: dict[tuple[str, ...], frozenset[str]] = {}
        self._values: dict[str, dict[str, list[str]]] = {}

    def named(self, *names: str) -> frozenset[str]:
        """The ids of all that the names match. Equal names give the very same set, so it is held once."""
        if names not in self._named:
            several = len(names) != 1
            found = (id for name in names for id in self.named(name)) if several else self._find(names[0])
            self._named[names] = frozenset(found)
        return self._named[names]

    def each(self, name: str) -> list[str]:
        """The names that `each group` stands for. Any other name stands for itself."""
        word, _, column = name.strip().partition(" ")
        if word.casefold() == "each" and " except " in column and name not in self.by_id:
            every, _, left_out = name.partition(" except ")
            excepted = self._excepted(left_out)
            if left := [one for one in self.each(every) if not self.named(one) <= excepted]:
                return left
            raise UnknownName(f"{name!r}, which leaves no {self.noun}")
        if name in self.by_id or word.casefold() != "each" or not (header := self.header(column)):
            self.named(name)
            return [name]
        if header == self.noun:
            return list(self.by_id)
        if not (values := self.values(header)):
            raise UnknownName(f"{name!r}, but no {self.noun} has a {header}")
        return [f"{header}: {value}" for value in values]

    def in_order(self, ids: Iterable[str]) -> list[str]:
        return sorted(ids, key=self._place.__getitem__)

    @cached_property
    def headers(self) -> list[str]:
        """The columns that a rule can name: ours, then the planner's others."""
        spelt = dict.fromkeys(header for item in self.by_id.values() for header in item.columns)
        theirs: dict[str, str] = {_plain(header): header for header in spelt}
        return [*self.own_columns, *(h for plain, h in theirs.items() if plain not in self.own_columns)]

    def header(self, column: str) -> str | None:
        return next((header for header in self.headers if _plain(header) == _plain(column)), None)

    def values(self, header: str) -> Mapping[str, list[str]]:
        """Each value in a column, as first spelt, with the ids that have it. Blanks are left out."""
        if header not in self._values:
            spelt: dict[str, str] = {}
            found: dict[str, list[str]] = {}
            for item in self.by_id.values():
                for cell in self._cells(item, header):
                    if plain := _plain(cell):
                        found.setdefault(spelt.setdefault(plain, cell.strip()), []).append(item.id)
            self._values[header] = found
        return self._values[header]

    def _cells(self, item: Item, header: str) -> Sequence[str]:
        if header in self.own_columns:
            value = getattr(item, self.own_columns[header])
            if isinstance(value, tuple):
                return value
            if value or header not in map(_plain, item.columns):
                return [value if isinstance(value, str) else f"{value:g}"]
        return [cell for column, cell in item.columns.items() if _plain(column) == _plain(header)]

    def _find(self, name: str) -> Iterable[str]:
        if name in self.by_id:
            return [name]
        if found := self._bare(name):
            return found
        asked = [
            (h, name[colon.end() :])
            for colon in re.finditer(":", name)
            if (h := self.header(name[: colon.start()]))
        ]
        for header, value in asked:
            if found := self._matching(header, value):
                return found
        kept, exception, left_out = name.partition(" except ")
        if exception:
            if left := self.named(kept.strip()) - self._excepted(left_out):
                return left
            raise UnknownName(f"{name!r}, which leaves no {self.noun}")
        if len(listed := [part.strip() for part in name.split(";") if part.strip()]) > 1:
            return self.named(*listed)
        if asked:
            header, value = asked[0]
            nearest = _nearest(value, self.values(header))
            raise UnknownName(f"{name!r}, which matches no {self.noun}", nearest and f"{header}: {nearest}")
        raise UnknownName(f"the unknown {self.noun} {name!r}", self._nearest(name))

    def _excepted(self, names: str) -> frozenset[str]:
        """An exception that matches nothing takes nothing away, so that it outlasts a newer list."""
        found: frozenset[str] = frozenset()
        for name in (names, *re.split(";| except ", names)):
            with contextlib.suppress(UnknownName):
                found |= self.named(name.strip())
        return found

    def _matching(self, header: str, value: str) -> list[str]:
        """A value that is spelt with a star is itself before it is a pattern."""
        index = self._index(header)
        if "*" not in value or _plain(value) in index:
            return index.get(_plain(value), [])
        pieces = _plain(value).split("*")
        return [id for cell, ids in index.items() if _fits(cell, pieces) for id in ids]

    def _index(self, header: str) -> Mapping[str, list[str]]:
        if header not in self._indexes:
            self._indexes[header] = {_plain(value): ids for value, ids in self.values(header).items()}
        return self._indexes[header]

    def _bare(self, name: str) -> Sequence[str]:
        """Those whom a name without a column means."""
        return []

    def _nearest(self, name: str) -> str | None:
        column, colon, value = name.partition(":")
        if colon:
            return (header := _nearest(column, self.headers)) and f"{header}:{value}"
        return _nearest(name, self._likely_names())

    def _likely_names(self) -> Iterator[str]:
        yield from self.by_id
        yield from (f"each {header}" for header in self.headers)

    @cached_property
    def _indexes(self) -> dict[str, Mapping[str, list[str]]]:
        return {}

    @cached_property
    def _place(self) -> Mapping[str, int]:
        return {id: place for place, id in enumerate(self.by_id)}


class Entities(Register[Entity]):
    noun = "entity"
    own_columns: ClassVar = {
        "entity": "id", "name": "name", "group": "group", "role": "role", "head": "head", "needs": "needs",
        "current room": "current_room", "days": "days", "size": "size", "people": "people",
    }  # fmt: skip

    def _bare(self, name: str) -> Sequence[str]:
        if name in self._split_rows:
            return self._split_rows[name]
        if _plain(name) == EVERYONE:
            return list(self.by_id)
        group, role = (self._index(header).get(_plain(name), []) for header in ("group", "role"))
        if group and role:
            raise UnknownName(
                f"{name!r}, which is both a group and a role: write 'group: {name}' or 'role: {name}'"
            )
        return group or role

    def _likely_names(self) -> Iterator[str]:
        yield from (*super()._likely_names(), *self.values("group"), *self.values("role"), EVERYONE)

    @cached_property
    def _split_rows(self) -> Mapping[str, list[str]]:
        rows: dict[str, list[str]] = {}
        for entity in self.by_id.values():
            if entity.part_of:
                rows.setdefault(entity.part_of, []).append(entity.id)
        return rows


class Rooms(Register[Room]):
    noun = "room"
    own_columns: ClassVar = {
        "room": "id", "name": "name", "floor": "floor", "building": "building", "type": "type",
        "features": "features", "seats": "seats", "area": "area",
    }  # fmt: skip

    def floor_name(self, room: Room) -> str:
        """'North/2', or '2' where there is only one building."""
        return f"{room.building}/{room.floor}" if len(self._buildings) > 1 else room.floor

    def _cells(self, item: Room, header: str) -> Sequence[str]:
        if header == "floor":
            return [self.floor_name(item)] if item.floor else []
        return super()._cells(item, header)

    def _index(self, header: str) -> Mapping[str, list[str]]:
        return self._floors if header == "floor" else super()._index(header)

    @cached_property
    def _floors(self) -> Mapping[str, list[str]]:
        """`floor: 2` is that floor of every building, and `floor: North/2` of one."""
        floors: dict[str, list[str]] = {}
        for room in self.by_id.values():
            for name in (room.floor, f"{room.building}/{room.floor}") if room.floor else ():
                floors.setdefault(_plain(name), []).append(room.id)
        return floors

    @cached_property
    def _buildings(self) -> set[str]:
        return {room.building for room in self.by_id.values()}


class Catalogue:
    def __init__(self, rooms: Sequence[Room], entities: Sequence[Entity]) -> None:
        self.rooms, self.entities = Rooms(rooms), Entities(entities)
        self.room, self.entity = self.rooms.by_id, self.entities.by_id
        self.rooms_named, self.entities_named = self.rooms.named, self.entities.named
        self._offering: dict[tuple[str, ...], frozenset[str]] = {}

    def rooms_offering(self, needs: tuple[str, ...]) -> frozenset[str]:
        """The rooms whose type and features cover all the needs, whatever their case."""
        if needs not in self._offering:
            wanted = {need.casefold() for need in needs}
            self._offering[needs] = frozenset(
                room.id
                for room in self.room.values()
                if wanted <= {offer.casefold() for offer in (room.type, *room.features)}
            )
        return self._offering[needs]

    def worth(self, rooms: Iterable[str]) -> float:
        """Their available area, in which a room with a cost counts as the area that its cost buys."""
        usable = (room for id in rooms if (room := self.room[id]).available)
        return math.fsum(
            room.cost / self._mean_cost if room.cost and self._mean_cost else room.area for room in usable
        )

    @cached_property
    def _mean_cost(self) -> float:
        costed = [room for room in self.room.values() if room.available and room.cost]
        area = sum(room.area for room in costed)
        return sum(room.cost for room in costed) / area if area else 0.0


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _fits(text: str, pieces: Sequence[str]) -> bool:
    """Whether the text is the pieces in order, with anything between them."""
    first, *middle, last = pieces
    at = len(first)
    for piece in middle:
        if (at := text.find(piece, at)) < 0:
            return False
        at += len(piece)
    return text.startswith(first) and text.endswith(last) and at + len(last) <= len(text)


def _nearest(text: str, among: Iterable[str]) -> str | None:
    spelt = {_plain(name): name for name in among}
    matches = difflib.get_close_matches(_plain(text), spelt, 1, 0.5)
    return spelt[matches[0]] if matches else None
