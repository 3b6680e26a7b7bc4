"""Files in the shapes that facilities, HR and drawing systems give them."""

import itertools

import pytest
from file_makers import ENTITIES, INPUTS, ROOMS, areas, faults, files, notes, read, read_workbook, sizes

from osa.files import load, load_paths
from osa.model import Unit
from osa.planning.scorer import score
from osa.rules.rule import Constraint, Mode

AREAS = {"A1": 10, "A2": 20, "B1": 30}
SIZES = {"Ann": 9, "Bob": 12, "Cy": 15}


@pytest.mark.parametrize("shape", sorted(path.name for path in INPUTS.iterdir() if path.is_dir()))
def test_six_shapes_give_one_problem_in_any_order(shape):
    clean = load_paths([INPUTS / "clean"]).dataset.problem()
    for paths in itertools.permutations((INPUTS / shape).iterdir()):
        problem = load_paths(paths).dataset.problem()
        assert [r.area for r in problem.rooms] == pytest.approx([r.area for r in clean.rooms], abs=1e-3)
        assert sizes(problem) == sizes(clean)
        same = dict(zip(clean.room, problem.room, strict=True))
        assert problem.adjacent_pairs == {(same[a], same[b]) for a, b in clean.adjacent_pairs}
        assert [len(rooms) for rooms in problem.floors.values()] == [4, 4]
        for turn in range(8):
            plan = {e.id: clean.rooms[(i * 3 + turn) % 8].id for i, e in enumerate(clean.entities)}
            theirs, ours = score(clean, plan), score(problem, {e: same[room] for e, room in plan.items()})
            assert ours.penalty == pytest.approx(theirs.penalty, abs=0.01)
            assert len(ours.violations) == len(theirs.violations)


@pytest.mark.parametrize(
    "header",
    [
        "ROOM,AREA,FLOOR",
        " Room No. , Area [m2] ,Level",
        "RoomNumber,NetArea,FloorCode",
        "room_id,area_sqm,floor_id",
        "ROOMNO,NIA (sq m),STOREY",
        "Space ID,Usable Area in m²,Floor Level",
        "#rm.rm_id,rm.area,rm.fl_id",
        "Rooms[Number],Rooms[Area],Rooms[Level]",
        "Room: Number,Room: Area,Room: Level",
        "Rm #,m²,Flr",
        "Room,Sq. M.,Floor",
        "Room,Room m2,Floor",
        "Room*,Area (m²)*,Floor",
        'Room,"Area\n(m²)",Floor',
        "Raum-Nr.,Fläche (m²),Geschoss",
        "Office,Size,Floor",
        "Space,Capacity,Floor",
        "Space Name,Chargeable area,Parent Floor",
        "Room Number/Name,Net Internal Area (NIA) m2,Floor Description",
    ],
)
def test_room_headers(header):
    problem = read(rooms=None, export=ROOMS.replace("room,area,floor", header))
    assert areas(problem) == AREAS
    assert [room.floor for room in problem.rooms] == ["1", "1", "2"]


@pytest.mark.parametrize(
    "header",
    [
        "Name,Size",
        "Name,Area",
        "Staff Member,Space Needed (m2)",
        "em.em_id,em.area",
        "Who,m²",
        "Person / team,Total area",
        "Team,Area req'd",
    ],
)
def test_entity_headers(header):
    assert sizes(read(entities=None, export=ENTITIES.replace("entity,size", header))) == SIZES


