"""Rooms are found in every format, and by every convention, without being told the layers."""

import math

import pytest
from drawing_makers import (
    areas,
    boxes,
    cad,
    degrees,
    draw_floor,
    dxf,
    feature,
    fit,
    fitted,
    found,
    geojson,
    ifc,
    imdf,
    label,
    listed,
    outline,
    pdf,
    points,
    read_in_this_process,
    saved,
    square,
    svg,
    zipped,
)  # fmt: skip

from osa.files.drawings import is_drawing, read_drawings
from osa.files.drawings.finding.floors import floor_in_file_name
from osa.files.drawings.finding.labels import number_in_id, read_label
from osa.files.drawings.fitted import Basis
from osa.model import Room

AREAS = pytest.approx(areas(), rel=0.002)
TWO_FLOORS = pytest.approx(areas("1") | areas("2"), rel=0.002)


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    read_in_this_process(monkeypatch)


def floors(data):
    return {view.floor.name: sorted(s.number for s in view.view.spaces) for view in fitted(data).views}


@pytest.mark.parametrize(
    "make",
    [dxf, lambda: dxf(binary=True), geojson, lambda: pdf("Scale 1:100"), lambda: zipped({"a.dxf": dxf()})],
)
def test_a_drawing_with_a_scale_gives_the_areas(make):
    data = make()
    assert is_drawing("misnamed.csv", data)
    assert found(data) == AREAS


def test_ifc_gives_storeys_and_names():
    views = fitted(zipped({"model.ifc": ifc()})).views
    assert [view.floor.name for view in views] == ["Level 1", "Level 2"]
    assert {s.number: s.size for view in views for s in view.view.spaces} == TWO_FLOORS
    assert {space.name for space in views[0].view.spaces} == {"Büro"}


def test_imdf_is_read_zipped_or_loose_and_turned_square():
    loose = fit(read_drawings(list(imdf().items())), listed("2"))
    assert [view.floor.name for view in loose.views] == ["Level 1", "2"]
    assert found(zipped({f"deep/{name}": data for name, data in imdf().items()})) == TWO_FLOORS
    room = {room.id: room for room in loose.rooms}
    assert (room["204"].x - room["201"].x, room["204"].y - room["201"].y) == pytest.approx(
        (12.3, 0), abs=0.01
    )


def test_geojson_numbers_may_be_points_and_strays_are_left_out():
    rooms = [feature(corners) for _, corners, _ in boxes()] + [feature(square(9e5, 0, 4), name="999")]
    rooms.append(feature(square(math.nan, 0, 4), name="998"))
    marks = [
        {"properties": {"name": number}, "geometry": {"type": "Point", "coordinates": degrees(*middle)}}
        for number, _, middle in boxes()
    ]
    assert found(geojson(rooms + marks)) == AREAS
    assert "far from the rest: 998 and 999" in fitted(geojson(rooms + marks)).notes[0]


def test_a_turned_pdf_page_is_upright():
    room = {room.id: room for room in fitted(pdf(rotate=90), listed()).rooms}
    assert (room["104"].x - room["101"].x, room["104"].y - room["101"].y) == pytest.approx(
        (0, -12.3), abs=0.01
    )


@pytest.mark.parametrize(
    ("stated", "scale", "basis"),
    [(4, 1000, Basis.FILE), (6, 1000, Basis.USUAL_UNIT), (0, 100, Basis.USUAL_UNIT),
     (4, 1 / 0.0254, Basis.USUAL_UNIT), (1, 1 / 0.3048, Basis.USUAL_UNIT), (4, 1, Basis.USUAL_UNIT)],
)  # fmt: skip
def test_a_wrong_unit_is_put_right(stated, scale, basis):
    assert fitted(dxf(stated, scale=scale)).views[0].scale == (pytest.approx(1 / scale), basis)


def test_areas_in_labels_give_the_scale():
    body = "".join(
        f'<polygon points="{points(corners)}"/><text x="{x - 20}" y="{-y}"><tspan>{number} Office</tspan>'
        f'<tspan dy="9">{areas()[number] / 0.09290304:.1f} sq ft</tspan></text>'
        for number, corners, (x, y) in boxes(scale=40)
    )
    assert found(svg(body)) == AREAS


