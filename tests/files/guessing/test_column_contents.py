"""A column is read by what is in it, and by what that refers to in the other tables."""

import json
from collections import Counter
from pathlib import Path

import pytest
from file_makers import ENTITIES, ROOMS, faults, files, notes, read, read_workbook, sizes, workbook

from osa.files import Dataset, InputError, load, load_paths
from osa.files.guessing.choices import answered, with_columns
from osa.files.questions import passed_over, questions
from osa.files.table import Role
from osa.model import Unit

EXPORTS = Path(__file__).parents[1] / "exports"
EXPECTED = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))
NAMES = ["Ines Vogt", "Omar Diaz", "Pia Lund", "Raj Nair", "Sue Park", "Tom Webb"]
IDS = ["4101", "4102", "4103", "4104", "4105", "4106"]
BOSSES = [None, 0, 0, None, 3, 3]
NUMBERS = ["101", "102", "103", "201", "202", "203"]


def table(**columns):
    """CSV from columns. In a header, _ stands for a space, and a single value fills its column."""
    length = max(len(cells) for cells in columns.values() if isinstance(cells, list))
    cells = [each if isinstance(each, list) else [each] * length for each in columns.values()]
    rows = [[header.replace("_", " ") for header in columns], *zip(*cells, strict=True)]
    return "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows)


def of_boss(values):
    return ["" if boss is None else values[boss] for boss in BOSSES]


def heads(problem):
    ids = list(problem.entity)
    return [ids.index(entity.head) if entity.head else None for entity in problem.entities]


def halves(first, second):
    return [first] * 3 + [second] * 3


@pytest.mark.parametrize("case", EXPECTED)
def test_exports_of_real_systems(case):
    right = EXPECTED[case]["right"][0]
    loaded = load_paths([EXPORTS / case])
    if words := right.get("refusal_must_hold"):
        with pytest.raises(InputError) as caught:
            loaded.dataset.problem()
        assert all(word in str(caught.value) for word in words)
        return
    problem = Dataset.from_json(loaded.dataset.to_json()).problem()
    found = {
        "rooms": len(problem.rooms),
        "entities": len(problem.entities),
        "total_room_area_m2": sum(room.area for room in problem.rooms),
        "floors": len(problem.floors),
        "total_entity_size_m2": sum(entity.size for entity in problem.entities),
        "constraints": Counter(constraint.kind for constraint in problem.constraints),
        "entity_ids": list(problem.entity),
        "closed_rooms": [room.id for room in problem.rooms if not room.available],
        "note_must_hold_one_of": [
            w for w in right.get("note_must_hold_one_of", ()) if w in str(loaded.notes)
        ],
    }
    assert {key: found[key] for key in right} == right


MAILS = ["iv@firm.test", "od@firm.test", "pl@firm.test", "rn@firm.test", "sp@firm.test", "tw@firm.test"]
LOGINS = ["ivogt", "odiaz", "plund", "rnair", "spark", "twebb"]
PATHS = [f"CN={login},OU=Users,DC=firm,DC=test" for login in LOGINS]


@pytest.mark.parametrize(
    "columns",
    [
        {"Mail": MAILS, "Supervisor_UPN": of_boss([mail.upper() for mail in MAILS])},
        {"Reporting_line": of_boss([name.replace(" ", ".").lower() + "@firm.test" for name in NAMES])},
        {"sAMAccountName": LOGINS, "manager": of_boss(PATHS)},
        {"dn": PATHS, "manager": of_boss(PATHS)},
        {"Login": LOGINS, "Reports_to": of_boss([f"FIRM\\{login}" for login in LOGINS])},
        {"Manager": of_boss(["CN=Vogt\\, Ines,OU=A,DC=firm", "", "", "CN=Nair\\, Raj,OU=A,DC=firm"])},
        {"Manager": of_boss([f"{name} ({id})" for name, id in zip(NAMES, IDS, strict=True)])},
        {"Manager": of_boss([f"{id} - {name}" for name, id in zip(NAMES, IDS, strict=True)])},
        {"Line_Manager": of_boss(["Vogt, Ines M. [4106]", "", "", "Dr Raj Nair #77"])},
        {"Manager": of_boss([f"{name} <x{i}@old.test>" for i, name in enumerate(NAMES)])},
        {"Esimies": of_boss(NAMES)},
        {"Przełożony": of_boss(IDS)},
        {"Manager_ID": of_boss(["9", "", "", "12"]), "Boss_full_name": of_boss(NAMES)},
        {"Manager_ID": of_boss(["4106", "", "", "4102"]), "Manager_Name": of_boss(NAMES)},
        {"Position_ID": list("789456"), "Reports_To_Position": of_boss("789456")},
        {
            "Mentor": ["", *NAMES[1:2] * 5],
            "Dotted_line_manager": ["", *NAMES[:1] * 5],
            "Jefe": of_boss(NAMES),
        },
        {"Is_manager": list("100100"), "Sup_Name": of_boss(NAMES)},
    ],
)
def test_a_manager_column_is_one_that_names_other_people(columns):
    dataset = load(files(entities=table(Staff_No=IDS, Name=NAMES, Size=9, **columns))).dataset
    assert heads(dataset.problem()) == BOSSES


