"""Lists whose rows are desks, places with their occupants, or shares of rooms. All the data is made up."""

import pytest
from file_makers import areas, closed, exported, faults, files, never_guessing, read_workbook

from osa.files import Dataset, load
from osa.files.guessing.choices import with_columns, with_role
from osa.files.table import Role

SEATS = """Desk ID,Floor,Zone,Desk Type,Occupant,Department,Team
1.N.01,1,North,Standard,Ann Lee,Commercial,Sales
1.N.02,1,North,Sit-stand,VACANT,,
1.N.03,1,North,Office,Bo Chen,Commercial,Brand
2.N.01,2,North,Standard,Cy Diaz,Corporate,Legal
2.N.02,2,North,Standard,-,,
2.A.01,2,Atrium,Standard,Di Egan,Corporate,Audit
"""
HR = """Employee ID,First Name,Last Name,Team,Job Title
E1,Ann,Lee,Sales,Analyst
E2,Bo,Chen,Brand,Director
E3,Cy,Diaz,Legal,Counsel
E4,Di,Egan,Audit,Analyst
E5,Ed,Fox,Audit,Analyst
"""
STAFF = "Name,Team\nAnn Lee,Sales\nBo Chen,Sales\nCy Diaz,Legal\n"


def loaded(onto=None, **tables):
    return load(files(**{"rooms": None, "entities": None} | tables), onto=onto)


def problem_of(**tables):
    return loaded(**tables).dataset.problem()


def said(**tables):
    return "\n".join(loaded(**tables).notes)


def seats(problem):
    return {room.id: room.seats for room in problem.rooms}


def today(problem):
    return {each.label: each.current_desk or each.current_room for each in problem.entities}


def test_a_seat_list_gives_places_people_and_today():
    problem = problem_of(export=SEATS)
    assert seats(problem) == {"1 North": 2, "1.N.03": 1, "2 North": 2, "Atrium": 1}
    assert problem.room["1.N.03"].type == "Office"
    assert (problem.desk["1.N.02"].room, problem.desk["1.N.02"].type) == ("1 North", "Sit-stand")
    assert today(problem) == {
        "Ann Lee": "1.N.01",
        "Bo Chen": "1.N.03",
        "Cy Diaz": "2.N.01",
        "Di Egan": "2.A.01",
    }
    assert problem.today["Cy Diaz"] == "2 North"
    assert (problem.entity["Cy Diaz"].group, problem.levels) == ("Legal", ("Department", "Team"))
    assert problem.catalogue.rooms_named("Zone: North") == {"1 North", "1.N.03", "2 North"}


@pytest.mark.parametrize("first", [None, "seats", "hr"])
def test_occupants_are_joined_to_a_staff_list_in_any_order(first):
    tables = {"seats": SEATS, "hr": HR}
    onto = first and loaded(**{first: tables.pop(first)}).dataset
    problem = loaded(onto, **tables).dataset.problem()
    assert problem.today == {"E1": "1 North", "E2": "1.N.03", "E3": "2 North", "E4": "Atrium"}
    assert (len(problem.entities), len(problem.desks)) == (5, 6)


def test_a_seat_list_of_other_people_is_a_new_problem_if_the_planner_says_so():
    old = load(files()).dataset
    added = loaded(old, seats=SEATS)
    assert added.doubts and {"Ann", "Bob", "Cy"} < {entity.id for entity in added.dataset.reading.entities}
    assert load([("seats.csv", SEATS.encode())], onto=old, replaces=True).is_new


def test_a_seat_list_keeps_the_joiners_that_were_dropped_before_it():
    joiners = loaded(joiners="Name,Team\nEd Fox,Audit\nFlo Gray,Sales\n").dataset
    assert len(loaded(joiners, seats=SEATS).dataset.problem().entities) == 6


