"""Several tables about people: more of them, more about them, their posts, their teams and their swipes."""

import pytest
from file_makers import files

from osa.files import load, write_workbook
from osa.files.dataset import Dataset
from osa.files.guessing.choices import with_columns, with_role
from osa.files.table import EVENTS, Role, Table
from osa.planning.result import Result, Status
from osa.planning.settings import Settings

ROOMS = "Room,Floor,Desks\nN1,1,30\nN2,1,30\nS1,2,30\n"
FIRST, LAST = ["Aino", "Bruno", "Chiara", "Daan", "Élise", "Farid"], ["Okoro", "Pires", "Quist", "Rossi"]
NAMES = [f"{first} {last}" for last in LAST for first in FIRST]
TEAMS = [("Trade", "Retail", "Shops"), ("Trade", "Retail", "Web"), ("Trade", "Export", "Asia")]
TEAMS += [("Services", "Money", "Tax"), ("Services", "Money", "Wages"), ("Services", "Law", "Deeds")]


def csv(header, rows):
    return "\n".join([header, *(",".join(f'"{cell}"' for cell in row) for row in rows)])


def email(name):
    return f"{name.replace(' ', '.').replace('É', 'E').lower()}@example.org"


def staff(levels="Division,Department,Team"):
    rows = ((f"{n + 1:04}", name, email(name), *TEAMS[n % 6]) for n, name in enumerate(NAMES))
    return csv(f"Employee ID,Name,Email,{levels}", rows)


def dataset(onto=None, **tables):
    return load(files(**{"rooms": None if onto else ROOMS, "entities": None} | tables), onto=onto).dataset


def said(data):
    return "\n".join(data.reading.notes)


def table_of(data, name):
    return next(table for table in data.tables if table.name == name)


@pytest.mark.parametrize(
    ("header", "key", "by"),
    [
        ("Staff number", lambda n: n + 1, "id"),
        ("Email", lambda n: email(NAMES[n]).upper(), "email"),
        ("Name", lambda n: ", ".join(reversed(NAMES[n].replace("É", "E").upper().split())), "name"),
    ],
)
def test_tables_about_the_same_people_are_joined_on_the_key_that_matches(header, key, by):
    data = dataset(where=csv(f"{header},Office", ((key(n), "S1") for n in range(20))), hr=staff())
    assert [e.current_room for e in data.problem().entities] == ["S1"] * 20 + [""] * 4
    assert [e.name for e in data.problem().entities] == NAMES
    assert f"Joined by {by} to 20 people" in said(data)


def test_a_fault_in_a_joined_cell_is_told_where_it_stands():
    where = csv("Name,Office", ((name, "Z9" if n == 3 else "S1") for n, name in enumerate(NAMES)))
    (fault,) = dataset(hr=staff(), where=where).reading.faults
    assert (fault.file, fault.row, fault.column) == ("where.csv", 5, "Office")


def test_a_namesake_is_joined_by_their_team_or_else_not_at_all():
    hr = staff() + "\n0099,Aino Okoro,aino2@example.org,Services,Law,Deeds"
    rows = [(name, TEAMS[n % 6][2], "N1") for n, name in enumerate(NAMES)][1:]
    told = dataset(hr=hr, where=csv("Name,Team,Office", [*rows, ("Aino Okoro", "Deeds", "S1")])).problem()
    assert (told.entity["0001"].current_room, told.entity["0099"].current_room) == ("", "S1")
    untold = dataset(hr=hr, where=csv("Name,Team,Office", [*rows, ("Aino Okoro", "", "S1")]))
    assert [e.current_room for e in untold.problem().entities if e.name == "Aino Okoro"] == ["", ""]
    assert "nothing tells which this is: Aino Okoro" in said(untold)


def test_a_namesake_with_another_id_is_not_joined():
    rows = [*((n + 1, name, "N1") for n, name in enumerate(NAMES) if n), (77, NAMES[0], "S1")]
    problem = dataset(hr=staff(), where=csv("Staff number,Name,Office", rows)).problem()
    assert (problem.entity["0001"].current_room, problem.entity["77"].current_room) == ("", "S1")


def test_lists_of_other_people_are_all_read_and_share_neither_names_nor_numbers():
    data = dataset(
        hr=staff(),
        doktoranden="Doktorand,Abteilung\nGreta Sand,Tax\nHugo Thal,Tax\nAino Okoro,Web",
        agency="ID,Name,Team\n0001,Ida Uhl,Web\n0002,Jon Vik,Web",
    )
    assert len(data.problem().entities) == 24 + 3 + 2
    assert "another person of the same name" in said(data)
    assert "the same ids in another list: Ida Uhl and Jon Vik" in said(data)