@pytest.mark.parametrize(
    "columns",
    [
        {"Band": list("311222")},
        {"Children": list("201120")},
        {"Buddy": of_boss(NAMES)},
        {"Created_by": NAMES[0]},
        {"Preferred": NAMES},
        {"Shares_car": [NAMES[i] for i in (1, 0, 3, 2, 0, 0)]},
    ],
)
def test_other_columns_that_name_people_or_match_ids_are_no_managers(columns):
    assert heads(read(entities=table(ID=list("123456"), Name=NAMES, Size=9, **columns))) == [None] * 6


def test_two_columns_that_could_each_be_the_manager_are_a_question():
    staff = table(Name=NAMES, Size=9, Ylempi=of_boss(NAMES), Toinen=["", *NAMES[:1] * 5])
    dataset = load(files(entities=staff)).dataset
    (question,) = questions(dataset.tables[1])
    assert dataset.reading.faults == (question.fault,)
    offered = {candidate.header: candidate for candidate in question.candidates}
    assert offered["Ylempi"].values == ("Ines Vogt", "Raj Nair")
    for place, expected in ((offered["Ylempi"].place, BOSSES), (None, [None] * 6)):
        assert heads(dataset.with_table(1, answered(dataset.tables[1], "head", place)).problem()) == expected


def test_the_planners_choice_of_a_manager_column_stands_and_finds_its_emails():
    staff = table(Name=NAMES, Size=9, Manager=["", *NAMES[:1] * 5], Mail=MAILS, Coach=of_boss(MAILS))
    assert heads(load(files(entities=staff), columns={"head": "Coach"}).dataset.problem()) == BOSSES
    assert heads(load(files(entities=staff), columns={"head": ""}).dataset.problem()) == [None] * 6
    dataset = load(files(entities=staff)).dataset
    chosen = with_columns(dataset.tables[1], {"entity": 0, "size": 1, "head": 4})
    assert heads(dataset.with_table(1, chosen).problem()) == BOSSES


TODAY = ["A1", "A1", "A2", "B1", "Remote", "B1"]


@pytest.mark.parametrize(
    "columns",
    [
        {"Workspace": TODAY},
        {"Työhuone": TODAY},
        {"Office": "Leeds", "physicalDeliveryOfficeName": TODAY},
        {"Proposed_room": "A2", "Sits_in": TODAY},
        {"Location": TODAY},
    ],
)
def test_a_current_room_resolves_to_rooms(columns):
    problem = read(entities=table(Name=NAMES, Size=9, **columns))
    assert [entity.current_room for entity in problem.entities] == ["A1", "A1", "A2", "B1", "", "B1"]


def test_small_numbers_are_not_taken_for_rooms_that_are_numbered_from_one():
    rooms = table(Room=list("123456"), Area=12)
    assert read(rooms=rooms, entities=table(Name=NAMES, Size=9, Step=list("112233"))).today == {}


def test_rooms_go_by_the_id_that_the_staff_list_uses():
    rooms = table(Key=["s71", "s72", "s73"], Room_number=["1", "2", "3"], Area=12)
    assert read(rooms=rooms, entities="Name,Size,Room\nAnn,9,s72\nBob,9,s73\n").today["Ann"] == "s72"


@pytest.mark.parametrize(
    ("columns", "ids"),
    [
        ({"Space_Ref": TODAY, "Person_Key": IDS}, IDS),
        ({"Code": ["A1", "A2", "B1", "A1", "A2", "B1"], "Name": NAMES}, NAMES),
        ({"Employee_ID": ["", "", "7", "", "", ""], "Name": NAMES}, NAMES),
        ({"Employee_ID": "", "First_name": list("abcdef"), "Last_name": "X"}, [f"{n} X" for n in "abcdef"]),
        ({"Name": [*NAMES[:5], NAMES[0]], "Work_email": MAILS}, MAILS),
        ({"ID": list("112233"), "Name": NAMES}, NAMES),
        ({"Staff_status": "Permanent", "Staff_badge": IDS}, IDS),
        ({"Työntekijä": NAMES}, NAMES),
    ],
)
def test_an_id_is_filled_nearly_unique_and_not_the_room(columns, ids):
    assert list(read(entities=table(**columns, Size=9)).entity) == ids


