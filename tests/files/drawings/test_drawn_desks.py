"""Desks in drawings. Room 105 is 7.2 by 5 m at the origin, and 106 is east of it."""

from dataclasses import replace

import pytest
from drawing_makers import (
    areas,
    boxes,
    cad,
    draw_floor,
    feature,
    geojson,
    ifc,
    imdf,
    label,
    outline,
    pdf_floor,
    pdf_of,
    pdf_text,
    points,
    read_in_this_process,
    saved,
    square,
    svg,
    zipped,
)

from osa.files import load, write_workbook
from osa.files.building.seats import with_seats
from osa.files.drawings.finding import desk_rooms
from osa.files.drawings.sheet import pack
from osa.planning.result import Result, Status
from osa.planning.settings import Settings

BENCH = [(1 + 1.6 * column, 0.8 + 0.8 * row) for column in range(3) for row in (1, 0)]
PEOPLE = ("people.csv", b"name,team\nAnn Lee,Sales\nBo Chen,Sales\n")
ROOMS = ("rooms.csv", b"room,area,seats\n105,36,6\n106,25,2\n")


def oblong(x, y, length=1.6, width=0.8, scale=1):
    corners = [(x, y), (x + length, y), (x + length, y + width), (x, y + width)]
    return [(a * scale, b * scale) for a, b in corners]


def plan(*furnishers):
    document = cad()
    draw_floor(document.modelspace())
    for furnish in furnishers:
        furnish(document.modelspace())
    return "plan.dxf", saved(document)


def tops(space):
    for corner in BENCH:
        outline(space, oblong(*corner), "X")


def chairs(space):
    for x, y in BENCH:
        space.add_circle((x + 0.8, y + (1.1 if y > 1 else -0.3)), 0.25)


def numbers(space):
    for number, (x, y) in enumerate(BENCH, 1):
        label(space, f"D{number:03}", (x + 0.8, y + 0.4), "N", 0.3)


def blocks(space):
    """Of loose lines, turned, and each with its chair."""
    block = space.doc.blocks.new("Workstation")
    corners = oblong(0, 0)
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        block.add_line(start, end)
    block.add_circle((0.8, 1.1), 0.25)
    for x in (2, 4, 6):
        for y in (0.3, 3):
            space.add_blockref("Workstation", (x, y), {"rotation": 80})


def corner_desks(space):
    for x, y in ((x, y) for x in (0.3, 2.5, 4.7) for y in (0.3, 3)):
        shape = [(0, 0), (1.8, 0), (1.8, 0.7), (0.7, 0.7), (0.7, 1.6), (0, 1.6)]
        outline(space, [(x + a, y + b) for a, b in shape], "I-FURN")


def loose_lines(space):
    for corners in (oblong(*corner) for corner in ((x, y) for x in (0.5, 2.5, 4.5) for y in (0.5, 3.5))):
        for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
            space.add_line(start, end, {"layer": "I-FURN"})


def stations(space):
    for x, y in ((x, y) for x in (0.2, 2.4, 4.6) for y in (0.2, 1.6)):
        outline(space, oblong(x, y, 2.2, 1.4), "X")
        space.add_circle((x + 1.1, y + 0.7), 0.25)


def piers(space):
    for x in (0.2, 2.6, 5):
        outline(space, oblong(x, 0), "A-WALL")
        outline(space, square(x + 0.5, 0.9, 0.6), "A-WALL")


def tables(space):
    for x in (0.5, 2.8, 5.1):
        outline(space, oblong(x, 1), "I-FURN")
        for corner in ((x + 0.1, 0.4), (x + 1, 0.4), (x + 0.1, 1.9), (x + 1, 1.9)):
            outline(space, square(*corner, 0.5), "I-FURN")


def tiles(space):
    for x, y in ((1.4 * x, 0.7 * y) for x in range(5) for y in range(7)):
        outline(space, oblong(x, y, 1.4, 0.7), "X")


def frames(space):
    for _, _, (x, y) in boxes():
        outline(space, oblong(x - 0.8, y - 0.4), "T1")


def cupboards(space):
    for corner in BENCH:
        outline(space, oblong(*corner), "FURN-STORAGE")


def read(*files):
    loaded = load([*files, PEOPLE])
    return loaded.dataset.problem(), " ".join(loaded.notes)


@pytest.mark.parametrize(
    "drawn", [[tops], [tops, chairs], [blocks], [corner_desks], [loose_lines], [stations]]
)
def test_with_no_list_the_desks_are_numbered_in_their_room(drawn):
    problem, notes = read(plan(*drawn), ROOMS)
    assert [(desk.id, desk.room) for desk in problem.desks] == [(f"105-0{n}", "105") for n in range(1, 7)]
    assert "6 desks in 1 room" in notes