@pytest.mark.parametrize(("name", "status"), [("Ehemalige", "-"), ("alumni 2025", "-"), ("b", "Resigned")])
def test_a_list_of_leavers_is_not_read_beside_or_onto_the_staff(name, status):
    gone = {name: f"Name,Team,Status\nGreta Sand,Tax,{status}\nHugo Thal,Web,{status}"}
    for data in (dataset(hr=staff(), **gone), dataset(dataset(hr=staff()), **gone)):
        assert len(data.problem().entities) == 24
        assert "they seem to have left" in said(data)


def test_someone_in_two_teams_is_one_person_but_two_names_under_one_id_are_a_fault():
    rows = "Personalnummer,Name,Abteilung\n7,Ida Uhl,Bau\n8,Jon Vik,Bau\n7,Ida Uhl,Recht"
    assert [e.group for e in dataset(hr=rows).problem().entities] == ["Bau", "Bau"]
    (fault,) = dataset(hr=staff() + "\n0001,Kim Wu,,Trade,Retail,Web").reading.faults
    assert "listed twice" in fault.message


@pytest.mark.parametrize("post", [",VACANT,", ",Poste à pourvoir,", ",N.N.,", ",,Unfilled"])
def test_unfilled_posts_are_left_out_and_can_be_planned_for(post):
    rows = [f"{n + 1},{name},Filled,Tax" for n, name in enumerate(NAMES)] + [f"{post},Web"] * 2
    data = dataset(hr="\n".join(["Employee ID,Name,Post status,Team", *rows]))
    assert len(data.problem().entities) == 24
    assert "rows 26 and 27: Left out as unfilled posts" in said(data)
    assert len(data.with_table(1, data.tables[1].with_rows_back()).problem().entities) == 26


def test_those_who_report_to_a_second_post_keep_their_head():
    chart = (
        "ID,Name,Reports to,Unit led\np1,Ida Uhl,,Tax (Ida Uhl)\np2,Ida Uhl,,Law (Ida Uhl)\np3,Jon Vik,p2,"
    )
    assert {e.id: e.head for e in dataset(chart=chart).problem().entities} == {"p1": "", "p3": "p1"}


def test_a_team_with_a_row_for_each_room_is_one_team():
    teams = "Team,Headcount,Current room\nBau,12,N1\nBau,7,S1\nRecht,4,N2"
    entities = dataset(teams=teams).problem().entities
    assert [(e.group, e.people, e.current_room) for e in entities[:2]] == [
        ("Bau", 12, "N1"),
        ("Bau", 7, "S1"),
    ]


POLICY = "Department,Headcount,Office days,Ratio\nRetail,8,Mon Tue,0.7\nMoney,8,Thu,0.8\nMoon,3,Fri,1"
FORECAST = csv("Team,Now,2031", ((team, 4, 5 + n) for n, (*_, team) in enumerate(TEAMS)))


def test_tables_by_team_give_their_members_columns_whenever_they_come():
    at_once = dataset(policy=POLICY, hr=staff(), growth=FORECAST)
    for data in (at_once, dataset(dataset(dataset(hr=staff()), policy=POLICY), growth=FORECAST)):
        first, _, third = data.problem().entities[:3]
        assert len(data.problem().entities) == 24
        assert (first.days, first.columns["Ratio"], first.columns["2031"]) == (("Mon", "Tue"), "0.7", "5")
        assert (third.days, "Ratio" in third.columns) == ((), False)
        assert "nobody is in 'Moon'" in said(data)


def test_a_newer_forecast_replaces_the_older_and_not_the_policy():
    data = dataset(dataset(policy=POLICY, hr=staff(), old=FORECAST), new=FORECAST.replace("2031", "2032"))
    assert [table.name for table in data.tables if table.layout.role is Role.TEAMS] == ["policy", "new"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Wer,Wann,Tür", lambda n, day: (email(NAMES[n]), f"{day:02}.03.2026 08:15", "Nord")),
        ("Event ID,Card,Time", lambda n, day: (n * 99 + day, 5000 + n, f"2026-03-{day:02}T09:01:00")),
        ("Date,Name,Team,Room", lambda n, day: (f"3/{day}/2026", NAMES[n], "Tax", "N1")),
    ],
)
def test_a_log_is_known_for_what_it_is_and_its_rows_are_not_kept(header, row):
    log = csv(header, (row(n, day) for day in range(1, 9) for n in range(10)))
    data = dataset(dataset(hr=staff()), log=log)
    assert table_of(data, "log").rows == (tuple(header.split(",")),)
    assert EVENTS in said(data)
    assert len(data.problem().entities) == 24


