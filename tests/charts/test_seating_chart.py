"""The seating chart, read back as XML."""

from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pytest

import osa
from osa.analysis.assessment import Assessment
from osa.charts.seating import seating_chart
from osa.model import Desk, Entity, Floor, Room
from osa.planning.problem import Problem
from osa.report.pictures import seating_charts

FLOOR = Floor("", "1")
ODD = '<img src=x onerror="alert(1)"> &amp; </svg>'


def office(desks, people, seated, pins=None):
    room = Room("North", len(desks), floor="1", seats=len(desks))
    problem = osa.Settings(pins=pins or {}).apply(Problem((room,), tuple(people), desks=tuple(desks)))
    return Assessment(problem, osa.Result(osa.Status.FEASIBLE, dict.fromkeys(seated, "North"), desks=seated))


def benches(count):
    return [Desk(f"A{n}", "North") for n in range(1, count + 1)]


def person(id, desk="", **more):
    return Entity(id, 1, current_room=desk and "North", current_desk=desk, **more)


def read(assessed, **options):
    """What hovering tells, by desk."""
    seats = ElementTree.fromstring(seating_chart(assessed, FLOOR, **options).svg).findall(
        ".//*[@class='seat']"
    )
    return {seat.get("data-desk"): [title.text for title in seat.iter("title")] for seat in seats}


def test_it_tells_movers_newcomers_pins_and_free_desks_and_shows_today_too():
    people = person("Ann", "A1"), person("Bo", "A2"), person("Cy")
    assessed = office(benches(4), people, {"Ann": "A3", "Bo": "A2", "Cy": "A4"}, {"Bo": "desk: A2"})
    assert read(assessed) == {
        "A1": ["A1: free"],
        "A2": ["Bo\nA2\nPinned"],
        "A3": ["Ann\nA3\nMoves from A1 to A3"],
        "A4": ["Cy\nA4\nNew"],
    }
    today = read(assessed, today=True)
    assert (today["A1"], today["A4"]) == (["Ann\nA1\nMoves from A1 to A3"], ["A4: free"])


def test_a_shared_desk_shows_each_with_their_days_or_one_day_alone():
    people = person("Ann", days=("Mon", "Tue")), person("Bo", days=("Thu",))
    assessed = office(benches(1), people, {"Ann": "A1", "Bo": "A1"})
    assert read(assessed) == {"A1": ["Ann\nA1 Mon Tue", "Bo\nA1 Thu"]}
    assert read(assessed, day="Thu") == {"A1": ["Bo\nA1"]}
    assert read(assessed, day="Fri") == {"A1": ["A1: free"]}


def test_someone_for_whom_no_desk_is_left_is_still_on_it():
    assessed = office(benches(1), (person("Ann"), person("Bo")), {"Ann": "A1", "Bo": "A1"})
    assert read(assessed) == {"A1": ["Ann\nA1"], None: ["Bo\nno desk"]}


def test_names_stay_text():
    assessed = office([Desk(ODD, "North")], [person(ODD, group=ODD)], {ODD: ODD})
    assert read(assessed) == {ODD: [f"{ODD}\n{ODD}\n{ODD}"]}


@pytest.mark.parametrize(
    "place",
    [
        lambda n: (None, None),
        lambda n: (n // 2 * 1.6, n % 2 * 0.8),
        lambda n: (n % 7 * 0.9 + n // 7 * 0.5, n // 7 * 1.3 - n % 7 * 0.4),
        lambda n: (0, 0),
    ],
    ids=["benches", "facing", "slanted", "one place"],
)
def test_no_desk_covers_another_and_each_is_whole_in_an_enlarged_part(place):
    desks = [replace(desk, x=place(n)[0], y=place(n)[1]) for n, desk in enumerate(benches(60))]
    chart = seating_chart(office(desks, [person("Ann")], {"Ann": "A1"}), FLOOR)

    def overlap(a, b):
        return min(min(a.right, b.right) - max(a.left, b.left), min(a.bottom, b.bottom) - max(a.top, b.top))

    def holds(part, seat):
        is_across = part.left <= seat.left and seat.right <= part.right
        return is_across and part.top <= seat.top and seat.bottom <= part.bottom

    assert len(chart.seats) == 60 and max(overlap(a, b) for a, b in combinations(chart.seats, 2)) < 0.01
    assert all(0 < seat.left < seat.right < chart.width for seat in chart.seats)
    parts = chart.parts(400, 200)
    assert all(any(holds(part, seat) for part in parts) for seat in chart.seats)


def test_the_report_enlarges_only_a_floor_that_is_too_large_for_a_page():
    def captions(count):
        return [
            each.caption for each in seating_charts(office(benches(count), [person("Ann")], {"Ann": "A1"}))
        ]

    assert captions(120) == ["Floor 1"]
    assert captions(500) == ["Floor 1", "Floor 1, part 1 of 2", "Floor 1, part 2 of 2"]
