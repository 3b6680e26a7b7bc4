"""The heatmap's figure. tests/browser/test_charts_drawn.py draws it in Chromium."""

from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from osa.charts import MOST_LABELLED_ROOMS, floors_in_order, heatmap
from osa.charts.layers import POINTER_HEIGHT, SCALE_HEIGHT
from osa.charts.style import DARK, LIGHT
from osa.model import Entity, Floor, Room, Unit
from osa.planning.problem import Problem
from osa.planning.scorer import score
from osa.rules.rule import Constraint, Mode


class Drawn(NamedTuple):
    layer: str
    left: float
    right: float
    top: float
    bottom: float
    fill: str
    label: str | None
    hover: str

    def holds(self, x, y):
        return self.left <= x <= self.right and self.top <= y <= self.bottom


def draw(problem, plan=None, **options):
    return heatmap(problem, plan or {}, score(problem, plan or {}), **options)


def tiles(figure):
    """What can be clicked, by room id."""
    found = {}
    for bars in figure.select_traces(lambda trace: trace.customdata is not None):
        base, fills = bars.base, bars.marker.color
        for i, (room, *_) in enumerate(bars.customdata):
            assert room not in found
            y, half = bars.y[i], bars.width[i] / 2
            fill = fills if isinstance(fills, str) else fills[i]
            label = bars.text and bars.text[i]
            box = base[i], base[i] + bars.x[i], y - half, y + half
            found[room] = Drawn(bars.name, *box, fill, label, bars.hovertext[i])
    return found


def marked(figure, name):
    spots = [
        spot for trace in figure.select_traces({"name": name}) for spot in zip(trace.x, trace.y, strict=True)
    ]
    return {room for room, tile in tiles(figure).items() if any(tile.holds(*spot) for spot in spots)}


def reading_order(figure):
    return [room for room, _ in sorted(tiles(figure).items(), key=lambda item: (item[1].top, item[1].left))]


def one_each(*sizes):
    """Rooms of 10 m², each holding one entity of the size given."""
    rooms = tuple(Room(f"R{size}", 10) for size in sizes)
    return Problem(rooms, tuple(Entity(f"e{size}", size) for size in sizes)), {
        f"e{s}": f"R{s}" for s in sizes
    }


def test_rooms_are_in_natural_order_and_floors_from_the_lowest():
    rooms = [("10", "1"), ("9", "1"), ("9a", "1"), ("top", "10"), ("mid", "2"), ("G", "Ground"), ("B", "B1")]
    problem = Problem(tuple(Room(id, 10, floor) for id, floor in rooms), ())
    assert reading_order(draw(problem)) == ["B", "G", "9", "9a", "10", "mid", "top"]


@pytest.mark.parametrize(
    "names",
    [
        ["-2", "-1", "0", "1"],
        ["Basement", "Lower ground", "Ground", "First", "Second", "Roof"],
        ["L-1", "L-2"],
    ],
)
def test_floors_are_ordered_by_what_their_names_mean(names):
    problem = Problem(tuple(Room(name, 10, name) for name in reversed(names)), ())
    assert [floor.name for floor in floors_in_order(problem)] == names


@pytest.mark.parametrize("colours", [LIGHT, DARK])
def test_the_scale_is_centred_on_exactly_full(colours):
    drawn = tiles(draw(*one_each(1, 5, 10, 15, 90), dark=colours is DARK))
    low, _, full, _, high = colours.usage
    assert [drawn[f"R{size}"].fill for size in (1, 5, 10, 15, 90)] == [low, low, full, high, high]


def test_empty_and_closed_rooms_stand_apart_in_a_partial_plan():
    rooms = (Room("used", 10), Room("free", 10), Room("shut", 10, available=False))
    entities = (Entity("Ann", 10), Entity("Bo", 5), Entity("newcomer", 5))
    drawn = tiles(draw(Problem(rooms, entities), {"Ann": "used", "Bo": "shut"}, find="newcomer"))
    assert "1 to move" in drawn["shut"].label
    assert [drawn[room.id].layer for room in rooms] == ["In use", "Empty", "Unavailable"]
    assert len({tile.fill for tile in drawn.values()}) == 3
    assert "must move:<br>• Bo" in drawn["shut"].hover