@pytest.mark.parametrize(
    "rooms",
    [
        "Estate report\nPrinted 3 May\n\nroom,area\nA1,10\n\nA2,20\nB1,30\n\nSource: Estates\n",
        "Building:,North\nFloor:,All\nArea:,60\n\nRoom,Area\nA1,10\nA2,20\nB1,30\n",
        ",,,\n,room,,area\n,A1,,10\n,A2,,20\n,B1,,30\n,,,\n",
        "room,area\nA1,10\nA2,20\nB1,30\nTotal,60\n",
        "room,area\nA1,10\nA2,20\nB1,30\nTOTAL:,55\n",
        "room,area\nTotal,60\nA1,10\nA2,20\nB1,30\n",
        "room,area\nA1,10\nA2,20\nB1,30\n,60\n",
        "room,area\nA1,10\nA2,20\nSubtotal,30\nB1,30\nSubtotal,30\nGrand total,60\n",
        "room,area\nA1,10\nA2,20\nFloor 1 total,30\nB1,30\nTotal for floor 2,30\n",
        "room,area\nA1,10\nA2,20\nTotal East,30\nB1,30\nTotal West,30\n",
        "floor,room,area\n1,A1,10\n1,A2,20\n1 Total,,30\n2,B1,30\n2 Total,,30\n",
        "floor,room,area\n1,A1,10\n1,A2,20\n,,30\n2,B1,30\n,,30\n,,60\n",
        "floor,room,area\n1,A1,10\n1,A2,20\n2,B1,30\nTotal,3,60\n",
        "floor,room,area\n1,A1,10\n1,A2,20\n2,B1,30\nTotal,3 rooms,60\n",
        "room,area\nA1,10\nA2,20\nB1,30\n3 rooms,60\n",
        "room,area\nA1,10\nA2,20\nB1,30\nTotal,60\nAverage,20\n",
        "room,area\nA1,10\nA2,20\nPage 1 of 2\nroom,area\nB1,30\n(3 rows affected)\n",
        "room,area\n----,----\nA1,10\nA2,20\nB1,30\n",
        "room,area\n,m²\nA1,10\nA2,20\nB1,30\n",
        "Room,Area,\n,sq ft,m²\nA1,107.6,10\nA2,215.3,20\nB1,322.9,30\n",
        "Room,Area,\n,Gross,Net\nA1,11,10\nA2,22,20\nB1,33,30\n",
        "room,area,area\nA1,10,10\nA2,20,20\nB1,30,30\n",
        "Room,Gross area,Net area\nA1,11,10\nA2,22,20\nB1,33,30\n",
        "Room,Area (sq ft),Area (m²)\nA1,108,10\nA2,215,20\nB1,323,30\n",
        "Room,Area,Size\nA1,North,10\nA2,North,20\nB1,South,30\n",
        "Room,Number,Area\nOffice,A1,10\nOffice,A2,20\nLab,B1,30\n",
        "ID,Room Name,Room Number,Area\n1,Office,A1,10\n2,Office,A2,20\n3,Lab,B1,30\n",
        "Room,Rent per m²,Area\nA1,300,10\nA2,300,20\nB1,300,30\n",
        "Room,Area\nA1,10\nA2,20\nB1,30\nC1,Not Placed\n",
        "Room,Area,Type\nA1,10,Office\nA2,20,Office\nB1,30,Office\nC1,,Corridor\n",
        "Room,Area,Unit\nA1,107.639,sq ft\nA2,20,m2\nB1,30,m2\n",
        'room,area\n"=""A1""",10\nA2,20 sqm\nB1,322.917 SF\n',
        "sep=;\nroom;area\nA1;10,0\nA2;20\nB1;30\n",
        "room\tarea\rA1\t10\rA2\t20\rB1\t30",
        "room|area\nA1|10\nA2|20\nB1|30\n",
    ],
)
def test_room_layouts(rooms):
    assert areas(read(rooms=rooms)) == AREAS


def test_headings_of_a_grouped_schedule_give_the_floor():
    schedule = "Number,Area\nLevel 1,\nA1,10\nA2,20\nLevel 1: 2,30\n\nLevel 2,\nB1,30\nLevel 2: 1,30\n"
    problem = read(rooms=schedule)
    assert areas(problem) == AREAS
    assert [room.floor for room in problem.rooms] == ["Level 1", "Level 1", "Level 2"]


