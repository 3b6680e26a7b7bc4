"""What is unused and could change the answer is said with every result, and faults of one sort once."""

import io
import json
from dataclasses import replace

import openpyxl
import pytest
from file_makers import workbook

import osa
from osa.cli import printing
from osa.files import SAMPLES, Dataset, Fault, InputError, load, write_workbook
from osa.files.faulty_rows import few_faulty_rows, misread_tables
from osa.files.guessing.choices import answered, with_header, with_role
from osa.files.table import Role
from osa.report import write_report

ROOMS = "room,seats\nA101,4\nA102,4\n"
NAMES = ["Ann Aho", "Bo Berg", "Cy Cole", "Di Dunn"]
STAFF = "name,team\n" + "".join(f"{name},Tax\n" for name in NAMES)
LOG = "Zib,Quo\n1,7\n2,8\n3,9\n"
RESULT = osa.Result(osa.Status.FEASIBLE, dict.fromkeys(NAMES, "A101"))


def dataset_of(**contents):
    files = {"rooms": ROOMS, "staff": STAFF} | contents
    return load([(f"{name}.csv", content.encode()) for name, content in files.items()]).dataset


def with_spare_column(header, cells, **more):
    """The column is put in after the guessing, so that it is certainly not read."""
    dataset = dataset_of(**more)
    index, staff = next((i, t) for i, t in enumerate(dataset.tables) if t.file == "staff.csv")
    added = {(row, 2): cell for row, cell in enumerate([header, *cells.split("|")])}
    return dataset.with_table(index, staff.with_cells(added))


@pytest.mark.parametrize(
    ("header", "cells", "holds"),
    [
        ("Wug", "Mon Tue|Wed|Thu, Fri|Mon-Wed", "days"),
        ("Days per week", "3|3|3|3", "days"),
        ("Wug", "1|0,6|1|0,8", "FTE"),
        ("Wug", "100%|60%|100%|80%", "FTE"),
        ("Wug", "||2999-01-31|", "dates"),
        ("Wug", "01/02/2001|01/02/2999||", "dates"),
        ("Wug", "|ei saa istua ikkunan vieressä||", "notes"),
        ("Comment", "|knee||", "notes"),
        ("Wug", "Office|Hybrid|Office|Office", "ways of working"),
        ("Wug", "A101|A102|A101|", "rooms"),
        ("Wug", "|yes||", "yes or no"),
    ],
)
def test_a_column_matters_by_its_cells_or_its_header(header, cells, holds):
    (unused,) = with_spare_column(header, cells).unused
    assert (unused.name, unused.place) == (f"the column '{header}' of staff.csv", 2)
    assert holds in unused.why.partition(", such as")[0]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Preferred email", "a@x.example|b@x.example|c@x.example|d@x.example"),
        ("Telephone", "4411|4412|4413|4414"),
        ("Daytime number", "+44 20 7946 0001|020 7946 0002||"),
        ("Start date", "2001-02-03|2002-03-04|2003-04-05|2004-05-06"),
        ("Born", "03/02/71|04/03/82|05/04/93|06/05/94"),
        ("FTE", "1|1|1|1"),
        ("Sex", "F|M|F|M"),
        ("Notes", "|||"),
    ],
)
def test_a_column_that_no_plan_depends_on_is_passed_over(header, cells):
    assert with_spare_column(header, cells).caveat == ""


def test_a_column_that_a_rule_names_is_used():
    dataset = with_spare_column("Wug", "|yes||")
    assert dataset.unused
    assert not dataset.with_rules([osa.Constraint("not_sharing", "Wug: yes")]).unused


def test_a_sheet_that_nobody_could_make_out_matters_and_a_cover_does_not():
    sheets = {"Cover": "Estates 2031", "Rooms": ROOMS, "Staff": STAFF, "Blick": LOG}
    assert load([("book.xlsx", workbook(sheets))]).dataset.caveat == (
        "Not used, and could change the answer: the sheet 'Blick' of book.xlsx (3 rows)."
    )


def test_a_table_of_teams_that_lends_them_nothing_is_unused():
    dataset = dataset_of(forecast="Team,2031,2032\nTax,5,6\nLaw,1,2\nArt,3,4\n")
    teams = answered(with_role(dataset.tables[2], Role.TEAMS), "team", 0)
    (unused,) = dataset.with_table(2, teams).unused
    assert unused.why.endswith("nothing is planned by '2031' or '2032'.")


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_samples_have_nothing_to_say(sample):
    assert SAMPLES[sample].load().dataset.unused == ()


def test_every_result_carries_the_line(tmp_path):
    dataset = dataset_of(log=LOG)
    line, problem = dataset.caveat, dataset.problem()
    assert "log.csv (3 rows)" in line
    assert line in printing.as_text(problem, RESULT, dataset.unused).splitlines()
    assert json.loads(printing.as_json(problem, RESULT, dataset.unused))["unused"][0]["part"] == "table"
    assert line in write_report(problem, RESULT, caveat=line)
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(dataset, osa.Settings(), RESULT)))
    assert line in [cell.value for cell in book["Summary"]["A"]]
    for name, content in (("rooms", ROOMS), ("staff", STAFF), ("log", LOG)):
        (tmp_path / f"{name}.csv").write_text(content)
    with pytest.warns(UserWarning) as warned:
        osa.read(tmp_path)
    assert str(warned[-1].message) == line


def test_what_is_dismissed_and_what_is_not_outlast_the_store_and_the_workbook():
    dataset = with_spare_column("FTE", "1|0.5|1|1", log=LOG)
    log, fte = dataset.unused
    book = write_workbook(replace(dataset, dismissed=frozenset({fte.key})), osa.Settings(), RESULT)
    restored = Dataset.from_json(load([("plan.xlsx", book)]).dataset.to_json())
    assert [each.name for each in restored.all_unused] == [log.name, "the column 'FTE' of Entities"]
    assert [each.name for each in restored.unused] == [log.name]


def test_faults_of_one_sort_are_told_once_and_all_are_kept():
    alike = [Fault(f"'O'Neil {n}' is not a number.", "a.csv", row=n, column="Area") for n in range(2, 42)]
    error = InputError([*alike, Fault("'-1' is negative.", "a.csv", row=50, column="Area")])
    assert len(error.faults) == 41
    assert str(error).splitlines() == [
        "a.csv, row 2, column 'Area': 'O'Neil 2' is not a number. "
        "40 rows are like this: 2, 3, 4, 5 and 36 others.",
        "a.csv, row 50, column 'Area': '-1' is negative.",
    ]


@pytest.mark.parametrize(("bad", "few", "misread"), [(2, {0: [1, 2]}, []), (9, {}, [0])])
def test_only_a_few_bad_rows_may_be_left_out(bad, few, misread):
    dataset = dataset_of(rooms="room,seats\n" + "".join(f"A{n},2\n" for n in range(30)))
    dataset = dataset.with_table(0, dataset.tables[0].with_cells({(n + 1, 1): "ask" for n in range(bad)}))
    assert (few_faulty_rows(dataset), misread_tables(dataset)) == (few, misread)


def test_columns_picked_by_hand_stay_when_there_turns_out_to_be_no_header():
    dataset = Dataset(dataset_of(list="K1,2\nK2,3\nK3,4\n").tables[1:])
    table = answered(answered(with_role(dataset.tables[1], Role.ROOMS, 0), "room", 0), "seats", 1)
    rooms = dataset.with_table(1, with_header(table, -1)).problem().rooms
    assert [(room.id, room.seats) for room in rooms] == [("K1", 2), ("K2", 3), ("K3", 4)]