def test_hover_gives_occupants_and_area_in_the_planners_unit():
    foot = Unit.SQUARE_FEET.square_metres
    entities = (Entity("1", 100 * foot, "Ann"), Entity("2", 50 * foot, "Bo"))
    problem = Problem((Room("A", 120 * foot),), entities, unit=Unit.SQUARE_FEET)
    tile = tiles(draw(problem, {"1": "A", "2": "A"}))["A"]
    assert "150 sq ft used of 120 sq ft: 30 sq ft over<br>• Ann, 100 sq ft<br>• Bo, 50 sq ft" in tile.hover
    assert "125%" in tile.label


def test_a_room_with_no_area_is_overused_by_anyone():
    tile = tiles(draw(Problem((Room("A", 0),), (Entity("e", 5),)), {"e": "A"}))["A"]
    assert tile.fill == LIGHT.usage[-1]


def test_only_rooms_in_a_violated_constraint_are_marked():
    problem, plan = one_each(1, 2, 3, 4)
    constraints = (
        Constraint("same_room", "e1", ("e2",)),
        Constraint("allocation", "e3", ("R1",), Mode.HARD),
        Constraint("not_sharing", "e4"),
    )
    figure = draw(replace(problem, constraints=constraints), plan)
    assert marked(figure, "Rule broken") == {"R1", "R2"}
    assert marked(figure, "Hard rule broken") == {"R3"}
    assert "e1 should share a room with e2" in tiles(figure)["R2"].hover


def test_find_points_at_the_entitys_room():
    figure = draw(*one_each(1, 2, 3), find="e2")
    (pointer,) = figure.layout.annotations
    assert "e2" in pointer.text
    assert tiles(figure)["R2"].holds(pointer.x, pointer.y - 5)


@pytest.mark.parametrize("colour_by", ["usage", "group"])
@pytest.mark.parametrize("rooms", [3, 30, 500])
def test_a_found_persons_label_stays_between_the_keys_and_the_foot(rooms, colour_by):
    for find in ("e1", f"e{rooms}"):
        layout = draw(*one_each(*range(1, rooms + 1)), find=find, colour_by=colour_by).layout
        (pointer,) = layout.annotations
        reach = pointer.y + (POINTER_HEIGHT if pointer.ay > 0 else -POINTER_HEIGHT)
        assert (SCALE_HEIGHT if colour_by == "usage" else 0) <= reach <= layout.yaxis.range[0]


def test_an_opened_room_is_outlined():
    figure = draw(*one_each(1, 2, 3), opened="R2")
    (outline,) = (trace for trace in figure.data if trace.name == "Found")
    assert tiles(figure)["R2"].holds(outline.base[0] + outline.x[0] / 2, outline.y[0])


def test_tiles_sit_where_the_rooms_are():
    rooms = (Room("a", 9, x=900, y=0), Room("b", 9, x=0, y=0), Room("c", 9, x=0, y=700), Room("lost", 9))
    drawn = tiles(draw(Problem(rooms, ())))
    assert drawn["b"].right < drawn["a"].left and drawn["b"].top == drawn["a"].top
    assert drawn["c"].bottom < drawn["b"].top and drawn["c"].left == drawn["b"].left
    assert drawn["lost"].top > drawn["b"].bottom


