"""Whatever is wrong is reported with its place, and nothing is guessed."""

import io
import random
import zipfile

import pytest
from file_makers import ENTITIES, INPUTS, ROOMS, faults, files, notes, workbook

from osa.files import InputError, load, load_paths
from osa.files.formats import limits


def test_every_fault_is_listed_at_once_with_its_place():
    found = faults(
        rooms="Title\nRoom,Area,Next to\nA1,ten,A2\nA2,-3,A9\nA1,5,\nA3,,\n,7,\n",
        entities="entity,size,head\nAnn,9,Bobb\nBob,,\nAnn,1,\n",
        constraints="kind,subject,target,mode,weight\nsame_rom,Ann,Bob,,\nsame_room,Ann,,hrad,\n"
        "allocation,Ann,Bob,,x\nnot_sharing,Ann,Bob,,\n",
    )
    assert [(f.file[0], f.row, f.column) for f in found] == [
        ("r", 3, "Area"), ("r", 4, "Area"), ("r", 4, "Next to"), ("r", 5, "Room"), ("r", 6, "Area"),
        ("r", 7, "Room"), ("e", 2, "head"), ("e", 3, "size"), ("e", 4, "entity"), ("c", 2, "kind"),
        ("c", 3, "mode"), ("c", 3, "target"), ("c", 4, "weight"), ("c", 4, "target"), ("c", 5, "target"),
    ]  # fmt: skip
    said = str(InputError(found))
    assert "entities.csv, row 2, column 'head': There is no entity 'Bobb'. Did you mean 'Bob'?" in said
    assert "Did you mean 'same_room'?" in said
    assert "also in row 3" in said


@pytest.mark.parametrize(
    "cell", ["12 14", "10-12", "4x5", "12 kg", "3 people", "nan", "inf", "1e999", "1e12", "5%"]
)
def test_a_cell_that_is_not_an_area(cell):
    (fault,) = faults(rooms=f"room,area\nA1,10\nA2,{cell}\nB1,30\n")
    assert (fault.row, fault.column) == (3, "area")


@pytest.mark.parametrize(
    ("rooms", "words"),
    [
        ('room,area\nA1,30\nA2,"1,200"\nB1,35\n', "'1,200' could mean 1200"),
        ("room,area,area\nA1,10,11\nA2,20,22\n", "could each be the area"),
        ("room,area,Adjacent 1,Adjacent 2\nA1,9,A2,A3\nA2,9,A1,\nA3,9,A1,\n", "could each be the adjacent"),
        ("room,area (mm²)\nA1,10000000\n", "is in mm2"),
        ("room,floor,area\nA1,0,18,5\nA2,0,12\n", "more cells than the header"),
        ("room,floor,area\nA1,1,10\nA2,1,10\nA1,2,10\n", "listed twice"),
        ("room,area\nA1,10\nA2\nB1,30\n", "Room 'A2' has no area"),
        ("room,area,available\nA1,10,maybe\n", "neither yes nor no"),
        ("room,floor\nA1,1\n", "no 'area' column"),
        ("room,area\n", "no rooms below the header"),
        (None, "no table of rooms"),
    ],
)
def test_doubt_about_rooms_is_a_question(rooms, words):
    (fault,) = faults(rooms=rooms)
    assert words in fault.message


@pytest.mark.parametrize(
    ("constraints", "words"),
    [
        ("kind,aaa,bbb\nsame_room,Ann,Bob\n", "no 'subject' column"),
        ("what,subject,target\nfoo,Ann,Bob\n", "no 'kind' column"),
        ("kind,subject,target,mode\nsame_room,Ann,Bob,yes\n", "Write hard, soft or off"),
        ("kind,subject,target\nsame_room,Ann,Bob\nbe kind\n", "not a kind"),
        ("kind,subject,target\nsame_room,Ann,#REF!\n", "#REF!"),
    ],
)
def test_constraints_are_never_dropped_quietly(constraints, words):
    (fault,) = faults(constraints=constraints)
    assert words in fault.message


def test_a_name_that_two_people_share_is_a_question():
    staff = "id,name,size\n1,Jo Lee,9\n2,Jo Lee,9\n"
    (fault,) = faults(entities=staff, constraints="kind,subject\nnot_sharing,jo lee\n")
    assert "could be '1' or '2'" in fault.message