def test_a_floor_named_on_its_first_row_only_is_filled_down_and_said_so():
    pivot = "floor,room,area\n1,A1,10\n,A2,20\n2,B1,30\n"
    assert [room.floor for room in read(rooms=pivot).rooms] == ["1", "1", "2"]
    assert "row 3: The floor is blank, and is taken from the row above" in notes(rooms=pivot)


def test_a_floor_that_is_merely_missing_is_not_invented():
    rooms = "floor,room,area\n1,A1,10\n1,A2,20\n,B1,30\n"
    assert read(rooms=rooms).room["B1"].floor == ""
    assert "row 4: The floor is blank" in notes(rooms=rooms)


def test_one_floor_spelled_two_ways_is_one_floor():
    assert len(read(rooms="room,area,floor\nA,9,Ground\nB,9,ground\nC,9,1\nD,9,01\nE,9,1.0\n").floors) == 2


def test_names_that_only_look_like_totals_are_kept():
    entities = "entity,size\nAnn,9\nTotal Quality Team,12\nTotal,5\nSum Yi,26\nNotes Desk,4\n"
    assert list(read(entities=entities).entity) == [
        "Ann",
        "Total Quality Team",
        "Total",
        "Sum Yi",
        "Notes Desk",
    ]


def test_ids_stay_as_typed():
    ids = ["NA", "001", "1", "1.10", "1.1", "1E5", "null", "TRUE", "=SUM(A1)", "<b>", "N/A", "-", "a", "A"]
    problem = read(
        rooms="room,area\n" + "".join(f"{id},10\n" for id in ids),
        entities="entity,size,current room\n" + "".join(f"{id},10,{id}\n" for id in ids),
        constraints="kind,subject,target\n" + "".join(f"allocation,{id},{id}\n" for id in ids),
    )
    assert list(problem.room) == list(problem.entity) == ids
    assert problem.today == {id: id for id in ids}
    assert [c.key for c in problem.constraints[: len(ids)]] == [("allocation", id, (id,)) for id in ids]


def test_an_hr_export():
    hr = (
        "Headcount report\n\n"
        "Employee ID,First Name,Last Name,Job Title,Grade,Department,Manager,FTE,Office,Email\n"
        '0071,Ann,Lee,Chief of Staff,G9,Finance,"Boss, Big",1,a1,ann@example.org\n'
        '0072,Bob,Roy,Analyst,g5,Finance,"Lee, Ann",0.6,Remote,bob@example.org\n'
    )
    loaded = load(files(entities=None, hr=hr, policy="Grade,Allowance (m²)\nG9,14\nG5,7\n"))
    ann, bob = loaded.dataset.problem().entities
    assert (ann.id, ann.name, ann.size, ann.head, ann.current_room) == ("0071", "Ann Lee", 14, "", "A1")
    assert (bob.group, bob.size, bob.head, bob.people, bob.current_room) == ("Finance", 7, "0071", 1, "")
    assert any("passed over: Boss, Big" in note for note in loaded.notes)


def test_people_known_only_by_first_and_last_name():
    assert sizes(read(entities="Surname,Forename,Team,Size\nLee,Ann,X,9\nLee,Bob,X,8\n")) == {
        "Ann Lee": 9,
        "Bob Lee": 8,
    }


def test_a_staff_list_with_rooms_and_areas_is_not_taken_for_rooms():
    problem = read(entities=None, export="Name,Room,Area required\nAnn,A1,9\nBob,A1,12\n")
    assert (areas(problem), problem.today) == (AREAS, {"Ann": "A1", "Bob": "A1"})


def test_a_staff_list_with_plain_headers_and_rooms_is_not_taken_for_rooms():
    problem = read(entities=None, export="Name,Room,Size\nAnn,A1,9\nBob,A2,12\n")
    assert (areas(problem), problem.today) == (AREAS, {"Ann": "A1", "Bob": "A2"})


