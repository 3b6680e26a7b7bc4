"""IFC, IMDF and GeoJSON as their specifications allow them. All is made up."""

import json
import math

import pytest
from drawing_makers import degrees, feature, geojson, square
from file_makers import exported, never_guessing

from osa.charts import floors_in_order
from osa.charts.footprints import lay_out
from osa.files import Dataset, load
from osa.files.drawings.geometry import edges_of
from osa.planning.distances import STOREY, Distances

STAFF = ("staff.csv", b"entity,size\nAnn,9\nBob,12\n")


class Model:
    def __init__(self, prefix="$"):
        self.rows = []
        self.axes = self.axes_at(0, 0, 0)
        self.context = self.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,{self.axes},$)")
        units = self.add(f"IFCUNITASSIGNMENT(({self.add(f'IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.)')}))")
        self.rooted("IFCPROJECT", f"'Made up',$,$,$,$,({self.context}),{units}")
        self.storey("Ground", 0.0)

    def add(self, text):
        self.rows.append(f"#{len(self.rows) + 1}={text};")
        return f"#{len(self.rows)}"

    def rooted(self, kind, rest):
        return self.add(f"{kind}('{len(self.rows):022}',$,{rest})")

    def axes_at(self, *point):
        return self.add(f"IFCAXIS2PLACEMENT3D({self.point(point)},$,$)")

    def point(self, point):
        return self.add(f"IFCCARTESIANPOINT(({','.join(f'{each:.3f}' for each in point)}))")

    def storey(self, name, elevation="$", z=0):
        self.place = self.add(f"IFCLOCALPLACEMENT($,{self.axes_at(0, 0, z)})")
        self.floor = self.rooted("IFCBUILDINGSTOREY", f"'{name}',$,$,{self.place},$,$,.ELEMENT.,{elevation}")

    def polyline(self, corners):
        ids = list(map(self.point, corners))
        return self.add(f"IFCPOLYLINE(({','.join(ids + ids[:1])}))")

    def indexed(self, corners, segments="$"):
        points = ",".join(f"({x:.3f},{y:.3f})" for x, y in (*corners, corners[0]))
        return self.add(
            f"IFCINDEXEDPOLYCURVE({self.add(f'IFCCARTESIANPOINTLIST2D(({points}))')},{segments},$)"
        )

    def solids(self, *curves):
        up = self.add("IFCDIRECTION((0.,0.,1.))")
        profiles = [self.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})") for curve in curves]
        solids = [self.add(f"IFCEXTRUDEDAREASOLID({each},{self.axes},{up},2.5)") for each in profiles]
        return f"'Body','SweptSolid',({','.join(solids)})"

    def space(self, number, drawn, kind="SPACE", name="", own="", made="ELEMENT", within=None, x=0):
        drawn = drawn if isinstance(drawn, str) else self.solids(self.polyline(drawn))
        shape = self.add(f"IFCSHAPEREPRESENTATION({self.context},{drawn})")
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))")
        place = self.add(f"IFCLOCALPLACEMENT({self.place},{self.axes_at(x, 0, 0)})")
        space = self.rooted("IFCSPACE", f"'{number}',$,'{own}',{place},{shape},'{name}',.{made}.,.{kind}.,$")
        self.rooted("IFCRELAGGREGATES", f"$,$,{within or self.floor},({space})")
        return space

    def __bytes__(self):
        head = "ISO-10303-21;\nHEADER;FILE_DESCRIPTION((''),'2;1');FILE_SCHEMA(('IFC4'));ENDSEC;\nDATA;"
        return "\n".join([head, *self.rows, "ENDSEC;", "END-ISO-10303-21;"]).encode()


def loaded(*drawings):
    return load([STAFF, *((f"plan{n}", bytes(data)) for n, data in enumerate(drawings))])


def areas(*drawings):
    return {room.id: round(room.area, 1) for room in loaded(*drawings).dataset.problem().rooms}


def stacked(problem):
    return [floor.name for floor in floors_in_order(problem)]


def storeys_between(problem, one, other):
    return Distances(problem.catalogue, ()).total({one: 1}, {other: 1}) / STOREY


