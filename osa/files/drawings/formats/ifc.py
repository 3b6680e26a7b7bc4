"""IFC: each space's outline as seen from above, a storey to a sheet."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from statistics import median
from typing import Any, NamedTuple

import ifclite_geom
import numpy as np
import shapely

from osa.files.drawings import limits
from osa.files.drawings.finding.labels import read_label
from osa.files.drawings.finding.layers import says_desk
from osa.files.drawings.formats import step
from osa.files.drawings.formats.sketch import Budget, Sketch, clean
from osa.files.drawings.geometry import largest, polygons_in, repeats, rings_of, squaring
from osa.files.drawings.sheet import Origin, Shape, Sheet
from osa.files.faults import Unreadable
from osa.wording.words import listing

_AREAS = ("netfloorarea", "netarea", "area", "fläche", "surface", "grossfloorarea")
_WALLS = ("IfcWall", "IfcWallStandardCase", "IfcColumn")
_FURNITURE = ("IfcFurniture", "IfcFurnishingElement", "IfcSystemFurnitureElement")
_TYPES = {"PARKING": "parking", "EXTERNAL": "outdoor area", "BERTH": "berth"}
_GROSS = re.compile(r"\b(gross (floor|building|internal|external)|gfa|gia|gea|bgf|bvo|bta|brutto\w*)\b", re.I)
_SQUARE_FOOT = 0.09290304
_SLIVER = 0.02
"""Of a space's largest part. A smaller one is a flaw of its mesh."""


class _Body(NamedTuple):
    footprint: Any
    bottom: float


def read(data: bytes) -> list[Sheet]:
    if b"END-ISO-10303-21" not in data.rstrip(b"\0\x1a \t\r\n")[-2000:]:
        raise limits.damaged("IFC file")
    model = ifclite_geom.entity_data(data, type_properties=False)
    things, metres, parents = model["entities"], model["length_unit_scale"], dict(step.parents(data))
    spaces = {id for id, thing in things.items() if thing["ifc_type"] == "IfcSpace"}
    data = step.near_the_origin(data, metres)
    # Walls are slow to work out, and rooms draw the plan well enough.
    bodies = _bodies(data, spaces or {id for id, thing in things.items() if thing["ifc_type"] in _WALLS})
    bodies |= _flat_bodies(data, [id for id in sorted(spaces - bodies.keys()) if things[id]["has_geometry"]])
    if not bodies:
        raise Unreadable("The model has no rooms with a shape. Export it again with its spaces (IfcSpace).")

    storeys: dict[int | None, dict[int, _Body]] = defaultdict(dict)
    for id, body in bodies.items():
        storeys[_ancestor(id, "IfcBuildingStorey", parents, things)][id] = body
    limits.check(len(storeys), limits.SHEETS, "floors")
    inherited = dict(step.predefined_types(data))
    kinds = {id: _predefined_type(things[id]) or inherited.get(id, "") for id in spaces & bodies.keys()}
    rooms = {id: _details(things[id], kinds[id], bodies[id].footprint.area) for id in kinds}
    no_rooms = {
        id: why for own in storeys.values() if spaces for id, why in _no_rooms(own, kinds, parents, things)
    }
    notes = [] if spaces else ["The model has no spaces (IfcSpace), so only its walls are drawn."]
    if shapeless := len(spaces - bodies.keys()):
        notes.append(f"Spaces with no shape are left out: {shapeless:,}.")
    for why in dict.fromkeys(no_rooms.values()):
        numbers = [rooms[id].number for id in no_rooms if no_rooms[id] == why]
        notes.append(f"Spaces that {why} are left out: {listing(numbers, most=8)}.")

    turn = squaring(largest(body.footprint).exterior.coords for body in bodies.values())
    buildings = {each: _name(_ancestor(each, "IfcBuilding", parents, things), things) for each in storeys}
    several = len(set(buildings.values())) > 1
    furniture = _furniture(data, things, parents)
    budget, elevations, sheets = Budget(), _elevations(storeys, things, metres), []
    for storey, own in storeys.items():
        sketch = Sketch(Origin.MODEL, budget)
        for id, (shape, _) in own.items():
            if spaces and id not in no_rooms:
                sketch.room([ring @ turn for ring in rings_of(shape)], rooms[id])
            else:
                sketch.lines += ((np.asarray(part.exterior.coords) @ turn, "") for part in polygons_in(shape))
        for ring, details in furniture[storey]:
            sketch.piece(ring @ turn, details)
        sheet = sketch.sheet(1, _name(storey, things), buildings[storey] if several else "", notes)
        sheets.append(replace(sheet, elevation=elevations.get(storey)))
    return sheets