def test_a_room_list_with_occupants_is_not_taken_for_staff():
    rooms = "Room,Area,Department,Occupant\nA1,10,X,Ann\nA2,20,X,Bob\nB1,30,Y,\n"
    problem = read(rooms=None, entities=None, one=rooms, two="Name,Size\nAnn,9\nBob,12\nCy,15\n")
    assert (areas(problem), sizes(problem)) == (AREAS, SIZES)


def test_teams_sized_by_the_head():
    assert sizes(read(entities="Team,Headcount,Area per person\nSales,4,6.5\nIT,2,7\n")) == {
        "Sales": 26,
        "IT": 14,
    }


def test_repeated_room_numbers_take_their_building_and_then_their_floor():
    rooms = "building,floor,room,area,adjacent\nN,1,1,9,2\nN,1,2,9,\nS,1,1,9,2\nS,1,2,9,N/1\n"
    problem = read(rooms=rooms, entities="entity,size,building,room\nAnn,9,S,1\n")
    assert [(r.id, r.adjacent) for r in problem.rooms] == [
        ("N/1", ("N/2",)), ("N/2", ()), ("S/1", ("S/2",)), ("S/2", ("N/1",)),
    ]  # fmt: skip
    assert problem.today == {"Ann": "S/1"}
    assert list(read(rooms=rooms + "S,2,1,9,\n").room)[-2:] == ["S/1/2", "S/2/1"]
    (fault,) = faults(rooms=rooms, constraints="kind,subject,target\nallocation,Ann,1\n")
    assert "could be 'N/1' or 'S/1'" in fault.message


def test_capacity_is_people_beside_an_area_and_area_alone():
    beside = "room,area,capacity\nA1,10,2\nA2,20,0\n"
    assert [room.seats for room in read(rooms=beside).rooms] == [2, 0]
    assert "number of people" in notes(rooms=beside)
    assert "read as the area" in notes(rooms="room,capacity\nA1,10\nA2,20\n")


@pytest.mark.parametrize("header", ["capacity", "Capacity (people)"])
def test_a_capacity_that_plainly_counts_people_is_never_an_area(header):
    problem = read(rooms=f"room,{header}\nA1,1\nA2,2\nB1,4\n")
    assert (problem.unit, [room.seats for room in problem.rooms]) == (Unit.DESKS, [1, 2, 4])


@pytest.mark.parametrize(
    ("rooms", "entities"),
    [
        ("room,area (sq ft)\nA1,107.64\nA2,215.28\n", "entity,size\nAnn,96.88\n"),
        ("room,area (sq ft)\nA1,107.64\nA2,215.28\n", "entity,size\nAnn,9\n"),
        ("room,area\nA1,107.64\nA2,215.28\n", "entity,size (ft²)\nAnn,96.88\n"),
        ("All areas in square feet\nroom,area\nA1,107.64\nA2,215.28\n", "entity,size\nAnn,9 m2\n"),
        ("room,ASF\nA1,107.64\nA2,215.28\n", "entity,SqFt\nAnn,96.88\n"),
        ("room;area (sq ft)\nA1;107,639\nA2;215,278\n", "entity;size (sq ft)\nAnn;96,875\n"),
        ("room,area\n,(sq. ft.)\nA1,107.64\nA2,215.28\n", "entity,size\nAnn,96.88\n"),
    ],
)
def test_square_feet(rooms, entities):
    problem = read(rooms=rooms, entities=entities)
    assert (areas(problem), sizes(problem)) == ({"A1": 10, "A2": 20}, {"Ann": 9})
    assert problem.unit is Unit.SQUARE_FEET


def test_the_planners_unit_applies_where_a_table_names_none():
    given = files(rooms="room,area\nA1,107.64\n", entities="entity,size (m²)\nAnn,9\n")
    problem = load(given, unit=Unit.SQUARE_FEET).dataset.problem()
    assert (areas(problem), sizes(problem)) == ({"A1": 10}, {"Ann": 9})
    assert "square feet?" in load(given).notes[0]


