"""Finding rooms and entities by what a rule calls them: `P12`, `group: Sales`, `floor: North/2`."""

import difflib
import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import ClassVar, Generic, TypeVar, assert_never

from osa.model import Desk, Entity, Room
from osa.rules import selectors
from osa.rules.selectors import (
    EVERYONE,
    AnyOf,
    AtDesk,
    Each,
    Everyone,
    Except,
    One,
    Selector,
    SplitRow,
    Unknown,
    Where,
)

Item = TypeVar("Item", Room, Entity)

NEWCOMERS, PLACED = "placed today: no", "placed today: yes"
ALONE_TODAY = "alone today: yes"
SETTLED_TEAM = "settled team"
"""A column that holds the group of all but newcomers."""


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

    def __init__(self, items: Sequence[Item], desks: Sequence[Desk] = ()) -> None:
        self.desk: Mapping[str, Desk] = {desk.id: desk for desk in desks}
        self.by_id: Mapping[str, Item] = {item.id: item for item in items}
        self._selectors: dict[str, Selector] = {}
        self._named: dict[tuple[str, ...], frozenset[str]] = {}
        self._values: dict[str, dict[str, list[str]]] = {}
        self._indexes: dict[str, Mapping[str, list[str]]] = {}

    def selector(self, name: str) -> Selector:
        """What a name means among these rooms or entities. Each is parsed once."""
        if name not in self._selectors:
            self._selectors[name] = selectors.parse(name, self._single, self.is_name)
        return self._selectors[name]

    def named(self, *names: str) -> frozenset[str]:
        """The ids of all that the names match. Equal names give the very same set, so it is held once."""
        if names not in self._named:
            if len(names) == 1:
                self._named[names] = frozenset(self._required(self.selector(names[0])))
            else:
                self._named[names] = frozenset().union(*map(self.named, names))
        return self._named[names]

    def each(self, name: str) -> list[str]:
        """The names that `each group` stands for. Any other name stands for itself."""
        match self.selector(name):
            case Each(header=header):
                return self._each(name, header)
            case Except(kept=Each(header=header), left_out=left_out):
                excepted = self._excepted(left_out)
                if left := [one for one in self._each(name, header) if not self.named(one) <= excepted]:
                    return left
                raise UnknownName(f"{name!r}, which leaves no {self.noun}")
        self.named(name)
        return [name]

    def is_name(self, text: str) -> bool:
        """Whether it names something as it stands, with no list or exception in it."""
        single = self._single(text)
        return isinstance(single, Each) or bool(self._selected(single))

    def in_order(self, ids: Iterable[str]) -> list[str]:
        return sorted(ids, key=self._place.__getitem__)

    @cached_property
    def headers(self) -> list[str]:
        """The columns that a rule can name: ours, then the planner's others."""
        spelt = dict.fromkeys(header for item in self.by_id.values() for header in item.columns)
        theirs: dict[str, str] = {_plain(header): header for header in spelt}
        return [*self.own_columns, *(h for plain, h in theirs.items() if plain not in self.own_columns)]

    def header(self, column: str) -> str | None:
        return self._by_plain_header.get(_plain(column))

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

    def _single(self, text: str) -> Selector:
        if text in self.by_id:
            return One(text)
        if bare := self._bare(text):
            return bare
        if (column := selectors.each_column(text)) and (header := self.header(column)):
            return Each(text, header)
        # A header may hold a colon too.
        readings = [
            self._where(text, header, text[colon.end() :].strip())
            for colon in re.finditer(":", text)
            if (header := self.header(text[: colon.start()]))
        ]
        return next(chain(filter(self._selected, readings), readings), Unknown(text))

    def _where(self, text: str, header: str, value: str) -> Where:
        """A value that is spelt with a star is itself before it is a pattern."""
        return Where(text, header, value, "*" in value and _plain(value) not in self._index(header))

    def _selected(self, selector: Selector) -> Collection[str]:
        match selector:
            case One(id):
                return [id]
            case SplitRow(row):
                return self._split_rows[row]
            case AtDesk(desk=desk):
                return [self.desk[desk].room]
            case Everyone():
                return self.by_id.keys()
            case Where(_, header, value, is_pattern=False):
                return self._index(header).get(_plain(value), [])
            case Where(_, header, value):
                pieces = _plain(value).split("*")
                return [id for cell, ids in self._index(header).items() if _fits(cell, pieces) for id in ids]
            case AnyOf(_, parts):
                return [id for part in parts for id in self._required(part)]
            case Except(_, kept, left_out):
                return frozenset(self._required(kept)) - self._excepted(left_out)
            case Each() | Unknown():
                return []
        assert_never(selector)

    def _required(self, selector: Selector) -> Collection[str]:
        if found := self._selected(selector):
            return found
        match selector:
            case Except(text):
                raise UnknownName(f"{text!r}, which leaves no {self.noun}")
            case Where(text, header, value):
                nearest = _nearest(value, self.values(header))
                raise UnknownName(
                    f"{text!r}, which matches no {self.noun}", nearest and f"{header}: {nearest}"
                )
        raise self._unknown(selector.text)

    def _excepted(self, left_out: Iterable[Selector]) -> frozenset[str]:
        """An exception that matches nothing takes nothing away, so that it outlasts a newer list."""
        return frozenset().union(*map(self._selected, left_out))

    def _each(self, name: str, header: str) -> list[str]:
        if header == self.noun:
            return list(self.by_id)
        if not (values := self.values(header)):
            raise UnknownName(f"{name!r}, but no {self.noun} has a {header}")
        return [f"{header}: {value}" for value in values]

    def _index(self, header: str) -> Mapping[str, list[str]]:
        if header not in self._indexes:
            self._indexes[header] = {_plain(value): ids for value, ids in self.values(header).items()}
        return self._indexes[header]

    def _bare(self, name: str) -> Selector | None:
        """What a name without a column means."""
        return None

    def _unknown(self, name: str) -> UnknownName:
        return UnknownName(f"the unknown {self.noun} {name!r}", self._nearest(name))

    def _nearest(self, name: str) -> str | None:
        column, colon, value = name.partition(":")
        if colon:
            return (header := _nearest(column, self.headers)) and f"{header}:{value}"
        return _nearest(name, self._likely_names())

    def _likely_names(self) -> Iterator[str]:
        yield from self.by_id
        yield from (f"each {header}" for header in self.headers)

    @cached_property
    def _split_rows(self) -> Mapping[str, list[str]]:
        return {}

    @cached_property
    def _by_plain_header(self) -> Mapping[str, str]:
        return {_plain(header): header for header in self.headers}

    @cached_property
    def _place(self) -> Mapping[str, int]:
        return {id: place for place, id in enumerate(self.by_id)}


