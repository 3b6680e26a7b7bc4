"""Rooms with no outline of their own, and labels that only look like rooms' numbers."""

import pytest
import shapely
from drawing_makers import areas, boxes, cad, draw_floor, fitted, found, label, outline, saved, square

from osa.files.drawings import read_drawings, with_room_lists
from osa.model import Room

AREAS = pytest.approx(areas(), rel=0.005)


def doorways():
    """Of 0.9 m, in each room's wall to the corridor: its hinge, and the way into the room."""
    return [(corners[0][0] + 0.5, *((7, 1) if y > 6 else (5, -1))) for _, corners, (_, y) in boxes()]


def walls(thickness, door=0.9):
    rooms = shapely.union_all([shapely.Polygon(corners) for _, corners, _ in boxes()])
    gaps = shapely.union_all([shapely.box(x, y - 0.3, x + door, y + 0.3) for x, y, _ in doorways()])
    if not thickness:
        return shapely.get_parts(rooms.boundary.difference(gaps))
    solid = rooms.buffer(thickness, join_style="mitre").difference(rooms).difference(gaps)
    return shapely.get_parts(solid.boundary)


def numbered(document):
    for number, _, middle in boxes():
        label(document.modelspace(), number, middle)
    return saved(document)


@pytest.mark.parametrize("thickness", [0, 0.2])
@pytest.mark.parametrize("is_furnished", [False, True])
def test_rooms_are_traced_from_walls_with_doorways(thickness, is_furnished):
    document = cad()
    space = document.modelspace()
    for wall in walls(thickness):
        space.add_lwpolyline(wall.coords)
    for (x, y, way), (_, (corner, *_), _) in zip(doorways(), boxes(), strict=True) if is_furnished else ():
        space.add_line((x, y), (x, y + 0.9 * way))
        space.add_arc((x, y), 0.9, *((0, 90) if way > 0 else (270, 360)))
        outline(space, square(corner[0], corner[1] + 1.2, 0.9), "0")
    data = numbered(document)
    assert found(data) == AREAS
    assert "traced from the walls" in fitted(data).notes[0]


def test_double_doors_are_closed_too():
    document = cad()
    for wall in walls(0, door=1.8):
        document.modelspace().add_lwpolyline(wall.coords)
    assert found(numbered(document)) == AREAS


def test_a_drawing_in_which_most_numbers_have_no_outline_is_no_room_list():
    document = cad()
    for _, corners, _ in list(boxes())[:3]:
        outline(document.modelspace(), corners)
    data = numbered(document)
    assert with_room_lists((), read_drawings([("plan", data)])) == ()
    assert "Of its 7 rooms, 4 have no outline, so it is a background" in fitted(data).notes[0]


@pytest.mark.parametrize("code", [lambda index: f"CPT-{index % 2}", lambda index: f"F{index}"])
def test_an_untagged_space_is_not_named_after_a_finish(code):
    document = cad()
    space = document.modelspace()
    draw_floor(space)
    for index, (_, ((x, y), *_), _) in enumerate(list(boxes())[:6]):
        label(space, code(index), (x + 1, y + 1))
    outline(space, square(15.2, 0, 12))
    label(space, lobby := code(7), (20, 6))
    assert found(saved(document)) == AREAS
    assert lobby in fitted(saved(document), [Room(lobby, 144)]).views[0].matched


def test_rooms_may_be_numbered_like_codes():
    document = cad()
    draw_floor(document.modelspace(), "G")
    draw_floor(document.modelspace(), "1", shift=15.2)
    assert found(saved(document)) == areas("G") | areas("1")


@pytest.mark.parametrize(
    ("written", "read"),
    [(["19,875 m²"], 19.875), (["19.875 m2"], 19.875), (["1.250 m²", "12,5 m²"], 1250),
     (["1.250,5 m²"], 1250.5), (["1,250 m²", "12.5 m²"], 1250), (["1,076 SF"], 99.96)],
)  # fmt: skip
def test_three_digits_after_a_mark_are_read_by_the_other_labels(written, read):
    document = cad()
    draw_floor(document.modelspace())
    for text, (_, _, (x, y)) in zip(written, boxes(), strict=False):
        label(document.modelspace(), text, (x, y - 1))
    stated = {space.number: space.stated_area for space in fitted(saved(document)).views[0].view.spaces}
    assert stated["101"] == pytest.approx(read, abs=0.005)
