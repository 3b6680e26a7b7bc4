"""Leavers, struck-out rows, and the room numbers that Excel turned into dates."""

import datetime
import io
import zipfile

import pytest
from file_makers import ENTITIES, INPUTS, ROOMS, files, notes, read, workbook
from openpyxl.styles import Font

from osa.files import Dataset, load, load_paths
from osa.files.guessing.choices import memory_of

LAST_YEAR, NEXT_YEAR = (datetime.date.today().year + step for step in (-1, 1))


def staff(header, *cells):
    rows = zip(("Ann", "Bob", "Cy"), cells, strict=True)
    return f"Name;Size;{header}\n" + "".join(f"{name};9;{cell}\n" for name, cell in rows)


@pytest.mark.parametrize(
    "table",
    [
        staff("Status", "Active", "Resigned", "On leave"),
        staff("Worker status", "Permanent", "Leaver", "Fixed term"),
        staff("Tila", "Current", "Former employee", "Current"),
        staff("Beschäftigung", "aktiv", "ausgetreten", "aktiv"),
        staff("EMPL_STATUS", "A", "T", "L"),
        staff("accountEnabled", "True", "False", "True"),
        staff("Is terminated?", "0", "1", ""),
        staff("Leaving date", "", f"13/02/{LAST_YEAR}", f"01/02/{NEXT_YEAR}"),
        staff("Contract End", "9999-12-31", f"{LAST_YEAR}-03-31 00:00:00", "1900-01-01"),
        staff("Last day worked", "n/a", f"March 3, {LAST_YEAR}", "12/31/99"),
        staff("Austrittsdatum", "", f"30.06.{LAST_YEAR}", ""),
        staff("EXIT_DT", "", "44000", ""),
        staff("Termination date;Rehire date", f"1-Jan-2019;1-Jan-{LAST_YEAR}", "1-Jan-2019;", ";"),
    ],
)
def test_leavers_are_left_out_with_a_note(table):
    assert list(read(entities=table).entity) == ["Ann", "Cy"]
    assert "row 3: Left out as leavers" in notes(entities=table)


@pytest.mark.parametrize(
    "table",
    [
        staff("Marital status", "Married", "Separated", "Single"),
        staff("Mouse", "Right", "Left", "Right"),
        staff("Disabled", "No", "Yes", "No"),
        staff("Status", "Active", "Long term leave", "Pending termination"),
        staff("Probation end", "2020-01-05", "2021-01-05", ""),
        staff("Start date", "2020-01-05", "2021-01-05", ""),
        staff("End date", "2020-01-05", "2020-01-05", "2020-01-05"),
    ],
)
def test_nobody_else_is(table):
    assert len(read(entities=table).entities) == 3


def test_rows_come_back_and_either_choice_is_stored():
    given = files(entities=staff("Status", "Left", "Left", "Active"))
    dataset = load(given).dataset
    back = dataset.with_table(1, dataset.tables[1].with_rows_back([1]))
    for each, names in ((dataset, ["Cy"]), (back, ["Ann", "Cy"])):
        assert list(Dataset.from_json(each.to_json()).problem().entity) == names
    assert len(load(given, all_rows=True).dataset.problem().entities) == 3


def test_a_remembered_layout_judges_the_rows_of_the_next_file_afresh():
    memory = dict(
        [memory_of(load(files(entities=staff("Status", "Left", "Active", "Active"))).dataset.tables[1])]
    )
    loaded = load(files(entities=staff("Status", "Active", "Active", "Left")), recall=memory.get)
    assert list(loaded.dataset.problem().entity) == ["Ann", "Bob"]


def test_a_total_that_counts_leavers_is_still_a_total():
    table = staff("Status", "Active", "Left", "Active") + ";27;\n"
    assert list(read(entities=table).entity) == ["Ann", "Cy"]


def struck(**cells):
    def strike(book):
        for sheet, places in cells.items():
            for place in places.split():
                book[sheet][place].font = Font(strike=True)

    rules = "kind,subject\nnot_sharing,Ann\nnot_sharing,Cy"
    return load([("book.xlsx", workbook({"Rooms": ROOMS, "Staff": ENTITIES, "Rules": rules}, strike))])


def test_a_row_is_struck_out_by_its_name_or_by_most_of_its_cells():
    loaded = struck(Rooms="B2 C2", Staff="A3", Rules="A2 B2")
    problem = loaded.dataset.problem()
    assert (list(problem.room), list(problem.entity)) == (["A2", "B1"], ["Ann", "Cy"])
    assert [rule.subject for rule in problem.constraints] == ["Cy"]
    assert "book.xlsx, sheet 'Staff', row 3: Left out as struck out." in loaded.notes


def test_another_struck_out_cell_is_read_and_said_so():
    loaded = struck(Rooms="B2")
    assert len(loaded.dataset.problem().rooms) == 3
    assert "struck out" in loaded.notes[0]


def test_strikes_and_dates_in_xls():
    rooms = load_paths([INPUTS.with_name("saved") / "struck.xls"]).dataset.reading.rooms
    assert [room.id for room in rooms] == ["1-5", "1-41"]


def test_strikes_in_ods():
    with zipfile.ZipFile(INPUTS.with_name("saved") / "errors.ods") as source:
        parts = {name: source.read(name) for name in source.namelist()}
    font = b'<style:text-properties style:text-line-through-style="solid"/>'
    style = b'<office:automatic-styles><style:style style:name="gone">%s</style:style>' % font
    xml = parts["content.xml"].replace(b"<office:automatic-styles>", style)
    parts["content.xml"] = xml.replace(b"><text:p>030", b' table:style-name="gone"><text:p>030')
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    assert [room.id for room in load([("book.ods", content.getvalue())]).dataset.reading.rooms] == [
        "010",
        "020",
    ]


@pytest.mark.parametrize(
    ("rooms", "ids"),
    [
        ("2031-03-04;3|3-40;3|4-41;4|2031-03-04;4", ["3-4", "3-40", "4-41", "4-3"]),
        ("02-Jan;1|1/33;1", ["1/2", "1/33"]),
        ("Feb-45;Second|2-101;Second", ["2-45", "2-101"]),
        ("01.02.2031;1|1.00;1|1.40;1", ["1.02", "1.00", "1.40"]),
        ("1943-02-01;2|2-100;2", ["2-43", "2-100"]),
    ],
)
def test_room_numbers_are_restored_where_the_column_makes_that_certain(rooms, ids):
    table = "Room;Floor;Area\n" + "".join(f"{row};9\n" for row in rooms.split("|"))
    assert list(read(rooms=table).room) == ids
    assert "turned into dates are restored" in notes(rooms=table)


@pytest.mark.parametrize("others", ["1-40,9\n2-40,9\n", "A1,9\n"])
def test_otherwise_they_are_named(others):
    table = f"Room,Area\n2031-01-02,9\n{others}"
    assert "2031-01-02" in read(rooms=table).room
    assert "look like dates: '2031-01-02' (row 2)" in notes(rooms=table)


def test_a_current_room_that_became_a_date_finds_its_room():
    sheets = {
        "Rooms": "Room,Area\n1-2,9\n2-1,9\n1-9,9",
        "Staff": [
            ["Name", "Size", "Room"],
            ["Ann", 9, datetime.date(2031, 1, 2)],
            ["Bob", 9, datetime.date(2031, 1, 9)],
        ],
    }
    assert load([("book.xlsx", workbook(sheets))]).dataset.problem().today == {"Ann": "1-2", "Bob": "1-9"}
