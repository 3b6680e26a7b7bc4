"""GeoJSON, Esri JSON, and IMDF, which is a set of GeoJSON files: a level to a sheet."""

import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from osa.files.drawings import limits
from osa.files.drawings.finding.labels import read_label
from osa.files.drawings.formats.projections import metres_per_unit
from osa.files.drawings.formats.sketch import Budget, Sketch, clean
from osa.files.drawings.geometry import (
    nested,
    polygon_of,
    polygons_in,
    region_of,
    repeats,
    rings_of,
    squaring,
)
from osa.files.drawings.sheet import STOREY_HEIGHT, Origin, Shape, Sheet
from osa.files.faults import Unreadable
from osa.wording.words import listing

_NUMBERS = (
    *("roomnumber", "roomno", "roomnum", "roomid", "roomcode", "spacenumber", "spaceid", "spacecode"),
    *("ref", "number", "room", "code", "name", "altname", "roomname", "label", "title", "unitid", "id"),
)
_NAMES = ("roomname", "name", "altname", "namelong", "label", "title")
_TYPES = ("roomtype", "usetype", "category", "use", "usage", "room", "indoor", "type")
_FLOORS = ("floor", "floorname", "levelname", "level", "storey", "floornumber", "floorid", "levelid")
_SAYS_NOTHING = ("room", "unspecified", "yes", "area", "way", "relation")
_PLAIN_WORDS = {
    "walkway": "corridor", "walkway island": "corridor", "movingwalkway": "moving walkway", "steps": "stairs",
    "opentobelow": "void", "unenclosedarea": "unenclosed area", "nonpublic": "non-public",
    "conferenceroom": "conference room", "serverroom": "server room", "mailroom": "mail room",
    "mothersroom": "mothers' room", "phoneroom": "phone room", "waitingroom": "waiting room",
    "fitnessroom": "fitness room", "firstaid": "first aid", "foodservice": "food service",
    "movietheater": "movie theater", "privatelounge": "private lounge", "smokingarea": "smoking area",
    "fieldofplay": "field of play",
} | dict.fromkeys(("brick", "concrete", "drywall", "glass", "wood"), "structure")  # fmt: skip
"""For the categories of IMDF."""
_FOR_WORK = re.compile(r"office|laborator|work", re.IGNORECASE)
_NOT_ROOMS = ("level", "building", "footprint", "venue", "section", "fixture", "geofence", "kiosk", "wall")
_FURTHEST = 20_000
"""Metres from the middle. A unit that is further is a slip of the pen."""


class _Feature(NamedTuple):
    id: str
    kind: str
    properties: Mapping[str, Any]
    """By their names in lower case, letters only."""
    geometry: Any

    def first(self, names: Sequence[str]) -> str:
        return next(filter(None, (_words(self.properties.get(name)) for name in names)), "")


class _Room(NamedTuple):
    place: tuple[str, str]
    rings: list[Any]
    details: Shape


