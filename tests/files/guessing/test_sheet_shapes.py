"""Sheets that are laid out for the eye: footers, banded headers, sections and stack plans. All made up."""

import pytest
from file_makers import exported, files, workbook

from osa.files import load
from osa.files.guessing.choices import answered, with_role
from osa.files.questions import candidate, questions
from osa.files.table import Role, Table
from osa.files.unused import desk_columns

DESKS = "Desk,Floor,Zone,Occupant\nD1,3,East,Ann Lee\nD2,3,East,\nD3,4,West,Bo Chan\nD4,4,West,Cy Dorn\n"
ROOMS = "room,desks\nA1,10\nA2,40\n"
PEOPLE = "Name,Team,Grade\nAnn Lee,Tax,A\nBo Chan,Tax,B\nCy Dorn,Law,B\n"
FLOORS = "Floor,Desks\nLevel 4,20\nLevel 5,30\nTotal,50\n"
STACK = "Team,Level 4,Level 5,Total\nRisk,8,,8\nAudit,2,9,11\nLegal,,6,6\nTotal,10,15,25\n"
DEMAND = (
    "Division,Team,Headcount,,\n,,Perm,Temps,All\n"
    "Trade,Sales,5,2,7\nTrade,Ads,3,0,3\nTech,Apps,4,4,8\nTech,Data,2,1,3\n"
)


def dataset_of(**tables):
    return load(files(**{"rooms": None, "entities": None, **tables})).dataset


def people(dataset):
    return {entity.id: (entity.group, entity.people) for entity in dataset.problem().entities}


@pytest.mark.parametrize(
    "footer",
    ["\nTotal desks,4\nOccupied,3\n", "\nBelegt,,3\nFrei,,1\n", "\nIn use: 3\n", "\nFree,1\nUse,75%\n"],
)
def test_figures_below_a_list_are_no_desks(footer):
    dataset = dataset_of(desks=DESKS + footer)
    assert {room.id: room.seats for room in dataset.problem().rooms} == {"East": 2, "West": 2}
    assert any("Skipped" in note for note in dataset.reading.notes)


def test_figures_below_a_list_are_no_people():
    assert len(people(dataset_of(rooms=ROOMS, entities=PEOPLE + "\nOn site,2\nAway,1\n"))) == 3


def test_a_named_place_below_a_gap_is_data():
    assert len(dataset_of(desks=DESKS + "\nReception,3\n").problem().desks) == 5
    rooms = "room,area,type\n101,10,Office\n102,12,Office\n103,9,Office\n\nStudio,30\n"
    assert len(load(files(rooms=rooms)).dataset.problem().rooms) == 4


def test_a_band_is_read_by_its_total_and_teams_stay_apart_within_divisions():
    dataset = dataset_of(rooms=ROOMS, entities=DEMAND)
    assert people(dataset) == {t: (t, n) for t, n in [("Sales", 7), ("Ads", 3), ("Apps", 8), ("Data", 3)]}
    assert dataset.tables[1].levels == ("Division", "Team")
    assert people(load([("plan.xlsx", exported(dataset))]).dataset) == people(dataset)


@pytest.mark.parametrize("parts", [("Perm", "Temps"), ("2030", "2031")])
def test_a_band_with_no_total_is_a_question(parts):
    demand = f"Team,Headcount,\n,{','.join(parts)}\nSales,5,2\nAds,3,1\n"
    (question,) = questions(dataset_of(rooms=ROOMS, entities=demand).tables[1])
    assert [each.header for each in question.candidates] == [f"Headcount ({part})" for part in parts]


def test_wings_that_count_desks_are_spaces():
    supply = "Floor,Wing,Desks,,\n,,Fixed,Flexi,Total\n1,North,2,8,10\n,South,5,1,6\n2,North,4,4,8\n"
    rooms = dataset_of(supply=supply, entities=PEOPLE).problem().rooms
    assert {room.id: room.seats for room in rooms} == {"1/North": 10, "1/South": 6, "2/North": 8}


