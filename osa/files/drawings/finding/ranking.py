"""Which layers are likeliest to hold the rooms and their numbers."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import shapely

from osa.files.drawings.finding.contents import Contents
from osa.files.drawings.finding.layers import likelihood


class Pair(NamedTuple):
    outlines: str
    numbers: str


class _Held(NamedTuple):
    """A number in an outline."""

    worth: float
    """Less where other numbers there have as good a claim."""
    area: float
    label: int


def ranked_pairs(contents: Contents) -> list[Pair]:
    """Best first."""
    held: dict[Pair, dict[str, _Held]] = defaultdict(dict)
    for shape, labels in contents.inside.items():
        by_layer: dict[str, list[int]] = defaultdict(list)
        for label in filter(contents.keys.__getitem__, labels):
            by_layer[contents.labels[label].layer].append(label)
        for layer, inside in by_layer.items():
            best = max(inside, key=contents.rank)
            rivals = {contents.keys[label] for label in inside if contents.rank(label) == contents.rank(best)}
            number, rooms = contents.keys[best], held[Pair(contents.shapes[shape].layer, layer)]
            room = _Held(contents.worth([number]) / len(rivals), contents.areas[shape], best)
            rooms[number] = max(rooms.get(number, room), room)
    scores = {
        pair: _score(contents, list(rooms.values())) * likelihood(pair.outlines) * likelihood(pair.numbers)
        for pair, rooms in held.items()
        if not _are_frames(contents, list(rooms.values()))
    }
    return sorted(scores, key=lambda pair: -scores[pair])


def most_numbers(contents: Contents) -> tuple[str, int]:
    """The likeliest layer of numbers, regardless of outlines, and how many it has."""
    numbers: dict[str, set[str]] = defaultdict(set)
    for label, number in zip(contents.labels, contents.keys, strict=True):
        if number:
            numbers[label.layer].add(number)
    layer = max(numbers, key=lambda layer: contents.worth(numbers[layer]) * likelihood(layer), default="")
    return layer, len(numbers[layer])


def _score(contents: Contents, rooms: Sequence[_Held]) -> float:
    """Large outlines and large type count, or desks and doors would win. A few huge outlines do not."""
    large = sorted(room.area for room in rooms)[(len(rooms) - 1) * 4 // 5]
    sizes = (min(room.area, large) * (contents.labels[room.label].height or 1) for room in rooms)
    return min(len(rooms), 5) * sum(r.worth * math.sqrt(size) for r, size in zip(rooms, sizes, strict=True))


def _are_frames(contents: Contents, rooms: Sequence[_Held]) -> bool:
    """Boxes around labels are nearly filled by them, and stand far apart."""
    labels = [contents.labels[room.label] for room in rooms]
    filled = median(each.height**2 * len(each.text) / r.area for each, r in zip(labels, rooms, strict=True))
    spread = shapely.MultiPoint([label.at for label in labels]).convex_hull.area
    return bool(filled > 1 / 8 and sum(room.area for room in rooms) < spread / 5)