def _bodies(data: bytes, ids: Collection[int]) -> dict[int, _Body]:
    meshes = ifclite_geom.geometry_data_buffers(data, "medium", set(ids))["elements"]
    return {id: body for id in sorted(meshes) if (body := _body(meshes[id]))}


def _furniture(
    data: bytes, things: Mapping[int, Any], parents: Mapping[int, int]
) -> dict[int | None, list[tuple[Any, Shape]]]:
    """By storey, the outlines of what is called a desk. The rest would be slow to work out."""
    names = {
        id: clean(f"{thing['name'] or ''} {thing['object_type'] or ''} {_predefined_type(thing)}")
        for id, thing in things.items()
        if thing["ifc_type"] in _FURNITURE
    }
    desks = [id for id, name in names.items() if says_desk(name)]
    furniture = defaultdict(list)
    for id, body in (_bodies(data, desks) if desks else {}).items():
        ring = np.asarray(largest(body.footprint).exterior.coords)
        details = Shape((), number=_desk_number(things[id]), name=names[id])
        furniture[_ancestor(id, "IfcBuildingStorey", parents, things)].append((ring, details))
    return furniture


def _desk_number(desk: Any) -> str:
    """Revit's mark, or a name such as 'Desk 1.04'. Other names end in the program's own id."""
    marks = (p["value"] for each in desk["property_sets"] for p in each["properties"] if p["name"] == "Mark")
    name = desk["name"] or ""
    return clean(next(marks, None) or ("" if ":" in name else name))


def _flat_bodies(data: bytes, spaces: Sequence[int]) -> dict[int, _Body]:
    """Of spaces that have only a footprint. A curve within another is a hole."""
    if not spaces:
        return {}
    data, curves = step.Footprints(data).extruded(spaces)
    solids = _bodies(data, [id for ids in curves.values() for id in ids])
    rings = {space: [solids[id] for id in ids if id in solids] for space, ids in curves.items()}
    return {
        space: _Body(shapely.union_all(parts), own[0].bottom)
        for space, own in rings.items()
        if own and (parts := polygons_in(reduce(shapely.symmetric_difference, (b.footprint for b in own))))
    }


def _no_rooms(
    bodies: Mapping[int, _Body],
    kinds: Mapping[int, str],
    parents: Mapping[int, int],
    things: Mapping[int, Any],
) -> Iterator[tuple[int, str]]:
    """The spaces of a storey whose area is counted in others, each with the reason."""
    wholes = {parents.get(id) for id in bodies}
    groups = {id for id in bodies if id in wholes and _attribute(things[id], "CompositionType") == "COMPLEX"}
    tree, rest = shapely.STRtree([body.footprint.point_on_surface() for body in bodies.values()]), []
    for id, body in bodies.items():
        says_gross = _GROSS.search(
            f"{things[id]['name']} {_long_name(things[id])} {things[id]['object_type']}"
        )
        if kinds[id] == "GFA" or (says_gross and len(tree.query(body.footprint, "contains")) > 2):
            yield id, "give a gross floor area"
        elif id in groups:
            yield id, "only group others"
        elif (
            _attribute(things[id], "CompositionType") == "PARTIAL"
            and parents.get(id) in bodies
            and parents[id] not in groups
        ):
            yield id, "are parts of another"
        else:
            rest.append(id)
    pairs = repeats([bodies[id].footprint for id in rest])
    twice = (rest[b] for a, b in pairs if abs(bodies[rest[a]].bottom - bodies[rest[b]].bottom) < 1)
    yield from ((id, "lie exactly on another") for id in twice)


