"""Finding rooms and entities by what a rule calls them: `P12`, `group: Sales`, `floor: North/2`."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from operator import attrgetter
from typing import ClassVar

from osa.model import Desk, Entity, Room
from osa.rules import selectors
from osa.rules.register import Register, UnknownName, plain_name
from osa.rules.selectors import (
    EVERYONE,
    AtDesk,
    Everyone,
    Except,
    Selector,
    SplitRow,
    Where,
)

NEWCOMERS, PLACED = "placed today: no", "placed today: yes"
ALONE_TODAY = "alone today: yes"
SETTLED_TEAM = "settled team"
"""A column that holds the group of all but newcomers."""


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
        if plain_name(name) == EVERYONE:
            return Everyone(name)
        headers = self._bare_headers(name) or self._levels_with(name)
        return Where(name, headers[0], name.strip()) if len(headers) == 1 else None

    def _where(self, text: str, header: str, value: str) -> Where:
        is_no_team = header == "group" and plain_name(value) not in self._groups
        levels = self._levels_with(value) if is_no_team else []
        return super()._where(text, levels[0] if len(levels) == 1 else header, value)

    def _levels_with(self, name: str) -> list[str]:
        """A department may be named as a group is, since to a list without teams it is the group."""
        return [header for header in self._outer_levels if plain_name(name) in self._index(header)]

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
            for cell in set(map(plain_name, entity.columns.values())):
                if plain_name(entity.group).startswith(f"{cell} ("):
                    shared.setdefault(cell, []).append(entity.id)
        return {**shared, **groups}

    def _bare_headers(self, name: str) -> list[str]:
        return [header for header in ("group", "role") if plain_name(name) in self._index(header)]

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
        desk = value.strip() if name not in self.desk and plain_name(column) == "desk" else name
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
                    floors.setdefault(plain_name(name), []).append(room.id)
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
