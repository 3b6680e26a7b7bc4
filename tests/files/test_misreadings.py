"""Small inputs of the kinds that are easily misread, each against the readings that are right."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from osa.files import InputError, load_paths
from osa.model import Unit
from osa.rules.shapes import InRooms

FOLDER = Path(__file__).with_name("misreadings")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def kept_empty(dataset):
    problem = dataset.with_suggested().problem()
    bans = [shape for _, shape in problem.asked if isinstance(shape, InRooms) and not shape.wanted]
    return {
        room.id
        for room in problem.rooms
        if not room.available or {ban.entity for ban in bans if room.id in ban.rooms} == set(problem.entity)
    }


def farthest_floors(problem):
    first = {floor.name: np.array([problem.rooms.index(rooms[0])]) for floor, rooms in problem.floors.items()}
    return set(max(combinations(first, 2), key=lambda pair: problem.metres.between(*map(first.get, pair))))


def is_as_expected(loaded, key, expected):
    problem, notes = loaded.dataset.problem(), " ".join(loaded.notes).casefold()
    rooms, entities = problem.rooms, problem.entities
    placed = {room.id: (room.storey, room.x, room.y) for room in rooms if room.x is not None}
    area = sum(room.floor_area if problem.unit is Unit.DESKS else room.area for room in rooms)
    checks = {
        "rooms": lambda: len(rooms) == expected,
        "entities": lambda: len(entities) == expected,
        "floors": lambda: len(problem.floors) == expected,
        "teams": lambda: len({entity.group for entity in entities} - {""}) == expected,
        "desks": lambda: sum(room.seats for room in problem.open_rooms) == expected,
        "seated_today": lambda: len(problem.today) == expected,
        "room_ids": lambda: sorted(problem.room) == sorted(expected),
        "total_room_area_m2": lambda: area == pytest.approx(expected, rel=0.005),
        "names": lambda: set(expected.split()) <= {word for e in entities for word in e.label.split()},
        "no_workplaces": lambda: set(expected) <= kept_empty(loaded.dataset) < set(problem.room),
        "placed": lambda: set(expected) <= placed.keys(),
        "places": lambda: len(set(placed.values())) == expected,
        "farthest_floors": lambda: farthest_floors(problem) == set(expected),
        "note_must_lack": lambda: expected.casefold() not in notes,
        "note_must_hold_one_of": lambda: any(words.casefold() in notes for words in expected),
        "refusal_must_hold": lambda: False,
    }
    return checks[key]()


@pytest.mark.parametrize("name", CASES)
def test_it_is_read_rightly(name):
    readings = CASES[name]["right"]
    try:
        loaded = load_paths([FOLDER / name])
        loaded.dataset.problem()
    except InputError as refusal:
        allowed = [each["refusal_must_hold"] for each in readings if "refusal_must_hold" in each]
        assert any(all(word in str(refusal) for word in words) for words in allowed), str(refusal)
        return
    wrong = [[key for key in each if not is_as_expected(loaded, key, each[key])] for each in readings]
    assert [] in wrong
