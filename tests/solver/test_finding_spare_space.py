"""Which space can be given up: every claim is checked against the scorer, or against every plan."""

import itertools
import json
import random
import threading

import pytest

from osa.analysis.figures import figures
from osa.analysis.spare_space import Scope, Verdict, giving_up
from osa.charts.savings import plotted, savings_plot
from osa.cli.space import print_spare_space
from osa.model import Entity, Room, Unit
from osa.planning.problem import Problem
from osa.planning.scorer import score
from osa.rules.members import with_yielded
from osa.rules.rule import Constraint, Mode
from osa.solver.spare_space import find_savings
from osa.store import codec

AMPLE = 60
"""Seconds. These problems are all proven at once."""


def estate(rooms, entities, *rules, unit=Unit.SQUARE_METRES):
    return Problem(tuple(rooms), tuple(entities), with_yielded(rooms, entities, rules), unit=unit)


def by_desks(desks, sitting, *rules):
    """One room a floor, each desk of 10 m² and 1,000 a year. Floors are named 'building/floor'."""
    rooms = [
        Room(id, n, *reversed(id.split("/")), seats=n, cost=1000 * n, floor_area=10 * n)
        for id, n in desks.items()
    ]
    places = [id for id, count in zip(desks, sitting, strict=True) for _ in range(count)]
    people = [Entity(f"P{n}", 1, current_room=room) for n, room in enumerate(places)]
    return estate(rooms, people, *rules, unit=Unit.DESKS)


def table(problem):
    *_, last = find_savings(problem, seconds_each=AMPLE)
    return last


CAMPUS = by_desks({"North/1": 8, "North/2": 3, "South/1": 3, "South/2": 2}, (4, 3, 1, 1))


@pytest.fixture(scope="module")
def campus():
    return table(CAMPUS)


def test_each_floor_and_building_gets_a_line(campus):
    rows = {row.pop("Give up"): list(row.values()) for row in campus.table(campus.places)}
    assert rows == {
        "Floor 1 of North": ["No", "80 m²", "8", "8,000", "4", "", "", "9 people and 8 desks: 1 short."],
        "Floor 2 of North": ["Yes", "30 m²", "3", "3,000", "3", "3", "None", ""],
        "All of North": ["No", "110 m²", "11", "11,000", "7", "", "", "9 people and 5 desks: 4 short."],
        "Floor 1 of South": ["Yes", "30 m²", "3", "3,000", "1", "1", "None", ""],
        "Floor 2 of South": ["Yes", "20 m²", "2", "2,000", "1", "1", "None", ""],
        "All of South": ["Yes", "50 m²", "5", "5,000", "2", "2", "None", ""],
        "Nothing": ["", "", "", "", "", "0", "None", ""],
    }


def test_the_best_of_each_number_of_floors_and_why_there_are_no_more(campus):
    one, two, three = campus.choices
    assert (one.title, two.title) == ("Floor 1 of South", "All of South")
    assert (three.title, three.verdict) == ("Any 3 floors", Verdict.NO)
    assert three.reason.endswith("9 people and 8 desks: 1 short.")
    assert "Floor 1 of South: it saves 30 m², 3 desks and 3,000 a year, and 1 person moves" in campus.summary


def test_the_chart_has_a_point_for_each_plan(campus):
    lines = plotted(campus)
    points = [point for t in savings_plot(campus).data for point in zip(t.x, t.y, t.customdata, strict=True)]
    assert sorted((x, y) for x, y, _ in points) == [(0, 0), (1, 2000), (1, 3000), (2, 5000), (3, 3000)]
    assert all((lines[index].moving, lines[index].cost) == (x, y) for x, y, (index,) in points)


def test_the_table_is_stored_whole(campus):
    assert codec.load_found(codec.dump_found(campus)) == campus


def test_when_no_floor_can_go_it_says_how_many_desks_are_short():
    savings = table(by_desks({"/1": 4, "/2": 3}, (3, 3)))
    assert savings.summary.endswith("Without Floor 2, the smallest: 6 people and 4 desks: 2 short.")
    assert not savings.choices


def test_a_hard_rule_that_stands_in_the_way_is_named():
    problem = by_desks({"/1": 4, "/2": 4}, (1, 1), Constraint("away_from", "P0", ("P1",), Mode.HARD))
    line = table(problem).places[1]
    assert line.verdict is Verdict.NO and "P0 must be away from P1" in line.reason