def test_labels_may_be_block_attributes():
    document = cad()
    document.blocks.new("STAMP").add_lwpolyline(square(-0.5, -0.5, 1), close=True)
    for index, (number, corners, (x, y)) in enumerate(boxes()):
        outline(document.modelspace(), corners)
        stamp = document.modelspace().add_blockref("STAMP", (x, y))
        said = {"A": f"D{index % 2}00", "B": number, "NAME": "Studio", "AREA": f"{areas()[number]:.2f}"}
        for tag, text in said.items():
            stamp.add_attrib(tag, text, (x, y), {"height": 0.15})
    assert found(saved(document)) == AREAS
    assert {space.name for space in fitted(saved(document)).views[0].view.spaces} == {"Studio"}


def test_rooms_may_be_hatches_with_islands():
    document = cad()
    for number, corners, middle in boxes():
        paths = document.modelspace().add_hatch().paths
        paths.add_polyline_path(corners)
        paths.add_polyline_path(square(corners[0][0] + 0.2, corners[0][1] + 0.2, 1), flags=0)
        label(document.modelspace(), number, middle)
    assert found(saved(document)) == pytest.approx({id: area - 1 for id, area in areas().items()})


@pytest.mark.parametrize("pieces", [lambda c: zip(c, c[1:] + c[:1], strict=True), lambda corners: [corners]])
def test_outlines_on_a_layer_for_rooms_may_be_loose_or_open(pieces):
    document = cad()
    for number, corners, middle in boxes():
        for piece in pieces(corners):
            document.modelspace().add_lwpolyline(piece, dxfattribs={"layer": "Rooms"})
        label(document.modelspace(), number, middle)
    assert found(saved(document)) == AREAS


def test_a_floor_may_be_in_turned_and_scaled_blocks():
    document = cad()
    draw_floor(document.blocks.new("INNER"), scale=10, layers=("0", "0"))
    document.blocks.new("OUTER").add_blockref("INNER", (5, 5), {"xscale": -0.1, "yscale": 0.1})
    document.modelspace().add_blockref("OUTER", (1e6, 5e6), {"rotation": 40})
    assert found(saved(document)) == AREAS


def test_a_bulge_counts():
    document = cad()
    draw_floor(document.modelspace())
    document.modelspace().add_lwpolyline([(16, 0, 0), (20, 0, 1), (20, 4, 0), (16, 4, 0)], "xyb", close=True)
    label(document.modelspace(), "108", (18, 2))
    assert found(saved(document))["108"] == pytest.approx(16 + 2 * math.pi, rel=0.005)


@pytest.mark.parametrize("layers", [("P2", "T2"), ("P1", "T1")])
def test_numbered_desks_doors_and_the_whole_floor_are_no_rooms(layers):
    document = cad()
    space = document.modelspace()
    draw_floor(space)
    outline(space, square(-1, -1, 17), layers[0])
    for index, (_, ((x, y), *_), _) in enumerate(boxes()):
        label(space, f"D{index}", (x + 2, y + 0.3), "T3", 0.1)
        for desk in range(2):
            outline(space, square(x + 0.2 + desk, y + 3.5, 0.9), layers[0])
            label(space, f"W-{index}{desk}", (x + 0.6 + desk, y + 4), layers[1], 0.08)
    assert found(saved(document)) == AREAS


def test_rooms_may_be_on_a_layer_for_each_department():
    document = cad()
    for index, (number, corners, middle) in enumerate(boxes()):
        outline(document.modelspace(), corners, ("Sales", "Legal", "Board")[index % 3])
        label(document.modelspace(), f"Office\n{number}", middle)
    assert found(saved(document)) == AREAS


def test_the_label_of_a_small_room_may_stand_beside_it():
    document = cad()
    draw_floor(document.modelspace())
    outline(document.modelspace(), square(15.2, 0, 0.8))
    label(document.modelspace(), "108", (16.4, 0.4))
    assert found(saved(document))["108"] == 0.64


def test_rooms_may_go_by_name():
    names = ["Oak", "Ash", "Elm", "Yew", "Fir", "Box Room", "Bay"]
    document = cad()
    for name, (_, corners, middle) in zip(names, boxes(), strict=True):
        outline(document.modelspace(), corners)
        label(document.modelspace(), name, middle)
    assert set(found(saved(document))) == set(names)
    assert list(fitted(saved(document), [Room("box room", 25)]).views[0].matched) == ["box room"]


