"""The planner's own teams, roles, people, columns, room types and floors, as lists to pick from."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from osa.model import Desk, Room
from osa.model.order import natural
from osa.model.organisation import TEAM
from osa.planning.problem import Problem
from osa.rules.catalogue import SETTLED_TEAM, Entities, Rooms
from osa.rules.register import UnknownName
from osa.rules.selectors import EVERYONE, AtDesk, at_desk
from osa.ui.text import matching
from osa.ui.widgets import entity_name, room_name
from osa.wording.naming import entities_called, rooms_called
from osa.wording.parties import parties
from osa.wording.words import capitalised, counted, headcount, plural

_NOT_SETS = {"entity", "room", "name", "size", "area", "people", "head", "needs", "current room"}
_NOT_SETS |= {"placed today", "alone today", SETTLED_TEAM}
"""Columns whose values a planner would not pick from a list. They can still be typed."""
_OUR_WORDS = {"group": "team"}


class Pick(NamedTuple):
    name: str
    """As a rule spells it."""
    is_rooms: bool = False


Picks = Mapping[Pick, str]
"""Each with its label. The labels differ, since Streamlit tells options apart by their text."""


class PickLists:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        entities, rooms = problem.catalogue.entities, problem.catalogue.rooms
        each_entity, entity_sets = self._sets(entities)
        each_room, room_sets = self._sets(rooms)
        people = {
            Pick(party.row): f"{party.name} · {headcount(party.people)}"
            if party.is_split
            else entity_name(problem, party.row)
            for party in parties(problem, problem.entity)
            if not (party.is_split and Pick(f"group: {party.name}") in entity_sets)
        }
        single_rooms = {Pick(id, True): f"Room {room_name(problem, id)}" for id in problem.room}
        everyone = {Pick(EVERYONE): f"Everyone · {self.matches(Pick(EVERYONE))}"}
        every_room = {Pick("each room", True): f"Each room · {counted(len(problem.rooms), 'room')}"}
        self.entities = _distinct({**entity_sets, **people})
        self.rooms = _distinct({**room_sets, **single_rooms})
        self.subjects = _distinct(
            {
                **everyone,
                **each_entity,
                **entity_sets,
                **each_room,
                **every_room,
                **room_sets,
                **people,
                **single_rooms,
            }
        )
        places: tuple[Room | Desk, ...] = (*problem.rooms, *problem.desks)
        offers = (offer for place in places for offer in (place.type, *place.features) if offer)
        self.features = {Pick(offer, True): offer for offer in sorted(set(offers), key=natural)}

    def matches(self, pick: Pick) -> str:
        """'7 people', '3 floors'. Raises `UnknownName`."""
        problem = self.problem
        register = problem.catalogue.rooms if pick.is_rooms else problem.catalogue.entities
        if (each := register.each(pick.name)) != [pick.name]:
            noun = (rooms_called if pick.is_rooms else entities_called)(problem, pick.name).noun
            return counted(len(each), noun, plural(noun))
        ids = register.named(pick.name)
        if pick.is_rooms:
            desks = problem.catalogue.rooms.desks_named(pick.name)
            return counted(len(desks), "desk") if desks else counted(len(ids), "room")
        people = sum(problem.entity[id].people for id in ids)
        return headcount(people) if people else counted(len(ids), "entity", "entities")

    def typed(self, text: str, among: Picks, is_rooms: bool | None = None) -> Pick:
        """What text typed into a list means: a name as files spell it, or the one pick that it finds.

        Failing both, it is kept as it is, for the error to name the nearest.
        """
        sides = (False, True) if is_rooms is None else (is_rooms,)
        for pick in (Pick(text.strip(), side) for side in sides):
            with suppress(UnknownName):
                self.matches(pick)
                return self._as_stored(pick)
        if len(found := matching(list(among), text, among.__getitem__)) == 1:
            return found[0]
        if is_rooms is None:
            column, the = text.partition(":")[0], self.problem.catalogue
            is_rooms = bool(the.rooms.header(column)) and not the.entities.header(column)
        return Pick(text.strip(), is_rooms)

    def _as_stored(self, pick: Pick) -> Pick:
        """A desk has one spelling once it is read back, and a rule is known by its spelling."""
        place = self.problem.catalogue.rooms.selector(pick.name) if pick.is_rooms else None
        return Pick(at_desk(place.desk), True) if isinstance(place, AtDesk) else pick

    def _sets(self, register: Entities | Rooms) -> tuple[Picks, Picks]:
        """`each floor` and its like, and the values of the columns that put several together."""
        is_rooms = isinstance(register, Rooms)
        each, sets, seen = {}, {}, set()
        levels = {} if is_rooms else self._levels()
        repeated = register.header(self.problem.levels[TEAM]) if levels else None
        for header in dict.fromkeys((*levels, *register.headers)):
            values = {} if header in _NOT_SETS else register.values(header)
            # The planner's own header for a column that we know repeats it.
            division = frozenset(map(frozenset, values.values()))
            is_ours = header in register.own_columns or header in levels
            if not values or not (
                is_ours or (header != repeated and division not in seen and _is_sorting(values, register))
            ):
                continue
            seen.add(division)
            word = levels.get(header) or _OUR_WORDS.get(header, header)
            if len(values) > 1 and header not in ("seats", "days", "features"):
                each[Pick(f"each {header}", is_rooms)] = f"Each {word}"
            for value in (*(_patterns(values) if header == "role" else ()), *sorted(values, key=natural)):
                shown = f"any with “{value.strip('*')}”" if value not in values else value
                # A floor is typed as it is said: 'floor 2'.
                label = f"{capitalised(word)}{' ' if header == 'floor' else ': '}{shown}"
                sets[Pick(f"{header}: {value}", is_rooms)] = label
        return self._counted(each), self._counted(sets)

    def _levels(self) -> dict[str, str]:
        """The planner's word for each level, by the header that a rule names it by."""
        organisation, register = self.problem.organisation, self.problem.catalogue.entities
        if not organisation.has_levels:
            return {}
        headers = (*map(register.header, organisation.headers[:TEAM]), "group")
        return {
            header: word.lower() for header, word in zip(headers, organisation.words, strict=True) if header
        }

    def _counted(self, picks: Picks) -> Picks:
        return {pick: f"{label} · {self.matches(pick)}" for pick, label in picks.items()}


def _is_sorting(values: Mapping[str, list[str]], register: Entities | Rooms) -> bool:
    """As against a column of e-mail addresses or staff numbers, where hardly a value repeats."""
    return len(values) <= max(len(register.by_id) / 2, 3)


def _patterns(roles: Mapping[str, list[str]]) -> Iterator[str]:
    """`*Director*`, where several roles have that word."""
    words = Counter(word for role in roles for word in set(re.findall(r"[^\W\d]{4,}", role)))
    return (f"*{word}*" for word in sorted(words) if words[word] > 1)


def _distinct(picks: Picks) -> Picks:
    repeats = Counter(picks.values())
    return {pick: label if repeats[label] == 1 else f"{label} ({pick.name})" for pick, label in picks.items()}
