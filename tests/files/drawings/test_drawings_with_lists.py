"""Drawings beside a room list or in its place, with the planner's corrections, from upload to export."""

from dataclasses import replace

import pytest
from drawing_makers import (
    areas,
    boxes,
    cad,
    draw_floor,
    dxf,
    fit,
    fitted,
    ifc,
    label,
    listed,
    outline,
    picture,
    saved,
    square,
    svg,
)  # fmt: skip
from small_problems import first_answer

from benchmarks.drawings import known_rooms, misses, views_in
from osa.files import Dataset, load, write_workbook
from osa.files.drawings import read_drawings
from osa.files.drawings.drawing import NO_LAYER, Placement
from osa.files.drawings.fitted import Basis
from osa.model import Floor, Room
from osa.planning.settings import Settings

PEOPLE = ("people.csv", b"name,size\nAda,9\nBo,12\n")
WALLS = {"101 102", "102 103", "103 104", "105 106", "106 107"}
FACING = {"101 105", "102 105", "103 106", "104 107"}


def room_list(rooms):
    rows = "".join(f"{room.id},{room.area},{room.floor}\n" for room in rooms)
    return "rooms.csv", f"room,area,floor\n{rows}".encode()


def pairs(neighbours):
    return {f"{a} {b}" for a, others in neighbours.items() for b in others if a < b}


def corrected(dataset, **changes):
    return dataset.with_drawings([replace(dataset.drawings[0], **changes)])


def test_rooms_share_walls_and_face_each_other():
    assert pairs(fitted(dxf(), listed()).neighbours) == WALLS | FACING


@pytest.mark.parametrize(("name", "across"), [("Corridor", FACING), ("Archive", set())])
def test_rooms_face_each_other_over_a_corridor_but_not_through_a_room(name, across):
    document = cad()
    draw_floor(document.modelspace())
    for number, left, right in (("108", 0, 7.3), ("109", 7.3, 15)):
        outline(document.modelspace(), [(left, 5.1), (right, 5.1), (right, 6.9), (left, 6.9)])
        label(document.modelspace(), f"{number} {name}", (left + 3, 6))
    assert pairs(fitted(saved(document), listed()).neighbours) == WALLS | across


def test_a_room_within_another_is_next_to_it_and_not_hidden():
    document = cad()
    draw_floor(document.modelspace())
    outline(document.modelspace(), square(0.7, 1.5, 2))
    label(document.modelspace(), "108", (1.7, 2.5))
    result = fitted(saved(document), [*listed(), Room("108", 4, "1")])
    assert result.neighbours["108"] == ("105",)
    ring = result.floor_plans[0].outlines["105"]
    assert sum(
        a[0] * b[1] - a[1] * b[0] for a, b in zip(ring, ring[1:] + ring[:1], strict=True)
    ) / 2 == pytest.approx(32)


def test_the_list_gives_the_scale_keeps_its_figures_and_differences_are_told():
    rooms = [replace(listed()[0], area=40), *listed()[1:-1], Room("199", 9, "1"), Room("201", 9, "2")]
    result = fitted(svg(), rooms)
    assert result.views[0].scale == (pytest.approx(1 / 40), Basis.LIST)
    assert [room.area for room in result.rooms] == [room.area for room in rooms]
    assert result.rooms[3].x - result.rooms[0].x == pytest.approx(12.3)
    assert (result.undrawn, result.rooms[-2].x) == (("199",), None)
    said = " ".join(result.notes)
    assert (
        "not planned with: 107." in said and "the list's area is used: 101." in said and "floor: 199." in said
    )


def test_rooms_that_are_not_planned_with_are_not_reported():
    result = fit(read_drawings([("plan", dxf())]), listed()[:5], unplanned=["106", "107"])
    assert result.notes == ("plan: 5 rooms found on floor 1.",)


def test_a_list_in_square_feet_that_does_not_say_so_is_pointed_out():
    rooms = [replace(room, area=room.area / 0.09290304) for room in listed()]
    assert "areas are in sq ft" in " ".join(fitted(dxf(), rooms).notes)


@pytest.mark.parametrize(
    ("drawn", "id"),
    [
        ("{}", "Room {}"),
        ("{}", "HQ-{}"),
        ("HQ-{}", "{}"),
        ("0{}", "{}"),
        ("A.{}", "a {}"),
        ("{}", "North/1/{}"),
    ],
)
def test_numbers_match_though_they_are_spelled_differently(drawn, id):
    rooms = [replace(room, id=id.format(room.id), building="North") for room in listed()]
    matched = fitted(dxf(text=drawn), rooms).views[0].matched
    assert {room: round(space.size, 2) for room, space in matched.items()} == {r.id: r.area for r in rooms}


def test_floors_that_are_numbered_alike_go_by_the_file_name_or_the_planner():
    rooms = [Room(f"{floor}/{id}", area, floor) for floor in "G2" for id, area in areas("").items()]
    upper, lower = read_drawings([("level 2.dxf", dxf(floor="")), ("ground.dxf", dxf(floor="", shift=1))])
    assert [view.floor.name for view in fit([upper, lower], rooms).views] == ["2", "G"]
    swapped = fit([upper.with_floor("0.0", Floor("", "G")), lower], rooms).views
    assert [min(view.matched) for view in swapped] == ["G/01", "2/01"]