class Entities(Register[Entity]):
    noun = "entity"
    own_columns: ClassVar = {
        "entity": "id", "name": "name", "group": "group", "role": "role", "head": "head", "needs": "needs",
        "current room": "current_room", "days": "days", "size": "size", "people": "people",
        "placed today": "current_room", "alone today": "current_room", SETTLED_TEAM: "group",
    }  # fmt: skip

    def _cells(self, item: Entity, header: str) -> Sequence[str]:
        if header == "placed today":
            return ["yes" if item.current_room else "no"]
        if header == "alone today":
            return ["yes"] if item.people == 1 == self._heads_today[item.current_room] else []
        if header == SETTLED_TEAM:
            return [item.group] if item.current_room else []
        return super()._cells(item, header)

    @cached_property
    def _heads_today(self) -> Counter[str]:
        return Counter(e.current_room for e in self.by_id.values() if e.current_room and e.people)

    def team_to_join(self, id: str) -> frozenset[str]:
        """Those of its group who have a place today or, where the whole group is new, all of it."""
        group = self.by_id[id].group
        names = (f"{header}: {group}" for header in (SETTLED_TEAM, "group"))
        return self.named(next(filter(self.is_name, names), id))

    @cached_property
    def namesakes(self) -> frozenset[str]:
        """Those whose name is another's too."""
        return frozenset(id for ids in self.values("name").values() if len(ids) > 1 for id in ids)

    def _bare(self, name: str) -> Selector | None:
        if name in self._split_rows:
            return SplitRow(name)
        if _plain(name) == EVERYONE:
            return Everyone(name)
        headers = self._bare_headers(name) or self._levels_with(name)
        return Where(name, headers[0], name.strip()) if len(headers) == 1 else None

    def _where(self, text: str, header: str, value: str) -> Where:
        is_no_team = header == "group" and _plain(value) not in self._groups
        levels = self._levels_with(value) if is_no_team else []
        return super()._where(text, levels[0] if len(levels) == 1 else header, value)

    def _levels_with(self, name: str) -> list[str]:
        """A department may be named as a group is, since to a list without teams it is the group."""
        return [header for header in self._outer_levels if _plain(name) in self._index(header)]

    @cached_property
    def _outer_levels(self) -> list[str]:
        """The columns whose values hold whole groups."""
        groups = self.values("group")
        return [
            header
            for header in self.headers[len(self.own_columns) :]
            if 1 < len(self.values(header)) < len(groups)
            if all(
                len({(*self._cells(self.by_id[id], header),) for id in ids}) == 1 for ids in groups.values()
            )
        ]

    def _index(self, header: str) -> Mapping[str, list[str]]:
        return self._groups if header == "group" else super()._index(header)

    @cached_property
    def _groups(self) -> Mapping[str, list[str]]:
        """`Support (Sales)` is one team, and `Support` all those that the files call so."""
        groups, shared = super()._index("group"), dict[str, list[str]]()
        for entity in (each for each in self.by_id.values() if each.group.endswith(")")):
            for cell in set(map(_plain, entity.columns.values())):
                if _plain(entity.group).startswith(f"{cell} ("):
                    shared.setdefault(cell, []).append(entity.id)
        return {**shared, **groups}

    def _bare_headers(self, name: str) -> list[str]:
        return [header for header in ("group", "role") if _plain(name) in self._index(header)]

    def _unknown(self, name: str) -> UnknownName:
        if len(self._bare_headers(name)) > 1:
            advice = f"write 'group: {name}' or 'role: {name}'"
            return UnknownName(f"{name!r}, which is both a group and a role: {advice}")
        return super()._unknown(name)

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

    def desks_named(self, *names: str) -> list[str]:
        """Those among the names that are desks."""
        parts = (part for name in names for part in selectors.parts_of(self.selector(name)))
        return [part.desk for part in parts if isinstance(part, AtDesk)]

    def wholly_named(self, *names: str) -> frozenset[str]:
        """As `named`, but without the rooms of which only some of the available desks are named."""
        if not self.desk or not (desks := set(self.desks_named(*names))):
            return self.named(*names)
        parts = (part for name in names for part in selectors.parts_of(self.selector(name)))
        rooms = self.named(*(part.text for part in parts if not isinstance(part, AtDesk)))
        return rooms.union(
            room for room in self.named(*names) if self._available_in.get(room, desks) <= desks
        )

    def _excepted(self, left_out: Iterable[Selector]) -> frozenset[str]:
        return super()._excepted(map(_no_desk, left_out))

    def _selected(self, selector: Selector) -> Collection[str]:
        if isinstance(selector, Except):
            for part in selectors.parts_of(selector.kept):
                _no_desk(part)
        return super()._selected(selector)

    @cached_property
    def _available_in(self) -> Mapping[str, set[str]]:
        found: dict[str, set[str]] = {}
        for desk in filter(attrgetter("available"), self.desk.values()):
            found.setdefault(desk.room, set()).add(desk.id)
        return found

    def _bare(self, name: str) -> Selector | None:
        column, _, value = name.partition(":")
        desk = value.strip() if name not in self.desk and _plain(column) == "desk" else name
        return AtDesk(name, desk) if desk in self.desk else None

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
        for room in filter(attrgetter("floor"), self.by_id.values()):
            for floor in {room.floor, re.sub(r"^(-?\d+)[.,]0+$", r"\1", room.floor)}:  # 1.0 is 1.
                for name in (floor, f"{room.building}/{floor}"):
                    floors.setdefault(_plain(name), []).append(room.id)
        return floors

    @cached_property
    def _buildings(self) -> set[str]:
        return {room.building for room in self.by_id.values()}