def test_footprints_are_placed_and_have_holes_and_arcs():
    model = Model()
    model.space("A1", f"'FootPrint','Curve2D',({model.polyline(square(0, 0, 4))})")
    rings = f"{model.indexed(square(0, 0, 4))},{model.polyline(square(1, 1, 1))}"
    model.space(
        "A2", f"'FootPrint','GeometricCurveSet',({model.add(f'IFCGEOMETRICCURVESET(({rings}))')})", x=4
    )
    bow = model.indexed([(0, 0), (4, 0), (2, 2)], "(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,1)))")
    model.space("A3", f"'FootPrint','Curve2D',({bow})", x=20)
    model.space("A4", square(40, 0, 3))
    rooms = loaded(model).dataset.problem().rooms
    assert [room.area for room in rooms] == pytest.approx([16, 15, 2 * math.pi, 9], rel=0.03)
    assert rooms[0].adjacent == ("A2",)


@pytest.mark.parametrize(
    ("prefix", "unit", "curve"), [("$", 1, Model.indexed), (".MILLI.", 1000, Model.polyline)]
)
def test_map_coordinates_lose_no_precision(prefix, unit, curve):
    model = Model(prefix)
    for n in range(2):
        corners = square((-412_345.67 + 3.3 * n) * unit, 6_543_210.13 * unit, 3.3 * unit)
        model.space(f"B{n}", model.solids(curve(model, corners)))
    assert areas(model) == {"B0": 10.9, "B1": 10.9}


def test_no_area_counts_twice_and_types_are_in_plain_words():
    model = Model()
    model.space("G1", square(-5, -5, 50), "GFA")
    model.space("G2", square(-4, -4, 45), name="BGF Erdgeschoss")
    typed = model.space("G3", square(-3, -3, 40), "NOTDEFINED")
    kind = model.rooted("IFCSPACETYPE", "'Gross',$,$,$,$,$,$,.GFA.,$")
    model.rooted("IFCRELDEFINESBYTYPE", f"$,$,({typed}),{kind}")
    suite = model.space("S1", square(0, 0, 9), made="COMPLEX")
    office = model.space("1", square(0, 0, 4), "USERDEFINED", own="Team office", within=suite)
    model.space("1a", square(0, 0, 2), made="PARTIAL", within=office)
    model.space("2", square(10, 0, 4), "PARKING")
    model.space("3", square(15, 0, 4), "EXTERNAL")
    model.space("M3", square(15, 0, 4))
    read = loaded(model)
    assert {room.id: room.type for room in read.dataset.reading.rooms} == {
        "1": "Team office",
        "2": "parking",
        "3": "outdoor area",
    }
    for said in (
        "gross floor area are left out: G1, G2 and G3",
        ": S1.",
        ": 1a.",
        "on another are left out: M3",
    ):
        assert said in " ".join(read.notes)


@pytest.mark.parametrize("is_stated", [True, False])
def test_storeys_are_stacked_by_elevation_and_stay_so(is_stated):
    model = Model()
    for name, height in (("Atrium", 4.2), ("Zinc", -3.0), ("Mews", 0.0), ("Crown", 10.4)):
        model.storey(name, *((height, 0) if is_stated else ("$", height)))
        model.space(f"{name[0]}1", square(0, 0, 4))
    dataset = loaded(model).dataset
    stored = dataset.to_json()
    with never_guessing():
        problem = Dataset.from_json(stored).problem()
    assert stacked(problem) == ["Zinc", "Mews", "Atrium", "Crown"]
    assert storeys_between(problem, "Z1", "C1") == 4
    assert stacked(load([("plan.xlsx", exported(dataset))]).dataset.problem()) == stacked(problem)


def test_levels_are_stacked_by_ordinal():
    ordinals = {"Park": -1, "Lobby": 0, "East": 2, "West": 2}
    levels = [feature(square(0, 0, 9), "level", id, name={"en": id}, ordinal=n) for id, n in ordinals.items()]
    units = [feature(square(0, 0, 4), "unit", name={"en": f"{id[0]}1"}, level_id=id) for id in ordinals]
    problem = loaded(geojson(levels), geojson(units)).dataset.problem()
    assert stacked(problem) == list(ordinals)
    assert [storeys_between(problem, "P1", other) for other in ("L1", "E1", "W1")] == [1, 3, 3]


