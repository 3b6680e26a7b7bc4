"""The heatmap on a drawing. tests/browser/test_floor_plan_in_browser.py clicks on it in Chromium."""

import math
import random
from dataclasses import replace

import pytest
import shapely

from osa.charts import drawn_floors, floor_plan
from osa.charts.groups import group_colours
from osa.charts.style import LIGHT
from osa.model import Entity, Floor, Room
from osa.model.drawing import FloorPlan, Picture
from osa.planning.problem import Problem
from osa.planning.scorer import score
from osa.rules.rule import Constraint

FLOOR = Floor("", "1")


def box(left, bottom, right, top):
    return (left, bottom), (right, bottom), (right, top), (left, top)


OUTLINES = {
    "ell": ((0, 0), (12, 0), (12, 4), (5, 4), (5, 10), (0, 10)),
    "nook": box(5, 4, 12, 10),
    "open": box(12, 0, 30, 10),
    "<b>booth": box(19, 4, 23, 7),
}
ROOMS = tuple(Room(id, 10, "1", adjacent=("nook",) * (id == "ell")) for id in OUTLINES)
PROBLEM = Problem(
    (*ROOMS, Room("upstairs", 10, "2")),
    (Entity("Ann", 9, group="Law"), Entity("Bo", 3, group="Art"), Entity("Cy", 10, group="Art")),
    (Constraint("same_room", "Bo", ("Cy",)),),
    floor_plans=(FloorPlan(FLOOR, OUTLINES),),
)
PLAN = {"Ann": "open", "Bo": "open", "Cy": "ell"}


def draw(problem=PROBLEM, plan=PLAN, **options):
    return floor_plan(problem, plan, score(problem, plan), FLOOR, **options)


def click_areas(figure):
    """By room id, in the drawing's coordinates."""
    areas = {}
    for bars in figure.select_traces(lambda trace: trace.customdata is not None):
        for (room,), left, width, y, height in zip(
            bars.customdata, bars.base, bars.x, bars.y, bars.width, strict=True
        ):
            areas.setdefault(room, []).append(
                shapely.box(left, -y - height / 2, left + width, -y + height / 2)
            )
    return {room: shapely.union_all(boxes) for room, boxes in areas.items()}


def painted(figure, colour):
    """The area filled with a colour. A ring inside another is a hole."""
    area = shapely.Polygon()
    for shape in figure.select_shapes({"fillcolor": colour}):
        for ring in shape.path.split("Z")[:-1]:
            points = (point.split(",") for point in ring[1:].split("L"))
            area ^= shapely.Polygon([(float(x), -float(y)) for x, y in points])
    return area


@pytest.mark.parametrize(("degrees", "least"), [(0, 0.995), (12, 0.9), (45, 0.9)])
def test_a_click_anywhere_in_a_room_picks_that_room_whatever_its_shape(degrees, least):
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    outlines = {
        id: tuple(((z := complex(*point) * turn).real, z.imag) for point in ring)
        for id, ring in OUTLINES.items()
    }
    areas = click_areas(draw(replace(PROBLEM, floor_plans=(FloorPlan(FLOOR, outlines),))))
    truth = {id: shapely.Polygon(ring) for id, ring in outlines.items()}
    truth["open"] -= truth["<b>booth"]
    for id, shape in truth.items():
        assert (shape & areas[id]).area >= least * max(shape.area, areas[id].area), id


def test_usage_fills_each_outline_and_leaves_out_a_room_within_it():
    figure = draw()
    assert painted(figure, LIGHT.usage[2]).equals(shapely.Polygon(OUTLINES["ell"]))
    assert painted(figure, LIGHT.paper).area == 42 + 12
    (over,) = figure.select_shapes({"line_color": LIGHT.alarm})
    assert over.path.count("Z") == 2 and "30.00," in over.path


def test_a_shared_room_is_striped_by_what_each_team_needs():
    law = painted(draw(colour_by="group"), group_colours(PROBLEM)["Law"])
    assert law.bounds == (12 + 18 * 3 / 12, 0, 30, 10)


def test_labels_stay_text():
    labels = [label for bars in draw(width=900).select_traces({"type": "bar"}) for label in bars.text or ()]
    assert any("&lt;b&gt;booth" in label for label in labels)
    assert not any("<b>booth" in label for label in labels)


def rooms_joined(figure, name):
    areas = click_areas(figure)
    ends = [end for line in figure.select_traces({"name": name}) for end in zip(line.x, line.y, strict=True)]
    points = [shapely.Point(x, -y) for x, y in ends if x is not None]
    return [room for point in points for room, area in areas.items() if area.contains(point)]


def test_adjacency_and_rules_broken_between_rooms_are_lines():
    assert rooms_joined(draw(adjacency=True), "Adjacent") == ["ell", "nook"]
    assert rooms_joined(draw(), "Adjacent") == []
    assert rooms_joined(draw(), "Broken between two rooms") == ["open", "ell"]


def test_a_picture_has_its_rooms_as_marks_and_those_without_a_place_beneath():
    rooms = (Room("a", 9, "1", x=5, y=15), Room("b", 9, "1", x=30, y=2), Room("lost", 9, "1"))
    drawing = FloorPlan(FLOOR, picture=Picture(b"png", 0, 0, 40, 20))
    figure = draw(Problem(rooms, (), floor_plans=(drawing,)), {})
    areas, (image,) = click_areas(figure), figure.layout.images
    assert areas["a"].contains(shapely.Point(5, 15)) and areas["b"].contains(shapely.Point(30, 2))
    assert areas["lost"].bounds[3] < 0
    assert (image.x, -image.y, image.sizex, image.sizey) == (0, 20, 40, 20)
    assert image.source.startswith("data:image/png")


def test_only_floors_with_a_room_on_their_drawing_count_as_drawn():
    bare = FloorPlan(Floor("", "2"), picture=Picture(b"png", 0, 0, 40, 20))
    unknown = FloorPlan(Floor("", "9"), OUTLINES)
    assert list(drawn_floors(replace(PROBLEM, floor_plans=(bare, unknown, *PROBLEM.floor_plans)))) == [FLOOR]


@pytest.mark.parametrize("seed", range(12))
def test_every_room_can_be_clicked_however_its_outline_is_tangled(seed):
    chance = random.Random(seed)
    outlines = {
        room.id: tuple((chance.randrange(5), chance.randrange(5)) for _ in range(chance.randrange(8)))
        for room in ROOMS
    }
    problem = replace(PROBLEM, floor_plans=(FloorPlan(FLOOR, outlines),))
    areas = click_areas(draw(problem, colour_by="group", find="Ann", adjacency=True))
    assert {id for id, area in areas.items() if area.area} == OUTLINES.keys()
