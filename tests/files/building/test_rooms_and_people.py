"""What the columns of a first upload pose: desks, teams that split, days, choices, costs and closed rooms."""

import pytest
from file_makers import areas, closed, faults, files, notes, read, sizes

from osa.files import Dataset, InputError, load
from osa.files.building.days import days_named
from osa.files.guessing.uses import says_no_workplace
from osa.model import Unit
from osa.rules.rule import Constraint

ROOMS = (
    "room,area,desks,type\nA1,30,4,Open plan\nA2,12,1,Private office\nM1,20,0,Meeting room\n"
    "M2,20,,Meeting room\nK,9,,Kitchen\n"
)
STAFF = "name,department,job title\nAnn,Sales,Sales Director\nBo,Sales,PA to the Director\nCy,Legal,Clerk\n"
TEAMS = "team,headcount\nSales,3\nLegal,2\nCEO,1\n"


def dataset(rooms=ROOMS, entities=STAFF, **others):
    return load(files(rooms, entities, **others)).dataset


@pytest.mark.parametrize(
    ("rooms", "entities"),
    [
        ("room,area,seats\nA1,30,4\n", "entity,people\nAnn,2\n"),
        ("room,seats\nA1,4\n", "entity,people\nAnn,2\n"),
        ("room,seats\nA1,4\n", "entity,people,size\nAnn,2,17\n"),
        ("room,area,seats\nA1,,4\n", "entity,people,size\nAnn,2,17\n"),
        ("room,area (sq ft),seats\nA1,300,4\n", "entity,people,size\nAnn,2,\n"),
    ],
)
def test_with_seats_and_no_areas_or_no_sizes_the_plan_is_in_desks(rooms, entities):
    problem = read(rooms=rooms, entities=entities)
    assert (problem.unit, areas(problem), sizes(problem)) == (Unit.DESKS, {"A1": 4}, {"Ann": 2})


def test_a_plan_in_desks_keeps_the_true_area_and_a_size_makes_it_one_by_area():
    assert dataset().problem().room["A1"].floor_area == 30
    problem = dataset().with_size(6).problem()
    assert (problem.unit, problem.room["A1"].area, problem.entity["Ann"].size) == (Unit.SQUARE_METRES, 30, 6)


def test_a_room_with_no_area_counts_only_in_a_plan_in_desks():
    rooms = "room,area,seats,type\nA1,30,4,Office\nS,,1,Store\n"
    assert list(read(rooms=rooms).room) == ["A1"]
    assert list(read(rooms=rooms, entities=STAFF).room) == ["A1", "S"]


def test_with_no_seats_and_no_sizes_one_question_is_asked():
    given = dataset("room,area (sq ft)\nA1,300\n", "entity,people\nAnn,1\nSales,3\n")
    (fault,) = given.reading.faults
    assert (given.reading.needs_size, fault.file, fault.flag) == (True, "entities.csv", "--size N")
    answered = Dataset.from_json(given.with_size(107.64).to_json())
    assert (answered.reading.needs_size, sizes(answered.problem())) == (False, {"Ann": 10, "Sales": 30})
    with pytest.raises(InputError, match="above 0"):
        given.with_size(float("nan"))


def test_the_area_for_a_person_fills_only_the_gaps():
    given = dataset("room,area\nA1,30\n", "entity,size\nAnn,12\nBo,\n")
    assert [fault.row for fault in given.reading.faults] == [3]
    assert sizes(given.with_size(5).problem()) == {"Ann": 12, "Bo": 5}


def test_a_row_splits_where_it_says_so_and_rules_name_all_of_it():
    entities = "entity,size,people,split,head\nSales,30,3,yes,Sales\nLegal,20,2,no,Sales\n"
    problem = read(entities=entities, rules="kind,subject\ntogether,Sales\nnot_sharing,Sales#2\n")
    assert sizes(problem) == {"Sales#1": 10, "Sales#2": 10, "Sales#3": 10, "Legal": 20}
    assert [(c.kind, c.subject) for c in problem.constraints] == [
        ("keep_together", "Sales"), ("not_sharing", "Sales#2"), ("group_by", "Legal"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("S,9,2,maybe\nT,9,2,yes\nU,9,2,no", "neither yes nor no"),
        ("S,9,999999999,yes", "100,000"),
        ("S,9,2,yes\nS#2,9,1,no", "another row"),
    ],
)
def test_a_row_that_cannot_split(rows, words):
    (fault,) = faults(entities=f"entity,size,people,split\n{rows}\n")
    assert (fault.row, words in fault.message) == (2, True)


