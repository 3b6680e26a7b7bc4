"""One small made-up floor, in every format and convention.

Four rooms stand north of a corridor 2 m wide, and three south of it. Lengths are metres.
"""

import io
import json
import math
import zipfile
from importlib import import_module

import ezdxf
from PIL import Image

from osa.files.drawings import fitting, read_drawings
from osa.files.drawings.finding.fits import find_fit
from osa.files.drawings.sheet import pack
from osa.model import Room

BOXES = {
    "01": (0, 7, 3, 12), "02": (3.2, 7, 7.2, 12), "03": (7.4, 7, 12.4, 12), "04": (12.6, 7, 15, 12),
    "05": (0, 0, 7.2, 5), "06": (7.4, 0, 12.4, 5), "07": (12.6, 0, 15, 5),
}  # fmt: skip


def boxes(floor="1", scale=1, shift=0):
    """Each room's number, corners and middle."""
    for number, (left, bottom, right, top) in BOXES.items():
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        middle = ((left + right) / 2 + shift) * scale, (bottom + top) / 2 * scale
        yield floor + number, [((x + shift) * scale, y * scale) for x, y in corners], middle


def areas(floor="1"):
    return {floor + number: round((r - x) * (t - y), 2) for number, (x, y, r, t) in BOXES.items()}


def listed(floor="1", name=None):
    return [Room(id, area, floor if name is None else name) for id, area in areas(floor).items()]


def read_in_this_process(monkeypatch):
    """It saves a second a file. Some tests read in a process apart, as the product does."""
    readers = "osa.files.drawings.formats"
    monkeypatch.setattr(
        f"{readers}.detecting.read_apart",
        lambda kind, data: pack(import_module(f"{readers}.{kind}").read(data)),
    )


def fitted(data, rooms=(), name="plan"):
    return fit(read_drawings([(name, data)]), rooms)


def found(data, name="plan"):
    """The areas of the rooms that are found with no list."""
    views = fitted(data, name=name).views
    return {s.number: round(s.size * view.scale.metres**2, 2) for view in views for s in view.view.spaces}


def square(x, y, side):
    return [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]


def cad(units=6):
    document = ezdxf.new()
    document.header["$INSUNITS"] = units
    return document


def outline(space, corners, layer="P1"):
    space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})


def label(space, text, at, layer="T1", height=0.2):
    space.add_mtext(text, {"layer": layer, "char_height": height, "insert": at, "attachment_point": 5})


def draw_floor(space, floor="1", scale=1, shift=0, layers=("P1", "T1"), text="{}"):
    for number, corners, middle in boxes(floor, scale, shift):
        outline(space, corners, layers[0])
        label(space, text.format(number), middle, layers[1], 0.2 * scale)


def saved(document, binary=False):
    stream = io.BytesIO() if binary else io.StringIO()
    document.write(stream, "bin" if binary else "asc")
    return stream.getvalue() if binary else stream.getvalue().encode()


def dxf(units=6, binary=False, **options):
    document = cad(units)
    draw_floor(document.modelspace(), **options)
    return saved(document, binary)


def svg(body=None, before=""):
    if body is None:
        body = "".join(
            f'<polygon points="{points(corners)}"/>'
            f'<text x="{x}" y="{-y}" text-anchor="middle">{number}</text>'
            for number, corners, (x, y) in boxes(scale=40)
        )
    return f'{before}<svg xmlns="http://www.w3.org/2000/svg" font-size="9">{body}</svg>'.encode()


def points(corners):
    return " ".join(f"{x},{-y}" for x, y in corners)


def pdf_floor(floor="1", shift=0, scale=72 / 2.54):
    steps = []
    for number, (first, *rest), (x, y) in boxes(floor, scale, shift):
        sides = " ".join(f"{a:.3f} {b:.3f} l" for a, b in rest)
        steps.append(f"{first[0]:.3f} {first[1]:.3f} m {sides} h S {pdf_text(number, x, y)}")
    return "\n".join(steps)


def pdf_text(words, x=10, y=380):
    return f"BT /F 8 Tf {x:.1f} {y:.1f} Td ({words}) Tj ET"


def pdf_stream(content, keys=""):
    return f"<<{keys}/Length {len(content)}>>stream\n{content}\nendstream"