coordinate = st.none() | st.integers(0, 5) | st.floats(-1e6, 1e6)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.sampled_from("12"), coordinate, coordinate), max_size=20))
def test_every_room_has_a_visible_tile_of_its_own_whatever_the_coordinates(spots):
    rooms = tuple(Room(f"r{i}", 10, floor, x=x, y=y) for i, (floor, x, y) in enumerate(spots))
    drawn = tiles(draw(Problem(rooms, ())))
    assert drawn.keys() == {room.id for room in rooms}
    assert all(t.left >= 0 and t.right <= 1 and t.right - t.left > 0.005 for t in drawn.values())
    for a, b in combinations(drawn.values(), 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top


def test_a_campus_is_an_overview_until_floors_are_chosen():
    rooms = tuple(Room(f"B{i % 20}/{i}", 10, "1", f"B{i % 20}") for i in range(MOST_LABELLED_ROOMS + 20))
    campus = Problem(rooms, ())
    overview = draw(campus)
    assert len(tiles(overview)) == len(rooms)
    assert not any(tile.label for tile in tiles(overview).values())
    assert overview.layout.yaxis.ticktext[:3] == ("B0 · Floor 1", "B1 · Floor 1", "B2 · Floor 1")

    chosen = tiles(draw(campus, floors=[Floor("B3", "1")]))
    assert chosen.keys() == {room.id for room in rooms if room.building == "B3"}
    assert chosen["B3/23"].label.startswith("<b>23</b>")


def desks(*rooms):
    return tuple(Room(id, seats, "1", seats=seats) for id, seats in rooms)


def test_a_split_team_reads_as_counts_of_desks_and_is_found_in_each_of_its_rooms():
    team = Entity("Sales", 9, people=9).split_up()
    problem = Problem(desks(("North", 6), ("South", 5)), team, unit=Unit.DESKS)
    figure = draw(problem, {e.id: "North" if n < 6 else "South" for n, e in enumerate(team)}, find="Sales")
    south = tiles(figure)["South"]
    assert south.label == "<b>South</b><br>3 of 5<br>Sales"
    assert "3 people at 5 desks: 2 free<br>• 3 of Sales" in south.hover
    assert [note.text for note in figure.layout.annotations] == ["<b>6 of Sales</b>", "<b>3 of Sales</b>"]
    assert "Sales#" not in figure.to_json() and "m²" not in str(figure)


@pytest.mark.parametrize("colour_by", ["usage", "group"])
def test_a_room_short_of_desks_or_of_a_little_area_never_looks_like_a_good_fit(colour_by):
    rooms = (Room("desks", 100, seats=1), Room("area", 99.9), Room("fits", 100))
    entities = (Entity("a", 100, people=2), Entity("b", 100), Entity("c", 100))
    figure = draw(Problem(rooms, entities), {"a": "desks", "b": "area", "c": "fits"}, colour_by=colour_by)
    drawn, (edges,) = tiles(figure), figure.select_traces({"name": "Over-full"})
    assert sorted(edges.base) == [drawn["area"].left, drawn["desks"].left]
    assert "1 short" in drawn["desks"].label and "101%" in drawn["area"].label
    if colour_by == "usage":
        red, _, blue = bytes.fromhex(drawn["area"].fill[1:])
        assert red - blue > 120 and drawn["desks"].fill == LIGHT.usage[-1]


def test_a_day_shows_those_who_are_in_and_the_peak_the_busiest():
    entities = (Entity("Ann", 1, days=("Mon", "Tue")), Entity("Bo", 1, days=("Tue", "Wed")))
    problem, plan = Problem(desks(("A", 2)), entities, unit=Unit.DESKS), {"Ann": "A", "Bo": "A"}
    peak, monday, friday = (tiles(draw(problem, plan, day=day))["A"] for day in (None, "Mon", "Fri"))
    assert "2 people at 2 desks on Tue: exactly full<br>• Ann · Mon Tue" in peak.hover
    assert "1 of 2" in monday.label and "Bo" not in monday.hover
    assert friday.layer == "Empty"


@pytest.mark.parametrize("count", [7, 36, 120, 390])
def test_the_heatmap_keeps_within_a_height(count):
    problem = Problem(tuple(Room(f"R{n}", 10, str(n % 3)) for n in range(count)), ())
    figure = draw(problem, height=330)
    assert figure.layout.height <= 335 and len(tiles(figure)) == count


def test_a_room_that_nobody_may_use_recedes_and_is_not_taken_for_a_free_one():
    rooms = (Room("talk", 20, type="Meeting"), Room("cupboard", 0), Room("free", 10))
    bans = (("everyone", ("type: Meeting",)), ("a", ("free",)))
    rules = tuple(Constraint("non_allocation", *ban, Mode.HARD) for ban in bans)
    drawn = tiles(draw(Problem(rooms, (Entity("a", 1), Entity("b", 1)), rules)))
    assert [drawn[room.id].layer for room in rooms] == ["Unavailable", "Unavailable", "Empty"]
    assert drawn["talk"].label == "talk<br>Meeting"