@pytest.mark.parametrize(
    ("days", "spellings"),
    [
        (
            "Mon Tue Thu",
            "Mon Tue Thu|mon, tues & thurs|Thursday/Monday/Tuesday|MTuTh|M T T|MTR|Mo, Di, Do|Mon-Tue; Thu",
        ),
        ("Mon Tue Wed", "Mon-Wed|Mon – Wed|Monday to Wednesday|M-W|lun-mer|Sun-Wed|Mo.-Mi."),
        ("Mon Wed Fri", "MWF|Mon-Wed-Fri|Mondays, Wednesdays and Fridays|MonWedFri"),
        ("Mon Tue Wed Thu", "not Fri|every day except Friday|Mon-Fri but not Fri|MTWT"),
        ("Mon Tue Wed Thu Fri", "all|Every day|Full-time|Mon-Fri|Mon-Sat|MTWTF|5"),
        ("Mon Thu Fri", "Thu-Mon"),
    ],
)
def test_days_as_planners_write_them(days, spellings):
    assert {said: " ".join(days_named(said)) for said in spellings.split("|")} == dict.fromkeys(
        spellings.split("|"), days
    )


@pytest.mark.parametrize(
    ("cell", "words"), [("Mon Funday", "not a list"), ("3", "how many"), ("Mon to", "not a list")]
)
def test_wrong_days_have_their_place(cell, words):
    (fault,) = faults(entities=f"entity,size,days\nAnn,9,Mon\nCy,9,Tue\nBo,9,{cell}\n")
    assert (fault.row, fault.column, words in fault.message) == (4, "days", True)


def test_a_column_of_ticks_for_each_day():
    entities = (
        "entity,size,Mon,Tue,Wed,Thu,Fri\nAnn,9,x,,✓,,\nBo,9,Office,Home,1,0,Y\nCy,9,,,,,\nDi,9,n,n,n,n,n\n"
    )
    problem = read(entities=entities)
    assert [(entity.days, entity.size) for entity in problem.entities] == [
        (("Mon", "Wed"), 9), (("Mon", "Wed", "Fri"), 9), ((), 9), ((), 0),
    ]  # fmt: skip
    assert "row 5: In on no weekday" in notes(entities=entities)


@pytest.mark.parametrize("columns", ["choices\nAnn,9,b1; A1", "Choice 2,1st choice\nAnn,9,A1,B1"])
def test_choices_best_first(columns):
    assert read(entities=f"entity,size,{columns}\n").constraints == (
        Constraint("choice", "Ann", ("B1", "A1")),
    )


@pytest.mark.parametrize("cell", ["A22", "each floor"])
def test_an_unknown_choice_has_its_place(cell):
    (fault,) = faults(entities=f"entity,size,Choice 1,Choice 2\nAnn,9,A1,{cell}\n")
    assert (fault.row, fault.column) == (2, "Choice 2")


@pytest.mark.parametrize(
    ("header", "cell", "cost"),
    [
        ("cost", "4500", 4500),
        ("Annual rent", '"£12,500"', 12500),
        ("cost", '"1.250,50 €"', 1250.5),
        ("Cost per m²", "300", 3000),
        ("Rent ($/sq ft)", "10", 1076.39),
    ],
)
def test_a_rooms_cost(header, cell, cost):
    assert read(rooms=f"room,area (m²),{header}\nA1,10,{cell}\n").rooms[0].cost == pytest.approx(
        cost, abs=0.01
    )


def test_only_what_plainly_says_so_is_no_workplace():
    unfit = "Toilets (male)|WC 2|Shower|Kitchenette|Corridor North"
    unfit += "|Lift lobby|Stair 1|Lift|Shaft|Plant room|Store - chemicals"
    fit = "Plant Biology|Store manager|Mechanical Engineering|Electrical lab"
    fit += "|Kitchen design studio|Restore|Office|Lobby desk"
    assert [use for use in f"{unfit}|{fit}".split("|") if says_no_workplace(use)] == unfit.split("|")


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({}, "W K S"),
        ({"entities": "entity,size,current room\nAnn,9,K\n"}, "W S"),
        ({"entities": "entity,size,needs\nAnn,9,store\n"}, "W K"),
        ({"rules": "kind,subject,target\nallocation,Ann,W\n"}, "K S"),
        ({"rules": "kind,subject,target\nallocation,Ann,type: Store\n"}, "W K"),
        ({"rules": "kind,subject,target\nallocation,Ann,floor: 1\nvacate,each room\n"}, "W K S"),
    ],
)
def test_no_workplace_is_closed_unless_something_speaks_for_it(tables, expected):
    rooms = (
        "room,area,floor,type,name,available\nA1,9,1,Office,Old kitchen,\nW,9,1,WC,,\nK,9,1,,Kitchen,\n"
        "S,9,1,Store,,\nL,9,1,Lobby,,yes\n"
    )
    assert closed(read(rooms=rooms, **tables)) == expected.split()
    assert "no workplace" in notes(rooms=rooms, **tables)


def test_seats_are_added_where_the_room_is_listed():
    assert dataset().with_seats({"A2": 3}).problem().room["A2"].area == 3
    assert (
        dataset("room,area\nA1,9\n", "entity,size\nAnn,9\n").with_seats({"A1": 2}).problem().rooms[0].seats
        == 2
    )