def test_one_id_that_is_listed_twice_stays_a_fault():
    (fault,) = faults(entities=table(Employee_ID=[*IDS[:5], IDS[0]], Name=NAMES, Mail=MAILS, Size=9))
    assert "listed twice" in fault.message


@pytest.mark.parametrize(
    ("numbers", "header", "floors"),
    [
        (NUMBERS, "Kerros", ("1", "2")),
        (NUMBERS, "Kondygnacja", ("Pierwsza", "Druga")),
        (["G.01", "G.02", "G.03", "1.01", "1.02", "1.03a"], "階", ("G", "1")),
        (["N-1-07", "N-1-08", "N-1-09", "N-2-07", "N-2-08", "N-2-09"], "Όροφος", ("Α", "Β")),
        (list("123456"), "Podlaží", ("1.NP", "2.NP")),
        (["Oak", "Ash", "Elm", "Fir", "Yew", "Box"], "Lage", ("EG", "1. OG")),
        (list("163452"), "IfcBuildingStorey", ("3fa9", "77c0")),
    ],
)
def test_a_floor_goes_with_the_room_numbers_in_any_language(numbers, header, floors):
    rooms = table(
        Room=numbers, Area=12, Windows=halves(1, 2), Ikkunat=list("121212"), **{header: halves(*floors)}
    )
    assert [room.floor for room in read(rooms=rooms).rooms] == halves(*floors)


@pytest.mark.parametrize(
    "columns",
    [
        {"Department": halves("Sales", "Legal")},
        {"Cost_centre": halves(410, 520)},
        {"Korkeus": halves(2.7, 3.1)},
        {"Siipi": list("ABABAB")},
    ],
)
def test_what_only_happens_to_go_with_the_floors_is_no_floor(columns):
    assert len(read(rooms=table(Room=NUMBERS, Area=12, **columns)).floors) == 1


def test_a_floor_that_is_a_carpet_gives_way():
    rooms = table(Room=NUMBERS, Area=12, Floor=["Carpet", "Vinyl"] * 3, Taso=halves("L1", "L2"))
    assert [room.floor for room in read(rooms=rooms).rooms] == halves("L1", "L2")


@pytest.mark.parametrize("header", ["Rakennus", "Asset_ref", "FACILITY_KEY"])
def test_a_building_is_what_tells_repeated_numbers_apart(header):
    rooms = table(
        Room=NUMBERS[:3] * 2, Floor=1, Owner=list("xxyyyx"), Area=12, **{header: halves("Mill", "Quay")}
    )
    problem = read(rooms=rooms, entities="Name,Size,Room,Talo\nAnn,9,102,Quay\n")
    assert [room.building for room in problem.rooms] == halves("Mill", "Quay")
    assert problem.today == {"Ann": "Quay/102"}


def test_one_repeated_number_is_a_slip_and_not_another_building():
    (fault,) = faults(rooms=table(Room=[*NUMBERS[:5], "101"], Area=12, Siipi=halves("A", "B")))
    assert "listed twice" in fault.message


def test_a_room_list_in_a_language_that_osa_does_not_know():
    rooms = table(Huone=NUMBERS, Kerros=halves(1, 2), Ala="12,5 m²")
    problem = read(rooms=None, tilat=rooms)
    assert [(r.id, r.floor, r.area) for r in problem.rooms] == [(n, n[0], 12.5) for n in NUMBERS]


USES = ["Office", "Office", "Toilet", "Office", "Stairwell", "Office"]


@pytest.mark.parametrize(
    "columns",
    [
        {"Use": [310, 310, 919, 310, 907, 310], "Use_text": USES},
        {"Space_type": ["OFC", "OFC", "TLT", "OFC", "STR", "OFC"], "Meaning": USES},
        {"Category": ["X1", "X1", "Y3", "X1", "W2", "X1"], "Description": USES},
        {"Käyttö": USES},
    ],
)
def test_a_type_in_words_beats_its_code(columns):
    problem = read(rooms=table(Room=NUMBERS, Area=12, **columns))
    assert [room.type for room in problem.rooms] == USES
    assert [room.id for room in problem.rooms if not room.available] == ["103", "202"]