@pytest.mark.parametrize(
    "table",
    [
        "Platz;Etage;Vorname;Name;Abteilung\nA-1-1;1;Ann;Lee;IT\nA-1-2;1;;frei;\nA-2-1;2;Bo;Chen;IT\n"
        "A-2-2;2;Cy;Diaz;HR\nA-2-3;2;;;\n",
        "Nom,Poste de travail,Étage\nAnn Lee,P1,1\nLibre,P2,1\nBo Chen,P3,2\nCy Diaz,P4,2\n,P5,2\n",
        "Paikka,Kerros,Henkilö\n1-a-1,1,Ann Lee\n1-a-2,1,Tyhjä\n2-a-1,2,Bo Chen\n2-a-2,2,Cy Diaz\n"
        "2-a-3,2,Tyhjä\n",
        "Workstation,Level,Assigned to\nW1,1,Ann Lee\nW2,1,Touchdown 1\nW3,2,Bo Chen\nW4,2,Cy Diaz\n"
        "W5,2,Touchdown 2\n",
        "Seat,Floor,Name\n1,1,Ann Lee\n2,1,Spare (no screen)\n1,2,Bo Chen\n2,2,Cy Diaz\n3,2,n/a\n",
    ],
)
def test_nobody_is_told_by_word_or_by_repeating(table):
    problem = problem_of(export=table)
    assert ("Tyhjä" in table) == ("'tyhjä' is read as nobody" in said(export=table))
    assert list(problem.today) == ["Ann Lee", "Bo Chen", "Cy Diaz"]
    assert sorted(seats(problem).values()) == [2, 3]


@pytest.mark.parametrize(
    ("desks", "expected"),
    [
        ("Desk\n101A\n101B\n102A\n102B\n", {"101": 2, "102": 2}),
        ("Desk,Floor\nD1,1\nD2,1\nD3,Ground\n", {"Floor 1": 2, "Ground": 1}),
        ("Desk\n1\n2\n3\n", {"All desks": 3}),
        ("Desk,Zone,Building\n1,Bay,A\n2,Bay,A\n3,Bay,B\n", {"A Bay": 2, "B Bay": 1}),
        ("Desk,Room,Type\nD1,G1,Private office\nD2,G2,Open office\nD3,G2,Open office\n", {"G1": 1, "G2": 2}),
        ("Desk,Zone,Status\nD1,A,Occupied\nD2,A,Out of service\nD3,A,Available\n", {"A": 2}),
    ],
)
def test_desks_are_gathered_into_rooms(desks, expected):
    assert seats(problem_of(plan=desks, staff=STAFF)) == expected


def test_a_room_whose_desks_are_all_closed_is_closed():
    problem = problem_of(desks="desk,room,available\nD1,A,no\nD2,B,yes\nD3,B,yes\n", staff=STAFF)
    assert (closed(problem), problem.desk["D1"].available) == (["A"], False)


def test_available_may_only_mean_free_today():
    table = "Desk,Zone,Occupant,Available\nD1,A,Ann Lee,No\nD2,A,,Yes\nD3,A,Bo Chen,No\n"
    assert seats(problem_of(export=table)) == {"A": 3}


def test_a_sheet_for_each_floor_and_a_copy_that_is_not_read():
    one, two = "Desk,Name\n1,Ann Lee\n2,Vacant\n", "Desk,Name\n1,Bo Chen\n2,Cy Diaz\n"
    problem = read_workbook({"Floor 1": one, "Floor 2": two})
    assert today(problem) == {"Ann Lee": "Floor 1/1", "Bo Chen": "Floor 2/1", "Cy Diaz": "Floor 2/2"}
    assert list(read_workbook({"Now": one, "Last year": two}).entity) == ["Ann Lee"]


@pytest.mark.parametrize(
    "rooms", ["Room,Floor,Area\n101,1,30\n102,1,9\n", "Room,Floor,Use\n101,1,Office\n102,1,Lab\n"]
)
def test_desks_beside_a_room_list_are_the_seats_of_its_rooms(rooms):
    problem = problem_of(rooms=rooms, desks="Desk\nHQ-101-1\nHQ-101-2\nHQ-102-1\n", staff=STAFF)
    assert seats(problem) == {"101": 2, "102": 1}
    assert problem.room["101"].floor == "1"