def test_a_role_with_no_standard_is_reported_once():
    (fault,) = faults(entities="entity,role\nAnn,Clerc\nBob,Clerc\n", standards="role,size\nClerk,7\n")
    assert (fault.row, fault.column) == (2, "role")
    assert "Did you mean 'Clerk'?" in fault.message


def test_a_need_that_no_room_meets_is_pointed_out():
    said = notes(rooms="room,area,features\nA1,9,Step-free\n", entities="entity,size,needs\nAnn,9,stepfree\n")
    assert "Did you mean 'Step-free'?" in said


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def stray(cell):
    return workbook({"Rooms": ROOMS}, lambda book: book["Rooms"].__setitem__(cell, "x"))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"", "is empty"),
        (lambda: b"\xef\xbb\xbf,,\r\n \r\n", "is empty"),
        (lambda: workbook({"Sheet": ""}), "is empty"),
        (lambda: workbook({"Rooms": ROOMS})[:2000], "cut short"),
        (lambda: (INPUTS.parent / "saved" / "errors.xls").read_bytes()[:3000], "cut short"),
        (lambda: (ROOMS + "B2,1").encode(), "cut short"),
        (lambda: ROOMS.encode("utf-16")[:-1], "cut short"),
        (lambda: b'room,area\nA1,10\n"A2,20\nB1,30\n', "Row 3 opens a quotation mark"),
        (lambda: (INPUTS.parent / "saved" / "locked.xlsx").read_bytes(), "password"),
        (lambda: (INPUTS.parent / "saved" / "locked.xls").read_bytes(), "password"),
        (lambda: (INPUTS.parent / "saved" / "locked.ods").read_bytes(), "password"),
        (lambda: b"{\\rtf1 ...", "a text document"),
        (lambda: b"\x1f\x8b\x08", "a compressed archive"),
        (lambda: random.Random(1).randbytes(4000), "neither a spreadsheet nor text"),
        (lambda: zipped({"rooms.csv": ROOMS}), "zip archive"),
        (lambda: zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "another type"),
        (lambda: b" " * (limits.FILE_BYTES + 1), "limit is 50 MB"),
        (lambda: b"a,b\n" * (limits.ROWS + 1), "200,000 rows"),
        (lambda: b"a," * limits.COLUMNS + b"a\n", "500 columns"),
        (lambda: stray("A1048576"), "200,000 rows"),
        (lambda: stray("XFD1"), "500 columns"),
        (lambda: stray("OJ190000"), "5,000,000 cells"),
    ],
)
def test_a_file_that_cannot_be_opened_gets_its_own_message(make, words):
    with pytest.raises(InputError) as caught:
        load([("given.xlsx", make()), ("entities.csv", ENTITIES.encode())])
    (fault,) = caught.value.faults
    assert fault.file == "given.xlsx"
    assert words in fault.message


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 5000)
    assert "unpacks to" in faults([("book.xlsx", workbook({"Rooms": ROOMS}))])[0].message


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"nowhere\.csv: The file cannot be opened"):
        load_paths([tmp_path / "nowhere.csv"])


@pytest.mark.parametrize(
    ("columns", "words"), [({"area": "Nope"}, "header 'Nope'"), ({"aera": "area"}, "'aera'")]
)
def test_a_named_column_that_does_not_exist(columns, words):
    assert words in faults_of(lambda: load(files(), columns=columns))


def faults_of(action):
    with pytest.raises(InputError) as caught:
        action()
    return str(caught.value)


@pytest.mark.parametrize(
    "name",
    [
        "clean/rooms.csv",
        "two-buildings/space.xlsx",
        "../saved/errors.ods",
        "../saved/errors.xls",
        "../saved/errors.xlsb",
    ],
)
def test_damage_anywhere_gives_a_problem_or_a_fault_and_never_a_crash(name):
    whole, rng, outcomes = (INPUTS / name).read_bytes(), random.Random(0), set()
    for _ in range(60):
        damaged = bytearray(whole)
        for _ in range(rng.choice((1, 3, 20))):
            damaged[rng.randrange(len(damaged))] = rng.choice(b'\0\n",;-9\xff')
        try:
            load([("file", bytes(damaged)), ("entities.csv", ENTITIES.encode())]).dataset.problem()
        except InputError as error:
            outcomes.add(error.faults[0].message)
    assert outcomes