def test_a_list_with_dates_and_managers_is_no_log():
    rows = ((f"E{n}", NAMES[n % 3], f"2020-01-{n + 1:02} 09:30", "Tax") for n in range(24))
    assert len(dataset(hr=csv("Employee ID,Chef,Changed,Team", rows)).problem().entities) == 24


@pytest.mark.parametrize("levels", ["Division,Department,Team", "Pion,Wydział,Zespół"])
def test_levels_are_told_by_how_they_nest_and_follow_the_group(levels):
    data = dataset(hr=staff(levels))
    assert data.problem().levels == tuple(levels.split(","))
    hr = data.tables[1]
    regrouped = data.with_table(1, with_columns(hr, {**hr.layout.columns, "group": 4}))
    assert regrouped.problem().levels == tuple(levels.split(",")[:2])


def test_joins_teams_and_levels_come_back_from_the_store_and_the_workbook():
    data = dataset(hr=staff(), policy=POLICY, where=csv("Name,Office", ((name, "S1") for name in NAMES)))
    book = write_workbook(data, Settings(), Result(Status.UNKNOWN))
    for again in (Dataset.from_json(data.to_json()), load([("plan.xlsx", book)]).dataset):
        assert again.problem() == data.problem()
        assert again.problem().levels == ("Division", "Department", "Team")
        assert again.reading.decisions.joins == {"0 by id, 0 by email, 24 by name": "name"}


def test_an_id_is_found_under_any_header():
    hr = "Henkilönumero,Name,Team\nH-17,Ida Uhl,Tax\nH-18,Jon Vik,Tax\nH-204,Ida Uhl,Web"
    assert list(dataset(hr=hr).problem().entity) == ["H-17", "H-18", "H-204"]


def test_a_name_among_the_rows_is_no_header():
    rows = [(f"E{n}", "Nia" if n == 9 else FIRST[n % 6], LAST[n % 4], 30 + n) for n in range(24)]
    assert table_of(dataset(hr=csv("Tunnus,Etunimi,Sukunimi,Ikä", rows)), "hr").layout.header == 0


def test_a_reading_that_makes_a_wall_of_faults_is_not_taken():
    data = dataset(hr=staff(), kit=csv("Grade,Area", ((f"G{n % 3}", n + 5) for n in range(40))))
    assert not data.reading.faults
    assert table_of(data, "kit").layout.resembles is Role.STANDARDS
    assert "too many of its rows would be faults" in said(data)


def test_a_past_contract_date_does_not_outweigh_an_active_status():
    hr = "Name,Team,Status,{}\nIda Uhl,Tax,Active,2001-05-31\nJon Vik,Tax,Active,\nKim Wu,Tax,Active,"
    kept, gone = (dataset(hr=hr.format(header)) for header in ("Assignment end", "Termination date"))
    assert (len(kept.problem().entities), len(gone.problem().entities)) == (3, 2)
    assert "Kept, though 'Assignment end' is past, since 'Status' is 'Active': row 2." in said(kept)
    assert "'Termination date' is past, though 'Status' is 'Active'" in said(gone)


def test_a_weight_that_is_no_number_gets_a_note():
    data = dataset(hr=staff(), rules="kind,subject,weight\nnot_sharing,Aino Okoro,n/a")
    assert "rules.csv, row 2: 'n/a' is no weight" in said(data)


@pytest.mark.parametrize("role", Role)
@pytest.mark.parametrize("header", [None, -1, 0])
@pytest.mark.parametrize("rows", [(("Ida Uhl",),), (("Ida Uhl", 3.0, "x"), ("Jon Vik", 4.0), ())])
def test_any_table_can_be_given_any_role_by_hand(role, header, rows):
    table = with_role(Table("odd.csv", "", rows), role, header)
    assert table.layout.role is role
    assert Dataset((table,)).reading.faults


def test_a_list_with_no_header_row_is_read_by_hand():
    table = with_role(Table("hr.csv", "", (("Ida Uhl", "Tax"), ("Jon Vik", "Law"))), Role.ENTITIES, -1)
    data = Dataset((*dataset().tables, with_columns(table, {"entity": 0, "group": 1})))
    assert {e.id: e.group for e in data.problem().entities} == {"Ida Uhl": "Tax", "Jon Vik": "Law"}