@pytest.mark.parametrize("header", ["current desk", "Desk", "current room", "Seat No."])
def test_a_list_of_people_names_desks(header):
    staff = f"Name,Team,{header}\nAnn Lee,Sales,D1\nBo Chen,Sales,d3\nCy Diaz,Legal,Remote\nDi Egan,Legal,\n"
    problem = problem_of(desks="Desk,Zone\nD1,A\nD2,A\nD3,B\nD4,B\n", staff=staff)
    assert problem.today == {"Ann Lee": "A", "Bo Chen": "B"}
    assert problem.entity["Bo Chen"].current_desk == "D3"


def test_an_unknown_desk_is_a_fault():
    staff = "entity,group,current desk\nAnn,A,D1\nBo,A,D9\n"
    [fault] = faults(rooms=None, desks="desk,room\nD1,A\nD2,A\n", entities=staff)
    assert (fault.row, fault.column, fault.message) == (3, "current desk", "There is no desk 'D9'.")


@pytest.mark.parametrize(
    "staff",
    [
        "Name,Team,Room,Desk\nAnn Lee,Sales,101,101-1\nBo Chen,Sales,101,101-2\n",
        "Desk,Name,Team,Room\n101-1,Ann Lee,Sales,101\n101-2,Bo Chen,Sales,101\n",
    ],
)
def test_a_staff_list_with_desk_numbers_is_no_list_of_desks(staff):
    problem = problem_of(rooms="Room,Desks\n101,4\n102,2\n", staff=staff)
    assert (seats(problem), problem.desks) == ({"101": 4, "102": 2}, ())


def test_slips_in_a_seat_list_are_noted_and_lose_nobody():
    table = (
        SEATS
        + "1.N.01,1,North,Standard,Flo Gray,Commercial,Sales\n2.A.02,2,Atrium,,Di Egan,Corporate,Audit\n"
    )
    problem, notes = problem_of(seats=table, hr=HR), said(seats=table, hr=HR)
    assert (len(problem.desks), today(problem)["Flo Gray"], today(problem)["Di Egan"]) == (
        7,
        "1.N.01",
        "2.A.01",
    )
    assert "row 8: Listed before, and counted as one desk: 1.N.01" in notes
    assert "Several people are at one desk today" in notes and "1.N.01 (Ann Lee and Flo Gray)" in notes
    assert "row 8: In no other list, and read as more people: Flo Gray" in notes
    assert "row 9: Listed before, and read as one person" in notes


@pytest.mark.parametrize(
    "table",
    [
        'Room,Desks,Occupants\n101,2,"Ann Lee, Bo Chen"\n102,2,Cy Diaz\n103,1,Vacant\n',
        "Room,Desks,Occupant 1,Occupant 2\n101,2,Ann Lee,Bo Chen\n102,2,Cy Diaz,\n103,1,,\n",
        "Raum;Plätze;Belegung\n101;2;Ann Lee / Bo Chen\n102;2;Cy Diaz\n103;1;leer\n",
        "Room,Desks,Occupant,Team\n101,2,Ann Lee,A\n101,2,Bo Chen,A\n102,2,Cy Diaz,B\n103,1,,\n",
        "Room,Occupants\n101,Ann Lee & Bo Chen\n102,Cy Diaz; spare\n103,Vacant\n",
    ],
)
def test_rooms_with_their_occupants(table):
    problem = problem_of(export=table)
    assert seats(problem) == {"101": 2, "102": 2, "103": 1}
    assert problem.today == {"Ann Lee": "101", "Bo Chen": "101", "Cy Diaz": "102"}


def test_a_list_of_offices_has_people_and_vacancies_under_name():
    table = (
        "Office,Name,Team,Sq ft\n101,Ann Lee,A,100\n102,VACANT,,200\n103,Bo Chen,B,100\n104,Cy Diaz,B,100\n"
    )
    problem = loaded(export=table).dataset.with_size(80).problem()
    assert problem.today == {"Ann Lee": "101", "Bo Chen": "103", "Cy Diaz": "104"}
    assert areas(problem)["102"] == 18.58


def test_a_comma_may_follow_a_surname():
    rooms = 'Room,Desks,Occupant\n101,2,"Lee, Ann; Chen, Bo"\n102,2,"Diaz, Cy"\n'
    assert problem_of(rooms=rooms, hr=HR).today == {"E1": "101", "E2": "101", "E3": "102"}