@pytest.mark.parametrize(
    ("cells", "last"),
    [
        (["18,5", "1.200"], 1200),
        (["18.5", "1,200"], 1200),
        (["18.5", "1.200"], 1.2),
        (["18", "12,500"], 12.5),
        (["150", "300", "1,200"], 1200),
        (["1 234,5"], 1234.5),
        (["1\u202f234,5"], 1234.5),
        (["1'234.5"], 1234.5),
        (["1.234,5 m²"], 1234.5),
        (["1.85E+01"], 18.5),
        ([",5"], 0.5),
    ],
)
def test_numbers(cells, last):
    rooms = "room;area\n" + "".join(f"R{i};{cell}\n" for i, cell in enumerate(cells))
    assert read(rooms=rooms).rooms[-1].area == last


@pytest.mark.parametrize(
    "header",
    ["Rule,Who,With,Hard?", "Type,Entity 1,Entity 2,Mandatory", "Requirement,Name 1,With/Where,Must?", None],
)
def test_constraints_typed_by_hand(header):
    hard, soft = ("Y", "no") if header else ("hard", "")
    typed = (
        f"Own office,ann ,,{hard}\nShould share a room with,Bob,CY,{soft}\n"
        f"Assigned to,Bob,a1 or B1,{soft}\nKeep away from,Ann,Bob; Cy,{hard}\n"
    )
    assert read(list=f"{header}\n{typed}" if header else typed).constraints == (
        Constraint("not_sharing", "Ann", (), Mode.HARD),
        Constraint("same_room", "Bob", ("Cy",)),
        Constraint("allocation", "Bob", ("A1", "B1")),
        Constraint("away_from", "Ann", ("Bob",), Mode.HARD),
        Constraint("away_from", "Ann", ("Cy",), Mode.HARD),
    )


def test_constraints_with_a_column_for_rooms():
    typed = (
        "Constraint,Person,Other person,Room,Soft?\n"
        "allocation,Ann,,A1,no\nsame room,Ann,Bob,,yes\ncapacity,,,B1,\n"
    )
    assert read(constraints=typed).constraints == (
        Constraint("allocation", "Ann", ("A1",), Mode.HARD),
        Constraint("same_room", "Ann", ("Bob",)),
        Constraint("capacity", "B1"),
    )


@pytest.mark.parametrize(
    ("header", "closed"), [("available", "No"), ("Closed?", "x"), ("Status", "Inactive")]
)
def test_rooms_that_are_not_available(header, closed):
    problem = read(rooms=f"room,area,{header}\nA1,10,\nA2,20,{closed}\n")
    assert [room.id for room in problem.open_rooms] == ["A1"]


def test_unrelated_sheets_are_passed_over_and_named():
    sheets = {
        "Read me": "Ask Facilities about this workbook",
        "Summary": "Floor,Area\n1,30\n2,30",
        "Phones": "Name,Room,Extension\nAnn,A1,4411\nZed,A2,4412",
        "Parking": "Space,Size\nP1,12\nP2,12",
        "Kit": "Item,Type,Cost\nDesk,Furniture,100",
        "Sheet5": ENTITIES,
        "Sheet6": ROOMS,
        "Empty": "",
    }
    problem = read_workbook(sheets)
    assert (areas(problem), sizes(problem), problem.constraints) == (AREAS, SIZES, ())


def test_a_hidden_older_copy_is_not_read():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    assert (
        areas(read_workbook({"Now": ROOMS, "Old": "room,area,floor\nZ,5,1", "Staff": ENTITIES}, hide))
        == AREAS
    )


def test_a_sheet_for_each_floor():
    sheets = {"Ground floor": "Room,Area\nA1,10\nA2,20", "Level 1": "Room,Area\nB1,30", "Staff": ENTITIES}
    problem = read_workbook(sheets)
    assert areas(problem) == AREAS
    assert [room.floor for room in problem.rooms] == ["Ground floor", "Ground floor", "Level 1"]


