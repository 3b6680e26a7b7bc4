"""IFC: each space's outline as seen from above, a storey to a sheet."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import ifclite_geom
import numpy as np
import shapely

from osa.files.drawings import limits
from osa.files.drawings.finding.labels import read_label
from osa.files.drawings.formats.sketch import Budget, Sketch, clean
from osa.files.drawings.geometry import largest, polygons_in, rings_of, squaring
from osa.files.drawings.sheet import Origin, Shape, Sheet
from osa.files.faults import Unreadable

_TEXT = rb"'(?:[^']|'')*+'"
_RELATION = re.compile(
    rb"=\s*IFCREL(AGGREGATES|CONTAINEDINSPATIALSTRUCTURE)\s*\(((?:%s|[^';])*+);" % _TEXT, re.IGNORECASE
)
_AREAS = ("netfloorarea", "netarea", "area", "fläche", "surface", "grossfloorarea")
_WALLS = ("IfcWall", "IfcWallStandardCase", "IfcColumn")
_SQUARE_FOOT = 0.09290304


def read(data: bytes) -> list[Sheet]:
    if b"END-ISO-10303-21" not in data[-2000:]:
        raise limits.damaged("IFC file")
    things = ifclite_geom.entity_data(data, type_properties=False)["entities"]
    parents = dict(_parents(data))
    spaces = {id for id, thing in things.items() if thing["ifc_type"] == "IfcSpace"}
    # Walls are slow to work out, and rooms draw the plan well enough.
    wanted = spaces or {id for id, thing in things.items() if thing["ifc_type"] in _WALLS}
    meshes = ifclite_geom.geometry_data_buffers(data, "medium", wanted)["elements"]
    footprints = {id: shape for id in sorted(meshes) if (shape := _footprint(meshes[id]))}
    if not footprints:
        raise Unreadable("The model has no rooms with a shape. Export it again with its spaces (IfcSpace).")

    turn = squaring(largest(shape).exterior.coords for shape in footprints.values())
    budget = Budget()
    storeys: dict[int | None, Sketch] = defaultdict(lambda: Sketch(Origin.MODEL, budget))
    for id, shape in footprints.items():
        sketch = storeys[_ancestor(id, "IfcBuildingStorey", parents, things)]
        if spaces:
            sketch.room([ring @ turn for ring in rings_of(largest(shape))], _details(things[id], shape.area))
        else:
            sketch.lines += ((np.asarray(part.exterior.coords) @ turn, "") for part in polygons_in(shape))
    limits.check(len(storeys), limits.SHEETS, "floors")
    buildings = {
        storey: _name(_ancestor(storey, "IfcBuilding", parents, things), things) for storey in storeys
    }
    several = len(set(buildings.values())) > 1
    notes = [] if spaces else ["The model has no spaces (IfcSpace), so only its walls are drawn."]
    if shapeless := len(spaces - footprints.keys()):
        notes.append(f"Spaces with no shape are left out: {shapeless:,}.")
    return [
        sketch.sheet(1, _name(storey, things), buildings[storey] if several else "", notes)
        for storey, sketch in storeys.items()
    ]


def _parents(data: bytes) -> Iterator[tuple[int, int]]:
    """The library does not tell what is part of what."""
    for kind, arguments in _RELATION.findall(data):
        ids = re.findall(rb"#(\d{1,18})", re.sub(_TEXT, b"", arguments).partition(b",")[2].partition(b",")[2])
        if ids:
            whole, *parts = map(int, ids if kind.upper() == b"AGGREGATES" else reversed(ids))
            yield from ((part, whole) for part in parts)


def _ancestor(id: int | None, kind: str, parents: Mapping[int, int], things: Mapping[int, Any]) -> int | None:
    for _ in range(limits.NESTING):
        if id is None or (id in things and things[id]["ifc_type"] == kind):
            return id
        id = parents.get(id)
    return None


def _name(id: int | None, things: Mapping[int, Any]) -> str:
    return "" if id is None else things[id]["name"] or _long_name(things[id])


def _long_name(thing: Any) -> str:
    return clean(next((each["value"] for each in thing["attributes"] if each["name"] == "LongName"), ""))


def _footprint(mesh: Any) -> Any:
    corners = np.frombuffer(mesh["vertices"], "<f8").reshape(-1, 3)[:, :2]
    if not (abs(corners) < limits.COORDINATE).all():
        return None
    triangles = shapely.polygons(corners[np.frombuffer(mesh["faces"], "<u4").reshape(-1, 3)])
    whole = shapely.union_all(triangles[shapely.area(triangles) > 1e-6], grid_size=1e-4)
    closed = whole.buffer(0.002, join_style="mitre").buffer(-0.002, join_style="mitre")
    return closed.simplify(0.002) if closed.area else None


def _details(space: Any, drawn: float) -> Shape:
    """`Name` is the number and `LongName` the name, though some programs swap them."""
    number, name = clean(space["name"] or ""), _long_name(space)
    if not number or (not read_label(number).number and read_label(name).number == name):
        number, name = name, number
    return Shape((), "", number or clean(space["global_id"] or ""), name, "", _stated_area(space, drawn))


def _stated_area(space: Any, drawn: float) -> float:
    """The library does not tell the unit of area, so it is that which comes nearest to the outline."""
    stated = {p["name"].casefold(): p["value"] for each in space["property_sets"] for p in each["properties"]}
    stated |= {
        q["name"].casefold(): q["value"] for each in space["quantity_sets"] for q in each["quantities"]
    }
    for name in _AREAS:
        if re.fullmatch(r"\d{1,15}\.?\d*", str(stated.get(name))) and (area := float(stated[name])):
            areas = (area * unit for unit in (1, _SQUARE_FOOT, 1e-6))
            return round(min(areas, key=lambda each: abs(np.log(each / drawn))), 2)
    return 0