def test_a_stack_plan_gives_floors_teams_and_today():
    dataset = load([("stack.xlsx", workbook({"Stack": STACK, "Floors": FLOORS}))]).dataset
    for each in (dataset, load([("plan.xlsx", exported(dataset))]).dataset):
        problem = each.problem()
        assert [(r.id, r.floor, r.seats) for r in problem.rooms] == [
            ("Level 4", "Level 4", 20),
            ("Level 5", "Level 5", 30),
        ]
        assert [(e.group, e.people, e.current_room[-1]) for e in problem.entities] == [
            ("Risk", 8, "4"),
            ("Audit", 2, "4"),
            ("Audit", 9, "5"),
            ("Legal", 6, "5"),
        ]


def test_desks_by_floor_are_only_a_summary_beside_a_list_of_desks():
    assert {room.id for room in dataset_of(desks=DESKS, summary=FLOORS).problem().rooms} == {"East", "West"}


def test_the_floor_is_offered_as_the_room_and_stays_the_floor():
    table = with_role(Table("a.csv", "", (("Floor", "Desks"), ("L1", 4.0), ("L2", 6.0))), Role.ROOMS)
    assert [each.header for each in questions(table)[0].candidates] == ["Floor"]
    assert answered(table, "room", 0).layout.columns == {"room": 0, "floor": 0, "seats": 1}


def test_headings_between_people_are_their_teams():
    staff = (
        "Name,Grade,Room\nTAX\nAnn Lee,A,A1\nBo Chan,B,A1\nTotal Tax,,\n"
        "LAW\nCy Dorn,B,A2\nDi Eng,A,A2\nEd Fox,A,A2\n"
    )
    groups = [group for group, _ in people(dataset_of(rooms=ROOMS, entities=staff)).values()]
    assert groups == ["TAX", "TAX", "LAW", "LAW", "LAW"]


def staff_with(header, values):
    names = ("Ann Lee", "Bo Chan", "Cy Dorn", "Di Eng", "Ed Fox", "Flo Gray")
    return f"Name,Room,{header}\n" + "".join(f"{n},A1,{v}\n" for n, v in zip(names, values, strict=True))


def test_a_spanish_status_leaves_out_leavers_and_not_the_sick():
    staff = staff_with("Situación", ["Alta"] * 4 + ["Baja médica", "Baja definitiva"])
    assert list(people(dataset_of(rooms=ROOMS, entities=staff)))[-2:] == ["Di Eng", "Ed Fox"]


@pytest.mark.parametrize(
    ("header", "values", "holds"),
    [("Status", ["Czynny"] * 5 + ["Zwolniony"], "leavers"), ("Referat", ["Bau", "Recht"] * 3, "teams")],
)
def test_an_unknown_status_or_team_could_change_the_answer(header, values, holds):
    (unused,) = dataset_of(rooms=ROOMS, entities=staff_with(header, values)).unused
    assert header in unused.name
    assert holds in unused.why


def test_small_whole_numbers_are_offered_as_the_desks():
    dataset = dataset_of(rooms="room,area,AP,Year\nA1,20,3,1990\nA2,9,1,1990\n", entities=PEOPLE)
    assert dataset.reading.needs_size
    assert "'AP'" in dataset.caveat
    (offer,) = desk_columns(dataset.tables[0])
    dataset = dataset.with_table(0, answered(dataset.tables[0], "seats", offer.place))
    assert [room.seats for room in dataset.problem().rooms] == [3, 1]


def test_sample_values_leave_out_totals():
    assert candidate(dataset_of(floors=FLOORS).tables[0], 1).values == ("20", "30")


@pytest.mark.parametrize("role", Role)
def test_a_table_with_no_rows_takes_any_role(role):
    assert with_role(Table("empty.csv", "", ()), role).layout.role is role


def test_the_chairs_of_spanish_meeting_and_dining_rooms_are_no_desks():
    rooms = "Sala,Uso,Puestos\nP1,Despacho,4\nP2,Sala de juntas,10\nP3,Office / comedor,8\n"
    sorts = dataset_of(rooms=rooms, entities=PEOPLE).with_suggested().workplaces
    assert [each.label for each in sorts if each.is_workplace] == ["Despacho"]