def test_a_department_is_no_occupant():
    rooms = "Room,Desks,Occupant\n101,2,Finance\n102,2,Human Resources\n103,2,Finance\n104,1,Legal\n"
    assert len(problem_of(rooms=rooms, staff=STAFF).entities) == 3


def test_occupants_are_known_by_an_initial():
    rooms = "Room,Desks,Occupant\n101,2,A. Lee\n102,2,Chen B\n103,2,C Diaz\n"
    assert today(problem_of(rooms=rooms, staff=STAFF)) == {
        "Ann Lee": "101",
        "Bo Chen": "102",
        "Cy Diaz": "103",
    }


def test_a_list_of_joiners_adds_to_a_seat_list():
    tables = {"seats": SEATS, "joiners": "Name,Team\nEd Fox,Audit\nFlo Gray,Sales\n"}
    assert (len(problem_of(**tables).entities), len(problem_of(**tables).today)) == (6, 4)
    assert "In no other list, and read as more people" in said(**tables)


def test_a_newer_seat_list_replaces_the_old():
    newer = SEATS.replace("Ann Lee", "VACANT").replace("2.N.02,2,North,Standard,-", "2.N.02,2,North,,Ann Lee")
    problem = loaded(loaded(seats=SEATS, hr=HR).dataset, january=newer).dataset.problem()
    assert (len(problem.desks), len(problem.entities), today(problem)["Ann Lee"]) == (6, 5, "2.N.02")


def test_a_row_with_a_room_and_no_person_is_a_free_desk():
    tables = {
        "rooms": "Room,Desks\n1,2\n2,2\n",
        "staff": "Name,Team,Office\nAnn Lee,A,1\n,,1\nBo Chen,A,2\n,A,2\n",
    }
    assert problem_of(**tables).today == {"Ann Lee": "1", "Bo Chen": "2"}
    assert "rows 3 and 5: Read as free desks" in said(**tables)


@pytest.mark.parametrize(
    "rooms",
    [
        "Room,Department,Area\n1,A,10\n2,A,30\n2,B,30\n3,B,20\n",
        "Raum;Kostenstelle;Fläche\n1;410;10\n2;410;12\n2;420;18\n3;410;5\n3;420;15\n",
        "Room,Osasto,Area\n1,Myynti,10\n2,Myynti,30\n2,Talous,30\n3,Myynti,20\n3,Talous,20\n",
        "Room,Who pays,Share,Area\n1,A,100%,10\n2,A,40%,12\n2,B,60%,18\n3,B,100%,20\n",
    ],
)
def test_the_shares_of_a_room_are_one_room(rooms):
    assert areas(load(files(rooms=rooms)).dataset.problem()) == {"1": 10, "2": 30, "3": 20}


def test_one_number_with_two_sizes_is_still_a_slip():
    [fault] = faults(rooms="Room,Department,Area\n1,A,10\n2,A,12\n2,B,18\n3,B,20\n")
    assert "listed twice" in fault.message


def test_seats_are_added_as_desks_and_taken_from_the_free_ones():
    dataset = loaded(seats=SEATS).dataset.with_seats({"1 North": 4, "1.N.03": 2, "2 North": 1})
    problem = dataset.problem()
    assert seats(problem) == {"1 North": 4, "1.N.03": 2, "2 North": 1, "Atrium": 1}
    assert [desk.id for desk in problem.desks if desk.room == "1 North"][2:] == ["1.N.04", "1.N.05"]
    assert [desk.id for desk in problem.desks if not desk.available] == ["2.N.02"]


def test_seats_are_added_where_rooms_follow_from_numbers_or_shares():
    dataset = loaded(desks="Desk\n101A\n101B\n102A\n102B\n", staff=STAFF).dataset
    assert seats(dataset.with_seats({"101": 5}).problem()) == {"101": 5, "102": 2}
    dataset = loaded(rooms="Room,Team,Desks\n1,A,1\n1,B,2\n2,A,2\n2,B,3\n", staff=STAFF).dataset
    assert seats(dataset.with_seats({"1": 7}).problem()) == {"1": 7, "2": 5}