def test_floors_side_by_side_are_told_apart_by_numbers_or_titles_and_wings_are_not():
    numbered, titled, wings = cad(), cad(), cad()
    for floor, shift, title in (("1", 0, "GROUND FLOOR PLAN"), ("2", 25, "Level 1")):
        draw_floor(numbered.modelspace(), floor, shift=shift)
        draw_floor(titled.modelspace(), "0", shift=shift)
        label(titled.modelspace(), title, (shift + 7, -3), height=1)
        draw_floor(wings.modelspace(), f"{'NS'[shift > 0]}1", shift=shift)
    assert floors(saved(numbered)) == {"1": list(areas("1")), "2": list(areas("2"))}
    assert floors(saved(titled)) == {"Ground": list(areas("0")), "1": list(areas("0"))}
    assert len(floors(saved(wings))) == 1


def test_floors_may_lie_on_top_of_each_other():
    document = cad()
    for floor in "12":
        draw_floor(document.modelspace(), floor, layers=(f"L{floor}-P", f"L{floor}-T"))
    groups = "".join(
        f'<g id="floor_{floor}"><g id="all">'
        + "".join(f'<polygon id="r{n}" points="{points(corners)}"/>' for n, corners, _ in boxes(floor))
        + "</g></g>"
        for floor in "12"
    )
    assert floors(saved(document)) == {"1": list(areas("1")), "2": list(areas("2"))}
    assert floors(svg(groups)) == {floor: [f"r{number}" for number in areas(floor)] for floor in "12"}


@pytest.mark.parametrize(
    "room",
    [
        '<path id="room-{number}" d="M{points}z"/>',
        '<g id="_x3{first}_{rest}"><polygon id="path88{number}" points="{points}"/></g>',
        '<polygon odd:prefix="1" points="{points}"><title>{number}</title></polygon>',
        '<defs><polygon id="p{number}" points="{points}"/></defs><use href="#p{number}" x="5"/>'
        '<g transform="translate({x} {y})"><text class="tag">{number}</text></g>',
        '<polygon id="rect{number}9" points="{points}"/><text class="tag" x="{x}" y="{y}">{number}</text>'
        '<rect id="desk{number}" width="9" height="9"/><rect id="door{number}" width="9" height="9"/>',
    ],
)
def test_svg_conventions(room):
    body = "<style>.tag{font-size:6px;text-anchor:middle}</style>" + "".join(
        room.format(number=n, first=n[0], rest=n[1:], points=points(corners), x=x, y=-y)
        for n, corners, (x, y) in boxes(scale=40)
    )
    sizes = {space.number: space.size / 1600 for space in fitted(svg(body)).views[0].view.spaces}
    assert sizes == AREAS


def test_with_no_outlines_rooms_are_placed_by_their_labels_and_frames_are_no_rooms():
    document = cad()
    for number, corners, (x, y) in boxes():
        document.modelspace().add_line(*corners[:2])
        outline(document.modelspace(), square(x - 0.3, y - 0.3, 0.6))
        label(document.modelspace(), number, (x, y))
    result = fitted(saved(document), listed())
    assert not result.floor_plans[0].outlines and result.floor_plans[0].backdrop
    assert result.rooms[3].x - result.rooms[0].x == pytest.approx(12.3)


@pytest.mark.parametrize(
    ("text", "number", "name", "area"),
    [
        ("B015 a \nStore", "B015a", "Store", 0), ("Room 2.14", "2.14", "", 0), ("A 101", "A 101", "", 0),
        ("A002\nLab\n50/60 places\n71,25 m²", "A002", "Lab", 71.25), ("12.5 m2", "", "", 12.5),
        ("Meeting 2\n1.14", "1.14", "Meeting 2", 0), ("Meeting 2", "Meeting 2", "Meeting", 0),
        ("OFFICE 204 1,076 SF", "204", "OFFICE", 99.96), ("101 Personnel", "101", "Personnel", 0),
        ("12'-6\" x 10'", "", "x", 0), ("3.5 x 4.2", "", "", 0), ("Level 3", "", "", 0),
        ("H=2.70", "", "", 0),
        ("All work to be done as in the rules of 2019", "", "", 0),
    ],
)  # fmt: skip
def test_a_label_is_taken_apart(text, number, name, area):
    assert read_label(text) == (number, name, pytest.approx(area, abs=0.01))


def test_ids_and_file_names():
    ids = {"_1C01": "1C01", "room_12": "12", "path123-4": "", "Layer 1": "", "Fill-3": "", "0": ""}
    assert {id: number_in_id(id) for id in ids} == ids
    names = {
        "HQ_Level-02.dxf": "2",
        "3rd floor.pdf": "3",
        "x_4og.dxf": "4",
        "a_g.svg": "G",
        "plan 2024.png": "",
    }
    assert {name: floor_in_file_name(name) for name in names} == names