@pytest.mark.parametrize(
    "sheet",
    [
        f"Rooms\n{ROOMS}\nStaff\n{ENTITIES}\nkind,subject\nnot_sharing,Cy\n",
        "room,area,,entity,size,,kind,subject\nA1,10,,Ann,9,,not_sharing,Cy\nA2,20,,Bob,12,,,\nB1,30,,Cy,15,,,\n",
    ],
)
def test_several_tables_on_one_sheet(sheet):
    problem = read_workbook({"All": sheet})
    assert (areas(problem), sizes(problem)) == (AREAS, SIZES)
    assert problem.constraints == (Constraint("not_sharing", "Cy"),)


def test_a_file_given_twice_counts_once():
    typed = "kind,subject\nnot_sharing,Cy\n"
    assert len(read(constraints=typed, copy=typed).constraints) == 1


def test_private_office_as_a_type_of_room_does_not_make_a_table_of_constraints():
    sheets = {
        "A": "Room,Name,Type,Area\nA1,North,Private office,10\nA2,East,Private office,20\nB1,West,Group,30",
        "B": "Name,Grade,Office type\nAnn,G1,Private\nBob,G1,Private",
        "C": "Grade,Area\nG1,9",
        "D": "Name,Type\nAnn,Private\nZed,Private",
        "E": "Type,Area\nOffice,30\nOffice,30",
    }
    problem = read_workbook(sheets)
    assert (areas(problem), sizes(problem), problem.constraints) == (AREAS, {"Ann": 9, "Bob": 9}, ())


def test_an_office_column_that_holds_towns_is_not_the_current_room():
    staff = "Name,Office,Size\nAnn,Leeds,9\nBob,York,9\n"
    assert read(entities=staff).today == {}
    assert "'Office' names none of the rooms" in notes(entities=staff)
    assert faults(entities=staff.replace("York", "A1"))[0].row == 2


def test_a_heading_merged_across_the_table_is_no_entity():
    def merge(book):
        book["Staff"].merge_cells("A2:B2")

    staff = ENTITIES.replace("Ann", "Finance,\nAnn")
    assert sizes(read_workbook({"Rooms": ROOMS, "Staff": staff}, merge)) == SIZES
    assert "'Finance' has no size" in faults(entities=staff)[0].message


def test_a_floor_on_a_row_of_its_own():
    problem = read(rooms="floor,room,area\n1,,\n,A1,10\n,A2,20\n2,,\n,B1,30\n")
    assert [room.floor for room in problem.rooms] == ["1", "1", "2"]


def test_a_total_in_any_language_shows_by_its_figure():
    rooms = "room,area\n" + "".join(f"R{i},{10 + i}\n" for i in range(6))
    assert len(read(rooms=rooms + "Celkem,75\n").rooms) == 6
    assert len(read(rooms=rooms + "Hall,74\n").rooms) == 7


def test_a_reference_matched_by_its_value_is_said_so():
    tables = {"rooms": "room,area\n010,9\n", "constraints": "kind,subject,target\nallocation,Ann,10\n"}
    assert read(**tables).constraints[0].targets == ("010",)
    assert "'10' as '010'" in notes(**tables)


def test_nearness_with_no_floors_is_pointed_out():
    staff = "entity,size,head\nAnn,9,Bob\nBob,9,\n"
    assert "every room counts as near" in notes(rooms="room,area\nA1,9\n", entities=staff)
    assert not notes(entities=staff)


@pytest.mark.parametrize("cell", ["A2 / B1", "A2/B1", "A2 and B1"])
def test_a_list_of_known_rooms_may_be_joined_by_slashes_or_words(cell):
    problem = read(rooms=f"room,area,Connected to\nA1,10,{cell}\nA2,20,\nB1,30,\n")
    assert problem.room["A1"].adjacent == ("A2", "B1")