class Catalogue:
    def __init__(self, rooms: Sequence[Room], entities: Sequence[Entity], desks: Sequence[Desk] = ()) -> None:
        self.rooms, self.entities = Rooms(rooms, desks), Entities(entities)
        self.room, self.entity = self.rooms.by_id, self.entities.by_id
        self.rooms_named, self.entities_named = self.rooms.named, self.entities.named
        self._offering: dict[tuple[str, ...], frozenset[str]] = {}

    def rooms_offering(self, needs: tuple[str, ...]) -> frozenset[str]:
        """The rooms whose type and features cover all the needs, alone or with one of their desks'."""
        if needs not in self._offering:
            rooms = (room.id for room in self.room.values() if meets(needs, room))
            desks = (desk for desk in self.rooms.desk.values() if desk.available)
            with_desk = (desk.room for desk in desks if meets(needs, self.room[desk.room], desk))
            self._offering[needs] = frozenset((*rooms, *with_desk))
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


def meets(needs: Iterable[str], *places: Room | Desk) -> bool:
    """Whatever the case."""
    offers = {offer.casefold() for place in places for offer in (place.type, *place.features)}
    return all(need.casefold() in offers for need in needs)


def _no_desk(selector: Selector) -> Selector:
    if isinstance(selector, AtDesk):
        advice = "To keep someone from a desk, use non_allocation"
        raise UnknownName(f"desk {selector.desk} with 'except', which takes only rooms. {advice}")
    return selector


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