@pytest.mark.parametrize(
    "names",
    [
        ["2. UG", "1. UG", "EG", "1. OG", "DG"],
        ["UG2", "UG", "EG", "OG", "OG2"],
        ["Sótano 2", "Sótano 1", "Planta baja", "Planta 1"],
        ["2e sous-sol", "Rez-de-chaussée", "Entresol", "1er étage"],
        ["LG", "G", "UG", "1"],
    ],
)
def test_a_lists_floors_are_stacked_by_what_their_names_mean(names):
    rooms = "room,area,floor\n" + "".join(f"R{n},20,{name}\n" for n, name in enumerate(sorted(names)))
    dataset = load([STAFF, ("rooms.csv", rooms.encode())]).dataset
    assert stacked(dataset.problem()) == names
    assert stacked(load([("plan.xlsx", exported(dataset))]).dataset.problem()) == names


def test_work_that_was_stored_without_heights_keeps_its_order():
    stored = load([STAFF, ("rooms.csv", b"room,area,floor\nA,20,2. UG\nB,20,EG\n")]).dataset.to_json()
    older = stored.replace('"levels"', '"unknown"')
    assert stacked(Dataset.from_json(older).problem()) == ["EG", "2. UG"]


def ring(corners, place=degrees):
    return [place(*corner) for corner in (*corners, corners[0])]


PARTS = [[ring(square(0, 0, 5))], [ring(square(20, 0, 4)), ring(square(21, 1, 1))[::-1]]]
LINE = {"type": "LineString", "coordinates": ring(square(0, 0, 1))}


@pytest.mark.parametrize(
    "geometry",
    [
        {"type": "MultiPolygon", "coordinates": PARTS},
        {
            "type": "GeometryCollection",
            "geometries": [LINE, *({"type": "Polygon", "coordinates": p} for p in PARTS)],
        },
        {"rings": [each[::-1] for part in reversed(PARTS) for each in part]},
    ],
)
def test_a_room_in_parts_has_the_area_outline_and_neighbours_of_all(geometry):
    others = [feature(square(x, 0, 4), ref=ref) for ref, x in (("12", 5), ("13", 24), ("14", 11.5))]
    problem = loaded(
        geojson([{"properties": {"ref": "11"}, "geometry": geometry}, *others])
    ).dataset.problem()
    assert problem.room["11"].area == pytest.approx(40, abs=0.1)
    assert set(problem.room["11"].adjacent) == {"12", "13"}
    drawn = lay_out(problem.rooms, problem.floor_plans[0]).footprints[0].shape
    assert len(edges_of(problem.floor_plans[0].outlines["11"])) == 2
    assert (len(drawn.geoms), drawn.area) == (2, pytest.approx(40, abs=0.1))


def mercator(x, y):
    east, north = map(math.radians, degrees(x, y))
    return [6_378_137 * east, 6_378_137 * math.asinh(math.tan(north))]


@pytest.mark.parametrize(
    ("said", "place"),
    [
        ({"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG:6.18:3:3857"}}}, mercator),
        ({"crs": {"type": "EPSG", "properties": {"code": 900913}}}, mercator),
        ({"coordRefSys": "https://www.opengis.net/def/crs/EPSG/0/3857"}, mercator),
        ({"spatialReference": {"wkid": 102100}}, mercator),
        ({"spatialReference": {"wkt": 'PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere"]'}}, mercator),
        ({"spatialReference": {"wkid": 25832}}, lambda x, y: [500_000 + x, 5_600_000 + y]),
    ],
)
def test_projections_by_any_name(said, place):
    rooms = [
        {"attributes": {"NAME": f"C{n}"}, "geometry": {"rings": [ring(square(5 * n, 0, 5), place)]}}
        for n in (1, 2)
    ]
    assert areas(json.dumps({"features": rooms} | said).encode()) == {"C1": 25, "C2": 25}


def test_units_without_names_or_drawn_twice_are_accounted_for():
    units = [
        ("office", None, 0),
        ("walkway", None, 4),
        ("opentobelow", "7", 8),
        *[("phoneroom", "8", 12)] * 2,
    ]
    read = loaded(
        geojson([feature(square(x, 0, 4), "unit", category=use, name=name) for use, name, x in units])
    )
    assert {room.id: room.type for room in read.dataset.reading.rooms} == {
        "Unnamed 1": "office",
        "7": "void",
        "8": "phone room",
    }
    assert "are not rooms: 1 corridor" in " ".join(read.notes)
    assert "read once: 8" in " ".join(read.notes)