def test_an_edited_cell_is_followed():
    dataset = loaded(seats=SEATS).dataset
    edited = dataset.with_table(0, dataset.tables[0].with_cells({(2, 4): "Ed Fox", (4, 3): "Office"}))
    assert edited.problem().today["Ed Fox"] == "1 North"
    assert edited.problem().today["Cy Diaz"] == "2.N.01"


def test_any_table_can_be_read_as_desks_by_hand():
    dataset = loaded(export="席,人\n甲,王伟\n乙,李娜\n丙,空\n丁,空\n戊,空\n").dataset
    table = with_columns(with_role(dataset.tables[0], Role.DESKS, 0), {"desk": 0, "occupant": 1})
    assert today(dataset.with_table(0, table).problem()) == {"王伟": "甲", "李娜": "乙"}


@pytest.mark.parametrize(
    "tables",
    [
        {"seats": SEATS.replace("VACANT", "Tyhjä").replace(",-,", ",Tyhjä,"), "hr": HR},
        {"rooms": 'Room,Desks,Occupant\n101,2,"Lee, Ann"\n102,2,"Diaz, Cy"\n'},
        {
            "rooms": "Room,Team,Desks\n1,A,1\n1,B,2\n2,A,2\n2,B,3\n",
            "staff": "Name,Team,Office\nAnn Lee,A,1\n,A,2\n",
        },
    ],
)
def test_stored_and_exported_work_opens_the_same(tables):
    dataset = loaded(**tables).dataset
    stored, book = dataset.to_json(), exported(dataset)
    with never_guessing():
        assert Dataset.from_json(stored).problem() == dataset.problem()
        assert load([("plan.xlsx", book)]).dataset.problem() == dataset.problem()


def test_a_rule_finds_a_floor_that_is_written_as_a_decimal():
    rules = "kind,subject,target\nallocation,Ann,floor: 1\n"
    problem = load(files(rooms="room,floor,area\nG1,0.0,9\nA1,1.0,9\n", rules=rules)).dataset.problem()
    assert problem.catalogue.rooms_named(*problem.constraints[0].targets) == {"A1"}


def test_a_room_list_with_no_sizes_gets_one_message():
    [fault] = faults(rooms="room,area\nA1,\nA2,\nA3,\n")
    assert "No room has an area or a number of seats" in fault.message


def test_a_row_of_dashes_does_not_hide_that_a_short_list_is_of_desks():
    seats = "Desk,Floor,Occupant\n,-,-\n1.01,1,Ann Aho\n1.02,1,Bo Berg\n1.03,1,VACANT\n2.01,2,Cy Cole\n"
    problem = load([("seats.csv", seats.encode())]).dataset.problem()
    assert (len(problem.desks), len(problem.entities)) == (4, 3)


@pytest.mark.parametrize("number", ["1.N.{:02}", "1-N-{:03}", "2.1.{:02}"])
def test_desk_numbers_that_look_like_dates_make_no_log(number):
    rows = (
        f"{number.format(n)},1,Open plan,{'VACANT' if n % 9 == 0 else f'Ann B{chr(96 + n)}'}\n"
        for n in range(1, 25)
    )
    problem = load([("seats.csv", ("Desk,Floor,Type,Occupant\n" + "".join(rows)).encode())]).dataset.problem()
    assert (len(problem.desks), len(problem.entities)) == (24, 22)


def test_a_desk_whose_occupant_is_out_of_order_is_closed_and_is_nobody():
    seats = "Desk,Occupant\n1.01,Ann Aho\n1.02,Out of order\n1.03,BROKEN (leg)\n1.04,VACANT\n1.05,Bo Berg\n"
    problem = load([("seats.csv", seats.encode())]).dataset.problem()
    assert [desk.id for desk in problem.desks if not desk.available] == ["1.02", "1.03"]
    assert [entity.id for entity in problem.entities] == ["Ann Aho", "Bo Berg"]


def test_a_column_that_tells_of_a_room_out_of_use_is_not_passed_over_in_silence():
    rooms = "Room,Desks,rm_flag\n101,3,OK\n102,3,Under renovation\n103,2,OK\n"
    dataset = load([("rooms.csv", rooms.encode()), ("staff.csv", b"Name\nAnn\nBo\n")]).dataset
    assert ["rm_flag" in each.name for each in dataset.unused] == [True]