def test_nothing_is_claimed_of_two_floors_where_closing_both_would_free_someone_who_must_stay():
    rules = Constraint("stay", "everyone", mode=Mode.HARD), Constraint("same_room", "P0", ("P1",), Mode.HARD)
    problem = by_desks({"/1": 1, "/2": 1, "/3": 2}, (1, 1, 0), *rules)
    without_two = giving_up(problem, list(problem.floors)[:2]).apply(problem)
    assert score(without_two, {"P0": "/3", "P1": "/3"}).valid
    savings = table(problem)
    assert {line.verdict for line in savings.places} == {Verdict.NO}
    assert savings.summary.startswith("No floor can go on its own.")


def test_a_broken_rule_is_counted_and_a_wish_to_vacate_empties_no_other_floor():
    rules = Constraint("allocation", "P0", ("/1",)), Constraint("vacate", "each floor", weight=100)
    line = table(by_desks({"/1": 4, "/2": 4, "/3": 4}, (1, 1, 1), *rules)).places[1]
    assert (line.moving, line.rules) == (1, "P0 should be in /1")


def test_an_over_full_room_is_never_a_yes_nor_chosen_to_spare_a_move():
    rooms = [Room("A", 10, "1"), Room("B", 19.9, "2"), Room("C", 8, "2"), Room("D", 9, "2")]
    people = [Entity("Ann", 10, current_room="A"), Entity("Bo", 10, current_room="B")]
    crowded = table(estate(rooms, people)).places[1]
    assert (crowded.verdict, crowded.answer) == (Verdict.CROWDED, "With 1 room over-full")
    rooms[1], people[1] = Room("B", 18.9, "2"), Entity("Bo", 9, current_room="B")
    roomy = table(estate(rooms, people)).places[1]
    assert (roomy.answer, roomy.changes) == ("Yes", {"Ann": "B", "Bo": "D"})


def test_people_who_are_in_on_different_days_share_the_floor_that_stays():
    rooms = [Room(id, 1, id, seats=1) for id in "12"]
    people = [Entity(day, 1, days=(day,), current_room=id) for day, id in (("Mon", "1"), ("Tue", "2"))]
    assert table(estate(rooms, people, unit=Unit.DESKS)).best.moving == 1


def test_stopping_keeps_the_answers_so_far():
    stop = threading.Event()
    for savings in find_savings(CAMPUS, seconds_each=AMPLE, stop=stop):
        if savings.best:
            stop.set()
    verdicts = [line.verdict for line in savings.lines]
    assert (verdicts.count(Verdict.YES), verdicts.count(Verdict.NO), verdicts.count(Verdict.WAITING)) == (
        1,
        2,
        4,
    )
    assert savings.share_done < 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_yes_and_no_agree_with_trying_every_plan(seed):
    pick = random.Random(seed)
    rooms = [Room(f"R{n}", pick.choice([10, 20, 30]), str(n % 4), seats=pick.randint(1, 3)) for n in range(5)]
    people = [Entity(f"P{n}", pick.choice([8, 10, 14])) for n in range(3)]
    kind = pick.choice(["away_from", "not_same_room", "same_room"])
    problem = estate(rooms, people, Constraint(kind, "P0", ("P1",), Mode.HARD))

    def works(floors):
        without = giving_up(problem, floors).apply(problem)
        choices = itertools.product([room.id for room in without.open_rooms], repeat=len(people))
        scores = (score(without, dict(zip(without.entity, choice, strict=True))) for choice in choices)
        return any(scored.valid and not scored.overused_area for scored in scores)

    for line in table(problem).lines:
        if line.scope is Scope.CHOICE and not line.floors:
            size = int(line.title.split()[1])
            assert not any(map(works, itertools.combinations(problem.floors, size)))
            continue
        assert (line.verdict is Verdict.YES) == works(line.floors)
        if line.changes is not None:
            without = giving_up(problem, line.floors).apply(problem)
            result = line.result(without)
            assert len(figures(without, result.plan, result.score).overfull_rooms) == line.overfull


def test_the_command_prints_the_same_table_as_text_and_as_json(capsys):
    problem = by_desks({"/1": 4, "/2": 2}, (2, 1))
    assert print_spare_space(problem, seconds_each=AMPLE) == 0
    rows = [line.split("  ") for line in capsys.readouterr().out.splitlines() if line.startswith("Floor 1")]
    assert [cell.strip() for cell in rows[0] if cell][1:] == [
        "No", "40 m²", "4", "4,000", "2", "3 people and 2 desks: 1 short.",
    ]  # fmt: skip
    print_spare_space(problem, seconds_each=AMPLE, as_json=True)
    _, first, second = json.loads(capsys.readouterr().out)["places"]
    assert (first["verdict"], first["allocation"]) == ("no", None)
    assert (second["area"], second["cost"], second["people_moving"]) == (20, 2000, 1)
    assert second["allocation"] == dict.fromkeys(("P0", "P1", "P2"), "/1")
    assert print_spare_space(by_desks({"/1": 2}, (1,))) == 1