def read(data: bytes, others: Sequence[bytes] = ()) -> list[Sheet]:
    """`others` may hold its levels, buildings and fixtures. Among others, a file of those gives nothing."""
    try:
        document = _document(data)
        features = _features(document)
        areas = [(f, _rings(f.geometry)) for f in features if f.kind not in _NOT_ROOMS and _is_area(f)]
        fixtures = [
            (f, _rings(f.geometry)) for f in (*features, *_among(others, "fixture")) if f.kind == "fixture"
        ]
        marks = [(f, point) for f in features if (point := _point(f.geometry)) is not None]
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError) as error:
        raise limits.damaged("GeoJSON file") from error
    units = [(feature, rings) for feature, rings in areas if rings]
    if not units:
        if others:
            return []
        raise Unreadable("It holds no rooms: there is no polygon in it, but for levels and buildings.")
    places = {
        f.id: f for f in (*_among(others, "level|building"), *features) if f.kind in ("level", "building")
    }

    middles = np.array([rings[0].mean(axis=0) for _, rings in units])
    centre = middles[abs(middles - np.median(middles, axis=0)).sum(axis=1).argmin()]
    across = float(np.median([np.ptp(rings[0], axis=0).max() for _, rings in units]))
    stretch = metres_per_unit(document, centre, across)
    near, strays = [], [feature for feature, rings in areas if not rings]
    for (feature, rings), middle in zip(units, middles, strict=True):
        if stretch is None or math.hypot(*(middle - centre) * stretch) < _FURTHEST:
            near.append((feature, [(ring - centre) * (1 if stretch is None else stretch) for ring in rings]))
        else:
            strays.append(feature)
    names = sorted(filter(None, (_details(feature).number for feature in strays)))
    notes = [f"Left out, as they are damaged or lie far from the rest: {listing(names)}."] if names else []

    turn, budget = squaring(rings[0] for _, rings in near), Budget()
    origin = Origin.CAD if stretch is None else Origin.MODEL
    floors: dict[tuple[str, str], Sketch] = defaultdict(lambda: Sketch(origin, budget))
    rooms = [_Room(_place(f, places), [ring @ turn for ring in rings], _details(f)) for f, rings in near]
    rooms = _once_each(rooms, notes)
    # Where no polygon has a number, the points in them may.
    if not marks or any(room.details.number for room in rooms):
        rooms = _with_offices_named(rooms, notes)
    for room in rooms:
        floors[room.place].room(room.rings, room.details)
    limits.check(len(floors), limits.SHEETS, "floors")
    for feature, point in marks:
        if (place := _place(feature, places)) in floors:
            at = (point - centre) * (1 if stretch is None else stretch) @ turn
            floors[place].label(" ".join(dict.fromkeys(_details(feature)[2:4])), at, 0, "Points")
    for feature, rings in fixtures:
        if rings and (place := _place(feature, places)) in floors:
            ring = (rings[0] - centre) * (1 if stretch is None else stretch) @ turn
            floors[place].piece(ring, _details(feature)._replace(layer=""))
    several = len({building for building, _ in floors} - {""}) > 1
    elevations = {_place(feature, places): _elevation(feature, places) for feature, _ in near}
    return [
        replace(
            sketch.sheet(0 if stretch is None else 1, floor, building if several else "", notes),
            elevation=elevations[building, floor],
        )
        for (building, floor), sketch in floors.items()
    ]


def _once_each(rooms: Sequence[_Room], notes: list[str]) -> list[_Room]:
    alike: dict[tuple[tuple[str, str], str], list[int]] = defaultdict(list)
    for index, room in enumerate(rooms):
        alike[room.place, room.details.number].append(index)
    twice = {
        same[later]
        for (_, number), same in alike.items()
        if number and len(same) > 1
        for _, later in repeats([region_of(rooms[index].rings) for index in same])
    }
    if twice:
        numbers = sorted({rooms[index].details.number for index in twice})
        notes.append(f"Drawn twice in the same place, and read once: {listing(numbers, most=8)}.")
    return [room for index, room in enumerate(rooms) if index not in twice]


def _with_offices_named(rooms: Sequence[_Room], notes: list[str]) -> list[_Room]:
    """A name is optional, and a workplace must not be lost for want of one."""
    named, count = [], 0
    others: Counter[str] = Counter()
    for room in rooms:
        use = room.details.type
        if not room.details.number and _FOR_WORK.search(use):
            count += 1
            room = room._replace(details=room.details._replace(number=f"Unnamed {count}"))
        elif not room.details.number:
            others[use or "of no type"] += 1
        named.append(room)
    if count:
        notes.append(f"Workplaces with no name or number are called 'Unnamed 1' and so on: {count:,}.")
    if others and others.total() < len(rooms):
        tally = [f"{number:,} {use}" for use, number in others.most_common()]
        notes.append(f"Spaces with no name or number are drawn, but are not rooms: {listing(tally, most=5)}.")
    return named


def _document(data: bytes) -> Any:
    document = json.loads(data.decode("utf-8-sig", "replace"), strict=False)
    if "transform" in document:
        raise Unreadable("Its coordinates are quantised, as Esri's maps ask for them. Export it as GeoJSON.")
    for wrapper in ("featureSet", "featureCollection"):  # Esri's
        document = document.get(wrapper, document)
    if "layers" in document and "features" not in document:
        layers = [layer.get("featureSet", layer) for layer in document["layers"]]
        return layers[0] | {"features": [each for layer in layers for each in layer["features"]]}
    return (
        document
        if "features" in document or "geometry" not in document
        else document | {"features": [document]}
    )


def _features(document: Any) -> list[_Feature]:
    features = []
    for each in filter(None, document["features"]):
        said = each.get("properties") or each.get("attributes") or {}
        tags = said["tags"] if isinstance(said.get("tags"), dict) else {}  # from OpenStreetMap
        properties = {re.sub("[^a-z]", "", name.lower()): value for name, value in (tags | said).items()}
        kind = _words(each.get("feature_type") or said.get("feature_type") or properties.get("indoor"))
        features.append(_Feature(_words(each.get("id")), kind, properties, each.get("geometry")))
    return features