def pdf_of(content, page="/MediaBox[0 0 1200 400]", catalog="", resources="", more=()):
    """The objects in `more` are numbered from 5."""
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R{page}/Contents 4 0 R"
        f"/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>{resources}>>>>",
        pdf_stream(content),
        *more,
    ]
    body = "".join(f"{n} 0 obj\n{each}\nendobj\n" for n, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()


def pdf(words="", rotate=0):
    """At 1:100."""
    return pdf_of(f"{pdf_text(words)}\n{pdf_floor()}", f"/MediaBox[0 0 500 400]/Rotate {rotate}")


def picture(format="PNG", size=(300, 240), mode="RGB"):
    stream = io.BytesIO()
    Image.new(mode, size, "white").save(stream, format)
    return stream.getvalue()


def degrees(x, y):
    """At 60° north, where a degree is 55,800 m east and 111,412 m north, and turned by 30°."""
    point = complex(x, y) * complex(math.cos(math.pi / 6), math.sin(math.pi / 6))
    return [10 + point.real / 55_800, 60 + point.imag / 111_412]


def feature(corners, kind=None, id=None, **properties):
    ring = [degrees(*corner) for corner in (*corners, corners[0])]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "id": id, "feature_type": kind, "properties": properties, "geometry": geometry}


def geojson(features=None):
    features = features or [feature(corners, Room_No=number, Level=1) for number, corners, _ in boxes()]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def imdf():
    units = [
        feature(corners, "unit", name={"en": number}, level_id=f"id{floor}", category="office")
        for floor in "12"
        for number, corners, _ in boxes(floor)
    ]
    levels = [feature(square(0, 0, 15), "level", f"id{n}", name={"en": f"Level {n}"}) for n in "12"]
    return {"unit.geojson": geojson(units), "level.geojson": geojson(levels)}


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def ifc(furniture=()):
    """In millimetres, on two storeys. `furniture`: the name and the corners of each piece on the first."""
    rows = []

    def add(text):
        rows.append(f"#{len(rows) + 1}={text};")
        return f"#{len(rows)}"

    def rooted(kind, rest):
        return add(f"{kind}('{len(rows):022}',$,{rest})")

    axes = add(f"IFCAXIS2PLACEMENT3D({add('IFCCARTESIANPOINT((0.,0.,0.))')},$,$)")
    context = add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,{axes},$)")
    units = add(f"IFCUNITASSIGNMENT(({add('IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)')}))")
    rooted("IFCPROJECT", f"'Made up',$,$,$,$,({context}),{units}")
    place, up = add(f"IFCLOCALPLACEMENT($,{axes})"), add("IFCDIRECTION((0.,0.,1.))")

    def extruded(corners):
        ids = [add(f"IFCCARTESIANPOINT(({x:.1f},{y:.1f}))") for x, y in corners]
        ring = add(f"IFCPOLYLINE(({','.join(ids + ids[:1])}))")
        profile = add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{ring})")
        solid = add(f"IFCEXTRUDEDAREASOLID({profile},{axes},{up},2700.)")
        body = add(f"IFCSHAPEREPRESENTATION({context},'Body','SweptSolid',({solid}))")
        return add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")

    for floor in "12":
        storey = rooted("IFCBUILDINGSTOREY", f"'Level {floor}',$,$,{place},$,$,.ELEMENT.,0.")
        spaces = []
        for number, corners, _ in boxes(floor, scale=1000):
            shape = extruded(corners)
            name = r"'B\X2\00FC\X0\ro'"
            spaces.append(rooted("IFCSPACE", f"'{number}',$,$,{place},{shape},{name},.ELEMENT.,.INTERNAL.,$"))
        rooted("IFCRELAGGREGATES", f"'It''s #1; or so',$,{storey},({','.join(spaces)})")
        for name, corners in furniture if floor == "1" else ():
            piece = rooted("IFCFURNITURE", f"'{name}',$,$,{place},{extruded(corners)},$,$")
            rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", f"$,$,({piece}),{storey}")
    head = "HEADER;FILE_DESCRIPTION((''),'2;1');FILE_SCHEMA(('IFC4'));ENDSEC;"
    return "\n".join(["ISO-10303-21;", head, "DATA;", *rows, "ENDSEC;", "END-ISO-10303-21;"]).encode()


def fit(drawings, rooms, unplanned=()):
    return fitting.fitted(drawings, rooms, find_fit(drawings, rooms, unplanned))
