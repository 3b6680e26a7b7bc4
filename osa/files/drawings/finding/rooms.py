"""The rooms of a sheet: by what a model says, by the outlines' own numbers, or by the labels in them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import shapely
from shapely import Polygon

from osa.files.drawings.drawing import NO_LAYER
from osa.files.drawings.finding.claims import Claims
from osa.files.drawings.finding.contents import Contents
from osa.files.drawings.finding.labels import Tag, number_in_id
from osa.files.drawings.finding.layers import likelihood
from osa.files.drawings.finding.ranking import Pair, most_numbers, ranked_pairs
from osa.files.drawings.sameness import key
from osa.files.drawings.sheet import Origin, Sheet
from osa.model.drawing import Point

OWN_NUMBERS = "Outlines with a number of their own"
"""Stands for a layer, where each room has an id, or a layer to itself."""

_FEWEST = 0.15
"""Where a smaller share of the numbers have an outline, those outlines are chance."""


class Found(NamedTuple):
    tag: Tag
    at: Point
    shape: int | None = None
    polygon: Polygon | None = None
    """These two are None for a room that has only a label."""


class Rooms(NamedTuple):
    found: Sequence[Found]
    layer: str
    layers: dict[str, int]
    """Likeliest first, with their numbers of outlines."""


def find_rooms(sheet: Sheet, listed: Collection[str], chosen: str) -> Rooms:
    """`listed`: the keys of the numbers in the room list. `chosen`: the planner's layer, if any."""
    contents = Contents(sheet, listed)
    if sheet.origin is Origin.MODEL and any(shape.number for shape in sheet.shapes):
        return Rooms(_modelled(contents), "", {})
    pairs = ranked_pairs(contents)
    by_size = sorted(contents.on_layer, key=lambda layer: -len(contents.on_layer[layer]))
    layers = {layer: len(contents.on_layer[layer]) for layer in (*(p.outlines for p in pairs), *by_size)}
    own = _with_own_numbers(contents)
    labelled = _with_labels(contents, [pair for pair in pairs if chosen in ("", pair.outlines)], bool(chosen))
    if own:
        layers = {OWN_NUMBERS: len(own)} | layers

    def worth(rooms: Sequence[Found]) -> float:
        return contents.worth(key(room.tag.number) for room in rooms if room.polygon)

    # Where they do about as well, labels win, since they are what people see.
    if chosen == OWN_NUMBERS or (not chosen and worth(own) > 1.25 * worth(labelled)):
        return Rooms(_described(contents, own), OWN_NUMBERS, layers)
    used = Counter(sheet.shapes[room.shape].layer for room in labelled if room.shape is not None)
    return Rooms(_described(contents, labelled), max(used, key=used.__getitem__, default=NO_LAYER), layers)


def _outlined(contents: Contents, shape: int, tag: Tag) -> Found:
    polygon = contents.polygons[shape]
    middle = polygon.centroid if polygon.contains(polygon.centroid) else polygon.representative_point()
    return Found(tag, (middle.x, middle.y), shape, polygon)


def _modelled(contents: Contents) -> list[Found]:
    """But for spaces that stand for a whole floor or wing, over its rooms."""

    def is_zone(area: float, polygon: Polygon) -> bool:
        inside = contents.shapes_that(polygon.buffer(0.3), "contains")
        rooms = [contents.polygons[shape] for shape in inside if contents.areas[shape] < 0.6 * area]
        return len(rooms) > 2 and bool(shapely.union_all(rooms).area > 0.75 * area)

    return [
        _outlined(contents, index, Tag(shape.number, shape.name, shape.area))
        for index, (shape, area) in enumerate(zip(contents.shapes, contents.areas, strict=True))
        if shape.number and area and not is_zone(area, contents.polygons[index])
    ]


def _with_own_numbers(contents: Contents) -> list[Found]:
    rooms = {}
    for layer, shapes in contents.on_layer.items():
        for shape in shapes:
            said = contents.shapes[shape].number or (layer if len(shapes) <= 2 and layer != "0" else "")
            number = number_in_id(said)
            if key(number) not in contents.listed:
                is_other = min(likelihood(said), likelihood(layer)) < 1
                number = said if key(said) in contents.listed else "" if is_other else number
            if number:  # An outline and its fill are one room.
                rooms[number, f"{contents.areas[shape]:.3g}"] = _outlined(contents, shape, Tag(number))
    is_sure = any(key(number) in contents.listed for number, _ in rooms)
    return list(rooms.values()) if is_sure or len(rooms) > 2 else []


def _with_labels(contents: Contents, pairs: Sequence[Pair], is_chosen: bool) -> list[Found]:
    numbers, count = most_numbers(contents)
    claims, is_sure = Claims(contents, numbers), is_chosen
    if pairs:
        first, *others = dict.fromkeys(pair.outlines for pair in pairs)
        outlined = Claims(contents, pairs[0].numbers)
        outlined.search(first, others)
        if outlined.taken and (is_chosen or likelihood(first) > 1):
            claims, is_sure = outlined, True
        elif len(outlined.taken) >= _FEWEST * count:
            claims = outlined
    rooms = [_outlined(contents, shape, contents.tags[label]) for shape, label in claims.taken.items()]
    rooms += (Found(contents.tags[label], contents.labels[label].at) for label in claims.without_outlines())
    # One or two codes in a drawing are more likely those of its furniture.
    keys = {key(room.tag.number) for room in rooms}
    return rooms if is_sure or len(keys) > 2 or any(each in contents.listed for each in keys) else []


def _described(contents: Contents, rooms: Sequence[Found]) -> list[Found]:
    """With the names and areas that stand in labels of their own."""
    outlined = sorted((r.shape for r in rooms if r.shape is not None), key=lambda s: -contents.areas[s])
    innermost = {label: shape for shape in outlined for label in contents.inside[shape]}
    areas: dict[int | None, float] = {}
    names: dict[int | None, dict[str, str]] = defaultdict(dict)
    for label in sorted(innermost, key=lambda label: -contents.labels[label].height):
        tag, layer = contents.tags[label], contents.labels[label].layer
        if tag.area:
            areas.setdefault(innermost[label], tag.area)
        if not tag.number and len(tag.name) > 1 and likelihood(layer) >= 1:
            names[innermost[label]].setdefault(layer, tag.name)
    counts = Counter(layer for by_layer in names.values() for layer in by_layer)
    layers = [layer for layer, count in counts.most_common() if count > len(rooms) / 10]
    layers.sort(key=lambda layer: "name" not in layer.lower())

    def describe(room: Found) -> Found:
        name = room.tag.name or next(filter(None, map(names[room.shape].get, layers)), "")
        return room._replace(tag=Tag(room.tag.number, name, room.tag.area or areas.get(room.shape, 0)))

    return list(map(describe, rooms))