def test_a_team_in_words_beats_its_code_and_the_role_is_what_the_standards_list():
    staff = table(
        Name=NAMES,
        Dept_ID=halves(7, 8),
        Dept_text=halves("Tax", "Law"),
        Job_title="Clerk",
        Pay=halves("P1", "P2"),
    )
    problem = read(entities=staff, standards="Grade,Area\nP1,8\nP2,11\n")
    assert [(e.group, e.size) for e in problem.entities] == halves(("Tax", 8), ("Law", 11))


@pytest.mark.parametrize(
    "programme",
    [
        "Name,Qty,Sqm each\nPod,2,5\nLab,1,30\n",
        "Name,Number of spaces,Net area per unit\nPod,2,5\nLab,1,30\n",
        "Name,Space count,Total area\nPod,2,10\nLab,1,30\n",
        "Name,Space,Area (m²)\nPod,2,10\nLab,1,30\n",
    ],
)
def test_a_count_is_not_an_area(programme):
    assert sizes(read(entities=programme)) == {"Pod": 10, "Lab": 30}


def test_capacities_and_team_sizes_are_counts_where_nothing_is_an_area():
    for teams in ("Team,Size\nTax,30\nLaw,12\n", "Team,Headcount\nTax,30\nLaw,12\n"):
        problem = read(rooms="Zone,Desks\nEast,40\nWest,20\n", entities=teams)
        assert (problem.unit, sizes(problem)) == (Unit.DESKS, {"Tax": 30, "Law": 12})
    assert read(rooms="Zone,Capacity\nEast,40\nWest,20\n", entities=teams).room["East"].seats == 40


def test_a_room_has_the_area_that_was_built():
    assert read(rooms="Code,ProgrammedArea,AsBuiltArea\nK1,15,12.5\nK2,15,14\n").room["K1"].area == 12.5


def test_of_two_staff_tables_the_one_with_sizes_is_read():
    sheets = {
        "Rooms": ROOMS,
        "Directory": "Employee ID,Forename,Surname,Team,Job title\n1,Al,Roy,X,Fitter\n2,Di,Fox,X,Fitter",
        "List": table(Name=NAMES, Size=9).replace('"', ""),
    }
    assert list(read_workbook(sheets).entity) == NAMES


def test_a_second_table_about_the_same_people_is_joined_to_them():
    staff = table(Employee_name=NAMES, Department="Tax", Job_title="Clerk")
    loaded = load(files(entities=staff, phones=table(Employee=NAMES, Room="A1", Extension=IDS)), size=9)
    assert list(loaded.dataset.problem().entity) == NAMES
    assert {entity.current_room for entity in loaded.dataset.problem().entities} == {"A1"}


def test_a_refusal_says_what_was_found_and_names_the_flag_only_for_the_command_line():
    dataset = load(files(rooms="Room,Floor,Extent,Owner\nA1,1,10.5,Tax\nA2,1,12,Law\n")).dataset
    (question,) = questions(dataset.tables[0])
    assert "rooms.csv, row 1: This looks like rooms, but has no 'area' column" in str(question.fault)
    assert "--" not in str(question.fault)
    assert "--column area=HEADER" in str(InputError(dataset.reading.faults))
    (candidate,) = question.candidates
    assert (candidate.header, candidate.values, question.is_optional) == ("Extent", ("10.5", "12"), False)
    assert (
        dataset.with_table(0, answered(dataset.tables[0], "area", candidate.place)).problem().room["A2"].area
        == 12
    )


def test_unused_files_and_rule_tables_are_said_loudly_but_not_every_spare_sheet():
    sheets = {"Rooms": ROOMS, "Staff": ENTITIES, "Cover": "Estates 2031", "Wishes": "Ann would like a window"}
    loaded = load([("book.xlsx", workbook(sheets)), ("lunch.csv", b"Dish,Price\nSoup,4\n")])
    rules, lunch = passed_over(loaded.dataset.tables)
    assert (rules.resembles, lunch.resembles) == (Role.CONSTRAINTS, None)
    assert rules.message.startswith("book.xlsx, sheet 'Wishes' is not used. It looks like rules, but")
    assert lunch.message.startswith("lunch.csv is not used. Its headers ('Dish' and 'Price')")


@pytest.mark.parametrize(
    ("team", "is_slip"),
    [
        ("Finnance", True),
        ("Fiannce", True),
        ("Financ", True),
        ("FINANCE", False),
        ("Finance 2", False),
        ("Fin", False),
    ],
)
def test_a_team_that_is_one_slip_from_a_much_larger_one(team, is_slip):
    said = notes(entities=table(Name=NAMES, Size=9, Team=["Finance"] * 5 + [team]))
    assert (f"row 7: '{team}' is read as a team of its own. Did you mean 'Finance'" in said) == is_slip


