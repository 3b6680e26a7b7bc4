"""GeoJSON, and IMDF, which is a set of GeoJSON files: a level to a sheet."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from osa.files.drawings import limits
from osa.files.drawings.finding.labels import read_label
from osa.files.drawings.formats.sketch import Budget, Sketch, clean
from osa.files.drawings.geometry import polygon_of, squaring
from osa.files.drawings.sheet import Origin, Shape, Sheet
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
_RENAMED = {"walkway": "corridor", "steps": "stairs"}
_NOT_ROOMS = ("level", "building", "footprint", "venue", "section", "fixture", "geofence", "kiosk", "wall")
_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137, 0.00669438
"""Of the Earth, in WGS 84."""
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


def read(data: bytes, others: Sequence[bytes] = ()) -> list[Sheet]:
    """`others` may hold its levels and buildings. Among others, a file of only such things gives nothing."""
    try:
        features = _features(data)
        areas = [(f, _rings(f.geometry)) for f in features if f.kind not in _NOT_ROOMS and _is_area(f)]
        marks = [(f, point) for f in features if (point := _point(f.geometry)) is not None]
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError) as error:
        raise limits.damaged("GeoJSON file") from error
    units = [(feature, rings) for feature, rings in areas if rings]
    if not units:
        if others:
            return []
        raise Unreadable("It holds no rooms: there is no polygon in it, but for levels and buildings.")
    places = {f.id: f for f in (*_places(others), *features) if f.kind in ("level", "building")}

    middles = np.array([rings[0].mean(axis=0) for _, rings in units])
    centre = middles[abs(middles - np.median(middles, axis=0)).sum(axis=1).argmin()]
    stretch = _metres_per_unit(data, centre, [rings[0] for _, rings in units])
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
    for feature, rings in near:
        floors[_place(feature, places)].room([ring @ turn for ring in rings], _details(feature))
    limits.check(len(floors), limits.SHEETS, "floors")
    for feature, point in marks:
        if (place := _place(feature, places)) in floors:
            at = (point - centre) * (1 if stretch is None else stretch) @ turn
            floors[place].label(" ".join(dict.fromkeys(_details(feature)[2:4])), at, 0, "Points")
    several = len({building for building, _ in floors} - {""}) > 1
    return [
        sketch.sheet(0 if stretch is None else 1, floor, building if several else "", notes)
        for (building, floor), sketch in floors.items()
    ]


def _features(data: bytes) -> list[_Feature]:
    features = []
    for each in json.loads(data.decode("utf-8-sig", "replace"))["features"]:
        said = each.get("properties") or {}
        tags = said["tags"] if isinstance(said.get("tags"), dict) else {}  # from OpenStreetMap
        properties = {re.sub("[^a-z]", "", name.lower()): value for name, value in (tags | said).items()}
        kind = _words(each.get("feature_type") or said.get("feature_type") or properties.get("indoor"))
        features.append(_Feature(_words(each.get("id")), kind, properties, each.get("geometry")))
    return features


def _places(files: Sequence[bytes]) -> Iterator[_Feature]:
    for data in files:
        if re.search(rb'"feature_type"\s*:\s*"(level|building)"', data):
            try:
                yield from _features(data)
            except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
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
    if not geometry or geometry["type"] != "Point":
        return None
    point = np.array(geometry["coordinates"][:2], float).reshape(2)
    return point if (abs(point) < limits.COORDINATE).all() else None


def _is_area(feature: _Feature) -> bool:
    return bool(feature.geometry) and feature.geometry["type"] in ("Polygon", "MultiPolygon")


def _rings(geometry: Any) -> list[Any]:
    """Those of its largest polygon."""
    kind, polygons = geometry["type"], []
    for part in geometry["coordinates"] if kind == "MultiPolygon" else [geometry["coordinates"]]:
        rings = [
            np.array([point[:2] for point in ring], float).reshape(-1, 2) for ring in part if len(ring) > 3
        ]
        if rings and all((abs(ring) < limits.COORDINATE).all() for ring in rings):
            polygons.append(rings)
    return max(polygons, key=lambda rings: polygon_of(rings[:1]).area, default=[])


def _metres_per_unit(data: bytes, centre: Any, rings: Sequence[Any]) -> Any:
    """East and north. None for a grid whose unit is unknown, in which a room is over a hundredth across."""
    across = np.median([np.ptp(ring, axis=0).max() for ring in rings])
    if abs(centre[0]) <= 360 and abs(centre[1]) < 90 and across < 0.01:
        latitude = math.radians(centre[1])
        squashing = 1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
        east, north = math.cos(latitude) / math.sqrt(squashing), (1 - _ECCENTRICITY_SQUARED) / squashing**1.5
        return math.radians(_RADIUS) * np.array((east, north))
    if re.search(rb"EPSG:+(3857|900913|102100)\b", data[:2000] + data[-2000:]):  # Web Mercator
        return np.full(2, 1 / math.cosh(min(abs(centre[1]) / _RADIUS, 5)))
    return None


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
    return Shape((), "Rooms", number, name, _RENAMED.get(kind, kind))