@pytest.mark.slow
def test_a_list_without_floors_or_areas_takes_them_from_the_drawing():
    names = "".join(f"{id},Office\n" for id in areas("1") | areas("2"))
    dataset = load([("rooms.csv", f"room,type\n{names}".encode()), PEOPLE, ("model.ifc", ifc())]).dataset
    assert [(r.floor, r.area) for r in dataset.problem().rooms][::7] == [("Level 1", 15), ("Level 2", 15)]


def test_a_second_drawing_of_a_floor_is_pointed_out():
    dataset = load([("floor 1.dxf", dxf()), ("floor 1 again.dxf", dxf(shift=1)), PEOPLE]).dataset
    assert [room.id for room in dataset.problem().rooms] == list(areas())
    assert "again.dxf: Not used: another drawing shows its rooms" in " ".join(dataset.reading.notes)


def test_wings_in_two_files_make_one_floor():
    drawings = read_drawings([("west", dxf()), ("east", dxf(floor="2", shift=15.2))])
    result = fit(drawings, listed("1", "G") + listed("2", "G"))
    assert len(result.floor_plans) == 1 and "201" in result.neighbours["104"]


def test_a_drawing_is_the_room_list_until_one_comes():
    dataset = load([("floor 1.dxf", dxf()), PEOPLE]).dataset
    problem = dataset.problem()
    assert {room.id: room.area for room in problem.rooms} == areas()
    assert pairs({room.id: room.adjacent for room in problem.rooms}) == WALLS | FACING
    assert set(problem.floor_plans[0].outlines) == set(areas())
    later = load([room_list(listed()[:4])], onto=dataset).dataset.problem()
    assert [room.id for room in later.rooms if room.x] == ["101", "102", "103", "104"]


def test_edits_to_a_drawn_list_outlast_corrections_that_do_not_change_it():
    dataset = load([("plan.dxf", dxf()), PEOPLE]).dataset
    edited = dataset.with_table(1, dataset.tables[1].with_cells({(1, 1): 14.0}))
    assert corrected(edited, layer="P1").problem().room["101"].area == 14
    assert corrected(edited, metres=0.5).problem().room["101"].area == 3.75
    assert not edited.with_drawings([]).reading.rooms


def test_a_drawing_without_a_scale_is_no_room_list_until_it_is_given_one():
    dataset = load([("plan.svg", svg()), PEOPLE]).dataset
    assert not dataset.reading.rooms and "give it a scale" in " ".join(dataset.reading.notes)
    assert {room.id: room.area for room in corrected(dataset, metres=1 / 40).problem().rooms} == areas()


def test_the_planner_may_choose_the_layer_and_a_newer_file_keeps_the_choice():
    document = cad()
    draw_floor(document.modelspace())
    for _, _, (x, y) in boxes():
        outline(document.modelspace(), square(x - 1, y - 1, 2), "Carpets")
    (drawing,) = read_drawings(
        [("plan", saved(document))], [replace(read_drawings([("plan", dxf())])[0], layer="Carpets")]
    )
    for layer, size in ((drawing.layer, 4), ("", 15), (NO_LAYER, 0)):
        assert fit([replace(drawing, layer=layer)], listed()).views[0].matched["101"].size == size


def test_rooms_are_placed_on_a_picture_by_clicks():
    (drawing,) = read_drawings([("floor 1.png", picture())])
    assert len(fit([drawing], listed()).undrawn) == 7
    for number, _, middle in boxes(scale=20):
        drawing = drawing.with_room(number, Placement("0.0", middle))
    result = fit([replace(drawing, metres=15 / 300)], listed())
    assert [(room.x, room.y) for room in result.rooms] == [pytest.approx(middle) for *_, middle in boxes()]
    assert result.floor_plans[0].picture[1:] == (0, 0, 15, 12) and not result.undrawn


def test_a_click_in_an_outline_gives_the_room_that_outline():
    document = cad()
    for _, corners, _ in boxes():
        outline(document.modelspace(), corners)
    (drawing,) = read_drawings([("plan", saved(document))])
    for number, _, middle in boxes():
        drawing = drawing.with_room(number, Placement("0.0", middle))
    assert pairs(fit([drawing], listed()).neighbours) == WALLS | FACING


def test_drawings_and_corrections_survive_the_store_and_the_export():
    dataset = load([room_list([*listed(), Room("199", 9, "1")]), PEOPLE, ("plan.svg", svg())]).dataset
    dataset = dataset.with_drawings([dataset.drawings[0].with_room("199", Placement("0.0", (300, 240)))])
    problem = dataset.problem()
    result = first_answer(problem)
    exported = load([("plan.xlsx", write_workbook(dataset, Settings(), result))]).dataset
    for reopened in (Dataset.from_json(dataset.to_json()), exported):
        assert reopened.drawings == dataset.drawings
        assert (reopened.problem().rooms, reopened.problem().floor_plans) == (
            problem.rooms,
            problem.floor_plans,
        )


def test_a_drawn_list_is_still_the_drawings_after_export():
    dataset = load([PEOPLE, ("plan.dxf", dxf())]).dataset
    workbook = write_workbook(dataset, Settings(), first_answer(dataset.problem()))
    reopened = load([("plan.xlsx", workbook)]).dataset
    assert reopened.problem().rooms == dataset.problem().rooms
    assert corrected(reopened, metres=0.5).problem().room["101"].area == 3.75


@pytest.mark.slow
def test_most_rooms_of_real_drawings_are_found(instances):
    folder = instances.parent / "drawings"
    for file, known in known_rooms(folder).items():
        assert len(misses(views_in(folder / file), known)) <= 0.15 * len(known), file
