"""What each kind of file hides from a naive reader."""

import io
import json

import pytest
import xlsxwriter
from file_makers import ENTITIES, INPUTS, ROOMS, areas, faults, notes, read, read_workbook, rows_of, workbook

from osa.files import load, load_paths
from osa.model import Unit
from osa.planning.scorer import score
from osa.planning.settings import Settings
from osa.rules.rule import Mode

SAVED = INPUTS.with_name("saved")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Zoë Łukasz 李") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", "Zoë O’Brien–Müller"),
        ("cp1252", "Café manager"),
        ("mac_roman", "Café manager"),
        ("cp850", "Café manager"),
        ("cp1250", "Michał Dąbrowski"),
        ("cp1251", "Александра Петровна Иванова"),
    ],
)
def test_encodings(encoding, name):
    entities = f"entity,size\r\n{name},9\r\n".encode(encoding)
    assert list(read(entities=entities).entity) == [name]
    assert ("not UTF-8" in notes(entities=entities)) == (not encoding.startswith("utf"))


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_errors_are_reported_and_merged_cells_filled(suffix):
    """LibreOffice saved these, with a merged floor, =5*2 for an area, and =1/0 and =NA() for seats."""
    reading = load_paths([SAVED / f"errors.{suffix}"]).dataset.reading
    assert [(f.sheet, f.row, f.column) for f in reading.faults] == [
        ("Rooms", 4, "Seats"),
        ("Rooms", 5, "Seats"),
    ]
    assert "#DIV/0!" in reading.faults[0].message
    assert [(r.floor, r.area) for r in reading.rooms] == [("First", 10), ("First", 20.5), ("Second", 30)]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_room_number_keeps_the_zeros_that_its_format_shows(suffix):
    assert [room.id for room in load_paths([SAVED / f"errors.{suffix}"]).dataset.reading.rooms] == [
        "010",
        "020",
        "030",
    ]


def test_a_formula_that_was_never_calculated_is_not_a_blank():
    book = workbook({"Rooms": [["room", "area", "seats"], ["A1", 10, "=1+1"]], "Staff": ENTITIES})
    (fault,) = faults([("book.xlsx", book)])
    assert (fault.row, fault.column) == (2, "seats")
    assert "no saved value" in fault.message


def test_nor_is_it_the_zero_that_some_programs_save_in_its_place():
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["room", "area"])
        sheet.write_row(1, 0, ["A1", "=5*2"])
    (fault,) = faults([("book.xlsx", content.getvalue()), ("staff.csv", ENTITIES.encode())])
    assert "no saved value" in fault.message


def test_an_error_in_a_column_that_is_not_read_does_no_harm():
    assert areas(read_workbook({"R": [["room", "area", "rent"], ["A1", 10, "#REF!"]], "S": ENTITIES})) == {
        "A1": 10
    }


def test_a_unit_in_the_number_format_counts():
    def in_feet(book):
        book["Rooms"]["B2"].number_format = '#,##0 "SF"'

    problem = read_workbook({"Rooms": [["room", "area"], ["A1", 107.639]], "Staff": ENTITIES}, in_feet)
    assert (areas(problem), problem.unit) == ({"A1": 10}, Unit.SQUARE_FEET)


def test_what_excel_does_to_numbers_is_undone_in_references():
    rooms = [
        ["room", "area", "adjacent"],
        [101, 1.234, 102103],
        ["010", 9, 101.103],
        [102, 9, 10],
        [103, 9, 101],
    ]
    problem = read_workbook({"Rooms": rooms, "Staff": ENTITIES})
    assert problem.room["101"].area == 1.234
    assert [room.adjacent for room in problem.rooms] == [("102", "103"), ("101", "103"), ("010",), ("101",)]