@pytest.mark.parametrize("drawn", [chairs, tables, tiles, frames, cupboards, piers])
def test_other_things_are_no_desks(drawn):
    problem, notes = read(plan(drawn), ROOMS)
    assert not problem.desks and "drawn" not in notes.replace("Drawn, but not in the room list", "")


def test_tables_that_are_pushed_together_in_a_meeting_room_are_no_desks():
    problem, _ = read(
        plan(tops, chairs), ("rooms.csv", b"room,type,seats\n105,Meeting room,6\n106,Office,2\n")
    )
    assert not problem.desks


def test_listed_desks_take_their_places_and_rooms_from_the_drawing():
    listed = "desk,occupant\n" + "".join(f"d-{n},\n" for n in range(2, 8)).replace("2,", "2,Ann Lee")
    problem, notes = read(plan(tops, numbers), ("desks.csv", listed.encode()))
    desk, (corner, *_) = problem.desk["d-2"], sorted(problem.floor_plans[0].outlines["105"])
    assert desk.room == problem.entity["Ann Lee"].current_room == "105"
    assert (desk.x - corner[0], desk.y - corner[1]) == pytest.approx((1.8, 1.2))
    assert problem.desk["d-7"].x is None
    assert "drawing of their floor: d-7." in notes and "not planned with: D001." in notes


def test_a_desks_number_is_no_room_even_in_larger_type():
    dataset = load([plan(tops, numbers)]).dataset
    assert {room.id for room in dataset.reading.rooms} == areas().keys()


def test_a_room_list_that_counts_other_seats_is_used_with_a_note():
    problem, notes = read(plan(tops), ("rooms.csv", b"room,area,seats\n105,36,4\n"))
    assert problem.room["105"].seats == 4 and not problem.desks
    assert "105 (6 drawn)" in notes


def test_a_few_desks_do_not_become_all_the_seats_of_a_floor():
    reading = load([plan(tops), PEOPLE], size=8).dataset.reading
    assert not reading.problem.desks and any("Most workplaces" in note for note in reading.notes)


def test_seats_that_are_added_go_into_the_room_list():
    dataset = load([plan(tops), ROOMS, PEOPLE]).dataset
    changed = replace(dataset, tables=with_seats(dataset.tables, dataset.reading, {"105": 7}))
    assert changed.problem().room["105"].seats == 7


def test_a_desk_today_that_the_drawing_does_not_number_is_no_fault():
    people = ("people.csv", b"name,current room,current desk\nAnn Lee,105,X9\nBo Chen,105,105-02\n")
    ann, bo = load([plan(tops), ROOMS, people]).dataset.problem().entities
    assert (ann.current_room, ann.current_desk, bo.current_desk) == ("105", "", "105-02")


def _svg():
    desks = (
        f'<polygon id="desk-{n}" points="{points(oblong(*at, scale=40))}"/>' for n, at in enumerate(BENCH, 1)
    )
    return svg().replace(b"</svg>", "".join(desks).encode() + b"</svg>")


def _pdf():
    boxes = (" ".join(f"{v * 72 / 2.54:.2f}" for v in (*at, 1.6, 0.8)) + " re S" for at in BENCH)
    return pdf_of("\n".join((pdf_text("1:100"), pdf_floor(), *boxes)))


def _ifc():
    pieces = [(f"Desk {n}", oblong(*at, scale=1000)) for n, at in enumerate(BENCH, 1)]
    return ifc([*pieces, ("Desk chair", oblong(1, 3, scale=1000)), ("Table", oblong(4, 3, scale=1000))])


def _imdf():
    desks = [feature(oblong(*at), "fixture", level_id="id1", category="desk") for at in BENCH]
    return zipped(imdf() | {"fixture.geojson": geojson(desks)})


@pytest.mark.parametrize("make", [_svg, _pdf, _ifc, _imdf])
def test_other_formats_have_desks_too(make, monkeypatch):
    read_in_this_process(monkeypatch)
    problem, _ = read(("plan", make()), ROOMS)
    assert [desk.room for desk in problem.desks] == ["105"] * 6
    assert max(d.x for d in problem.desks) - min(d.x for d in problem.desks) == pytest.approx(3.2, abs=0.05)


def test_a_workbook_opens_with_its_desks_and_finds_none_again(monkeypatch):
    dataset = load([plan(tops), ROOMS, PEOPLE]).dataset
    workbook = write_workbook(dataset, Settings(), Result(Status.FEASIBLE, None))
    monkeypatch.setattr(desk_rooms, "drawn_desks", None)
    assert load([("saved.xlsx", workbook)]).dataset.problem().desks == dataset.problem().desks != ()


def test_a_drawing_that_was_stored_with_no_furniture_has_no_desks():
    dataset = load([plan(tops), ROOMS, PEOPLE]).dataset
    (drawing,) = dataset.drawings
    old = replace(drawing, content=pack([replace(sheet, furniture=()) for sheet in drawing.sheets]))
    assert not dataset.with_drawings([old]).problem().desks