def _among(files: Sequence[bytes], kinds: str) -> Iterator[_Feature]:
    for data in files:
        if re.search(rf'"feature_type"\s*:\s*"({kinds})"'.encode(), data):
            try:
                yield from _features(_document(data))
            except (ValueError, TypeError, LookupError, AttributeError, RecursionError, Unreadable):
                continue  # It is refused when its own turn comes.


def _words(value: Any) -> str:
    """IMDF gives a name in several languages."""
    if isinstance(value, dict):
        value = value.get("en") or next(iter(value.values()), None)
    if isinstance(value, float):
        value = f"{value:.15g}"
    return clean(value) if isinstance(value, str | int) and not isinstance(value, bool) else ""


def _point(geometry: Any) -> Any:
    """Where the polygons have no numbers, points in them may."""
    if geometry and geometry.get("type") == "Point" and geometry["coordinates"]:
        point = np.array(geometry["coordinates"][:2], float).reshape(2)
    elif geometry and "y" in geometry:
        point = np.array((geometry["x"], geometry["y"]), float)
    else:
        return None
    return point if (abs(point) < limits.COORDINATE).all() else None


def _is_area(feature: _Feature) -> bool:
    return any(_polygons(feature.geometry))


def _polygons(geometry: Any) -> Iterator[Any]:
    """Each as a list of rings."""
    match geometry:
        case {"type": "Polygon", "coordinates": rings}:
            yield rings
        case {"type": "MultiPolygon", "coordinates": polygons}:
            yield from polygons
        case {"type": "GeometryCollection", "geometries": members}:
            yield from (polygon for member in members for polygon in _polygons(member))
        case {"curveRings": rings}:
            yield [[point for step in ring for point in _points_of(step)] for ring in rings]
        case {"rings": rings}:
            yield rings


def _points_of(step: Any) -> list[Any]:
    """Esri's curves are cut short: to their ends, and the point that a circular arc passes through."""
    if isinstance(step, list):
        return [step]
    return list(reversed(step["c"]) if "c" in step else next(iter(step.values()))[:1])


def _rings(geometry: Any) -> list[Any]:
    """Those of all its parts, largest first. Esri lists outsides and holes together, in any order."""
    parts = []
    for part in _polygons(geometry):
        rings = [
            np.array([point[:2] for point in ring], float).reshape(-1, 2) for ring in part if len(ring) > 3
        ]
        if rings and all((abs(ring) < limits.COORDINATE).all() for ring in rings):
            parts += [polygon_of(rings)] if "type" in geometry else nested(rings)
    whole = shapely.MultiPolygon(polygons_in(shapely.union_all(parts)))
    return [np.vstack((ring, ring[:1])) for ring in rings_of(whole)]


def _elevation(unit: _Feature, places: Mapping[str, _Feature]) -> float | None:
    """From the ordinal of its level, which counts from 0 at the ground."""
    ordinal = places.get(unit.first(["levelid"]), unit).first(["ordinal", "verticalorder"])
    return int(ordinal) * STOREY_HEIGHT if re.fullmatch(r"-?[0-9]{1,3}", ordinal) else None


def _place(unit: _Feature, places: Mapping[str, _Feature]) -> tuple[str, str]:
    level = places.get(unit.first(["levelid"]))
    if level is None:
        return unit.first(["building", "buildingname"]).removesuffix("yes"), unit.first(_FLOORS)
    ids = level.properties.get("buildingids")
    building = places.get(_words(ids[0])) if isinstance(ids, list) and ids else None
    return building.first(["name"]) if building else "", level.first(["name", "shortname", "ordinal"])


def _details(unit: _Feature) -> Shape:
    """The number is the first property that looks like one, or else the name."""
    keys = (
        _NUMBERS[:-1] if unit.kind else _NUMBERS
    )  # The ids of IMDF and OpenStreetMap mean nothing to people.
    said = [words for key in keys if (words := unit.first([key]))]
    name = unit.first(_NAMES)
    number = next((words for words in said if re.search(r"\d", words) and len(words) < 30), name)
    if number == name and " " in name and (tag := read_label(name)).number:
        number, name = tag.number, tag.name
    types = (unit.first([key]).replace(".", " ") for key in _TYPES)
    kind = next((words for words in types if words and words not in (*_SAYS_NOTHING, number)), "")
    return Shape((), "Rooms", number, name, _PLAIN_WORDS.get(kind, kind))