def test_rows_are_numbered_as_in_the_sheet():
    rows = [[], [], *(["", "", *row] for row in rows_of(ROOMS.replace("20", "x")))]
    (fault,) = faults([("book.xlsx", workbook({"Estate": rows, "Staff": ENTITIES}))])
    assert str(fault) == "book.xlsx, sheet 'Estate', row 5, column 'area': 'x' is not a number."


def test_a_file_is_read_by_its_content_and_not_its_name():
    given = [("rooms.xls", ROOMS.replace(",", "\t").encode()), ("staff.csv", workbook({"S": ENTITIES}))]
    assert len(load(given).dataset.problem().rooms) == 3


def test_a_web_page_that_calls_itself_xls():
    page = (
        "<html><head><style>td {color: red}</style></head><body><h1>Rooms</h1><table>"
        "<tr><th colspan=3>Estate</th></tr><tr><th>Floor</th><th>Room</th><th>Area (m&sup2;)</th></tr>"
        "<tr><td rowspan=2>1<td><b>A1</b>&nbsp;<td>10<tr><td>A2</td><td>20</td></tr></table></body></html>"
    )
    assert [(r.floor, r.id, r.area) for r in read(rooms=page).rooms] == [("1", "A1", 10), ("1", "A2", 20)]


def test_excel_2003_xml():
    cell = '<Cell{}><Data ss:Type="{}">{}</Data></Cell>'.format
    xml = (
        '<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">'
        f'<Worksheet ss:Name="List"><Table><Row>{cell("", "String", "Room")}{cell("", "String", "Name")}'
        f"{cell('', 'String', 'Area')}</Row><Row>{cell('', 'String', 'A1')}"
        + cell(' ss:Index="3"', "Number", "10.5")
        + "</Row></Table></Worksheet></Workbook>"
    )
    assert areas(read(rooms=xml)) == {"A1": 10.5}


BENCHMARK = (
    "NoOfEntities: 2\r\nNoOfRooms: 2\r\nNoOfConstraints: 3\r\n\r\nENTITIES\r\n0 0 6\r\n1 3 7.5\r\n\r\n"
    "ROOMS\r\n0 0 9 1 1\r\n1 1 8 0\r\n\r\nCONSTRAINTS\r\n0 6 1 0 -1\r\n1 8 0 1 0\r\n2 8 0 1 0\r\n"
)


def test_benchmark_text():
    problem = load([("case.txt", BENCHMARK.encode())]).dataset.problem()
    assert [(e.id, e.label, e.size) for e in problem.entities] == [
        ("0", "Entity 0", 6),
        ("1", "Entity 1", 7.5),
    ]
    assert [(c.kind, c.targets, c.mode) for c in problem.constraints] == [
        ("not_sharing", (), Mode.HARD), ("group_by", ("0",), Mode.SOFT), ("group_by", ("0",), Mode.SOFT),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("old", "new", "row", "words"),
    [
        ("0 0 9 1 1", "0 0 9 2 1", 10, "count of adjacent rooms"),
        ("1 8 0 1 0", "1 8 0 7 0", 15, "no entity '7'"),
        ("1 8 0 1 0", "1 2 0 1 0", 15, "a type"),
        ("2 8 0 1 0\r\n", "", None, "announces 3 constraints and lists 2"),
    ],
)
def test_faults_in_benchmark_text_name_their_line(old, new, row, words):
    (fault,) = faults([("case.txt", BENCHMARK.replace(old, new).encode())])
    assert fault.row == row
    assert words in fault.message


def test_public_instances_give_the_published_scores(instances):
    for line in (instances / "scored_plans.jsonl").read_text().splitlines():
        case = json.loads(line)
        problem = load_paths([instances / case["file"]]).dataset.problem()
        problem = Settings(weights={"group_by": case["group_by_weight"]}).apply(problem)
        plan = {str(entity): str(room) for entity, room in enumerate(case["room_of_entity"])}
        assert score(problem, plan).penalty == pytest.approx(case["objective"], abs=0.005)
