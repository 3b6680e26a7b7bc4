"""Rooms and floors in the order that a person would list them."""

import re
from collections.abc import Iterable, Mapping

from osa.model import Floor, Room

ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_LEVELS = {
    "basement": -1, "cellar": -1, "b": -1, "lower": -0.5, "lg": -0.5,
    "ground": 0, "g": 0, "gf": 0, "eg": 0, "ug": 0.25, "mezzanine": 0.5, "m": 0.5,
    "keller": -1, "untergeschoss": -1, "erdgeschoss": 0, "rdc": 0,
    "dachgeschoss": 999, "attic": 999, "roof": 999,
} | {word: level for level, word in enumerate(ORDINALS, 1)}  # fmt: skip


def natural(text: str) -> list[tuple[str, int, str]]:
    """A sort key under which room 9 comes before room 10."""
    runs = re.findall(r"(\D*)0*(\d*)", text.casefold())
    return [(letters, len(digits), digits) for letters, digits in runs]


def levels_of(rooms: Iterable[Room]) -> dict[Floor, float]:
    return {room.storey: room.level for room in rooms if room.level is not None}


def level(floor: Floor, known: Mapping[Floor, float] = {}) -> float:
    """How high a floor is: as is known, or as far as its name tells. Names that tell nothing come last.

    The distances of stored work rest on how names are read here. New spellings go in `guessing/levels.py`.
    """
    if floor in known:
        return known[floor]
    name = floor.name.casefold()
    named = next((_LEVELS[word] for word in re.findall(r"[a-z]+", name) if word in _LEVELS), None)
    number = re.search(r"(?:(?<!\w)-)?\d+", name)
    if number is None:
        return float("inf") if named is None else named
    return -abs(float(number[0])) if named is not None and named < 0 else float(number[0])


def in_order(floors: Iterable[Floor], rooms: Iterable[Room] = ()) -> list[Floor]:
    """Building by building, from the lowest floor up. The rooms may know how high their floors are."""
    known = levels_of(rooms)
    return sorted(floors, key=lambda f: (natural(f.building), level(f, known), natural(f.name)))