def _elevations(
    storeys: Mapping[int | None, Mapping[int, _Body]], things: Mapping[int, Any], metres: float
) -> dict[int | None, float]:
    """As stated. That is optional, and some programs write 0 for all, so else where the spaces lie."""
    stated = {id: _attribute(things[id], "Elevation") for id in storeys if id is not None}
    if all(stated.values()) and len(set(stated.values())) > 1:
        heights = {id: float(said) * metres for id, said in stated.items()}
    else:
        heights = {id: median(body.bottom for body in storeys[id].values()) for id in stated}
    return {id: round(height, 3) for id, height in heights.items() if abs(height) < limits.COORDINATE}


def _ancestor(id: int | None, kind: str, parents: Mapping[int, int], things: Mapping[int, Any]) -> int | None:
    for _ in range(limits.NESTING):
        if id is None or (id in things and things[id]["ifc_type"] == kind):
            return id
        id = parents.get(id)
    return None


def _name(id: int | None, things: Mapping[int, Any]) -> str:
    return "" if id is None else things[id]["name"] or _long_name(things[id])


def _attribute(thing: Any, name: str) -> str:
    return clean(next((each["value"] for each in thing["attributes"] if each["name"] == name), ""))


def _long_name(thing: Any) -> str:
    return _attribute(thing, "LongName")


def _predefined_type(space: Any) -> str:
    said = _attribute(space, "PredefinedType") or _attribute(space, "InteriorOrExteriorSpace")
    return "" if said == "NOTDEFINED" else said


def _body(mesh: Any) -> _Body | None:
    vertices = np.frombuffer(mesh["vertices"], "<f8").reshape(-1, 3)
    corners = vertices[:, :2]
    if not (abs(corners) < limits.COORDINATE).all():
        return None
    triangles = shapely.polygons(corners[np.frombuffer(mesh["faces"], "<u4").reshape(-1, 3)])
    whole = shapely.union_all(triangles[shapely.area(triangles) > 1e-6], grid_size=1e-4)
    closed = whole.buffer(0.002, join_style="mitre").buffer(-0.002, join_style="mitre")
    parts = [part for part in polygons_in(closed) if part.area > _SLIVER * largest(closed).area]
    return _Body(shapely.union_all(parts).simplify(0.002), float(vertices[:, 2].min())) if parts else None


def _details(space: Any, kind: str, drawn: float) -> Shape:
    """`Name` is the number and `LongName` the name, though some programs swap them."""
    number, name = clean(space["name"] or ""), _long_name(space)
    if not number or (not read_label(number).number and read_label(name).number == name):
        number, name = name, number
    stated = {p["name"].casefold(): p["value"] for each in space["property_sets"] for p in each["properties"]}
    stated |= {
        q["name"].casefold(): q["value"] for each in space["quantity_sets"] for q in each["quantities"]
    }
    own = space["object_type"] if kind == "USERDEFINED" else ""
    use = _TYPES.get(kind) or clean(own or stated.get("occupancytype") or "")
    return Shape((), "", number or clean(space["global_id"] or ""), name, use, _stated_area(stated, drawn))


def _stated_area(stated: Mapping[str, Any], drawn: float) -> float:
    """The library does not tell the unit of area, so it is that which comes nearest to the outline."""
    for name in _AREAS:
        if re.fullmatch(r"\d{1,15}\.?\d*", str(stated.get(name))) and (area := float(stated[name])):
            areas = (area * unit for unit in (1, _SQUARE_FOOT, 1e-6))
            return round(min(areas, key=lambda each: abs(np.log(each / drawn))), 2)
    return 0