@pytest.mark.parametrize(
    "teams", [["Team A"] * 5 + ["Team B"], halves("Sales", "Scales"), ["HR"] * 5 + ["PR"]]
)
def test_teams_that_differ_on_purpose(teams):
    assert "Did you mean" not in notes(entities=table(Name=NAMES, Size=9, Team=teams))


@pytest.mark.parametrize(
    "columns", [{"Days": list("353243")}, {"Split": "60/40"}, {"Preferred_office": "Leeds"}, {"Mon": "9-5"}]
)
def test_columns_that_only_sound_like_days_splits_or_choices_do_no_harm(columns):
    assert read(entities=table(Name=NAMES, Size=9, **columns)) == read(entities=table(Name=NAMES, Size=9))


@pytest.mark.parametrize(
    ("header", "cell", "cost"),
    [
        ("Annual rent", "£1,200", 1200),
        ("Cost (€/m²)", "300", 3000),
        ("Rent", "on request", 0),
        ("Cost centre", "41", 0),
    ],
)
def test_costs(header, cell, cost):
    assert read(rooms=f'Room,{header},Area\nA1,"{cell}",10\n').room["A1"].cost == cost


def test_a_newer_file_of_the_same_name_takes_the_older_ones_place_however_bare():
    newer = load(files(rooms=None, entities="entity\nAnn\nDi\n"), onto=load(files()).dataset, size=9)
    assert list(newer.dataset.problem().entity) == ["Ann", "Di"]


def test_rules_that_are_dropped_first_wait_for_the_rooms_and_people():
    first = load(files(rooms=None, entities=None, rules="kind,subject\nnot_sharing,Cy\n"))
    assert len(load(files(), onto=first.dataset).dataset.problem().constraints) == 1


def test_our_own_header_stands_over_bad_cells():
    (fault,) = faults(constraints="kind,subject,target,limit\nwithin,Ann,Bob,far\n")
    assert (fault.row, fault.column) == (2, "limit")


def test_a_manager_named_in_two_columns():
    first, last = (of_boss([name.split()[part] for name in NAMES]) for part in (0, 1))
    assert (
        heads(read(entities=table(Name=NAMES, Size=9, Supervisor_forename=first, Supervisor_surname=last)))
        == BOSSES
    )


def test_a_square_of_rooms_holds_distances_and_a_square_of_people_rules():
    problem = read(walks="Feet,A1,A2,B1\nA1,0,10,100\nA2,,0,\nB1,,,0\n", wishes=",Ann,Bob\nAnn,,3\nBob,,\n")
    assert problem.distances == (("A1", "A2", pytest.approx(3.048)), ("A1", "B1", pytest.approx(30.48)))
    assert [rule.key for rule in problem.constraints] == [("within", "Ann", ("Bob",))]
    (ticks,) = passed_over(load(files(doors=",A1,A2\nA1,,x\nA2,x,\n")).dataset.tables)
    assert "holds no distances" in ticks.message


def test_rooms_under_unknown_headers_are_asked_for_their_area():
    dataset = load(files(rooms=None, lista=table(Numer=NUMBERS, Powierzchnia=12.5))).dataset
    (question,) = questions(dataset.tables[1])
    assert (question.column, question.candidates[0].header) == ("area", "Powierzchnia")


def test_a_total_with_a_thousands_separator_is_no_small_room():
    rooms = table(Room=[*NUMBERS, "Total"], Area=[20, 25, 30, 35, 40, 900, "1,050"])
    assert list(read(rooms=rooms).room) == NUMBERS


def test_a_team_with_no_head_count_and_a_misspelt_floor_get_notes():
    rooms = table(Room=NUMBERS, Desks=9, Floor=["Ground"] * 5 + ["Ground."])
    said = notes(rooms=rooms, entities="Team,Headcount\nTax,4\nLaw,\nOps,7\n")
    assert "row 3: No head count is given" in said
    assert "row 7: 'Ground.' is read as a floor of its own. Did you mean 'Ground'" in said


def test_among_people_with_no_sizes_a_stray_line_is_skipped_and_a_bare_name_pointed_out():
    given = {"rooms": "Room,Desks\nA1,9\n", "entities": "Name,Team\nAnn,Tax\nBob,Tax\nLegal,\nCy,Law\n```\n"}
    assert list(read(**given).entity) == ["Ann", "Bob", "Legal", "Cy"]
    assert "row 4: Holds only a name" in notes(**given)
