"""Workbooks that other programs open, and what else lies in a folder."""

import io
import struct
import zipfile

import pytest
import xlsxwriter
from file_makers import ENTITIES, INPUTS, ROOMS, areas, faults, rows_of

from osa.files import load, load_paths

AREAS = {"A1": 10, "A2": 20, "B1": 30}
LINK = '<Relationship Id="m" Type="http://schemas.microsoft.com/xlMacrosheet" Target="m.xml"/>'


def changed(paths=(), texts=(), recode=lambda part: part):
    """A workbook with replacements made in the paths of its parts, and in their text."""
    with xlsxwriter.Workbook(original := io.BytesIO(), {"in_memory": True}) as book:
        for name, rows in (("Rooms", ROOMS), ("Staff", ENTITIES)):
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows_of(rows)):
                sheet.write_row(index, 0, row)
    with zipfile.ZipFile(original) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    assert all(any(old in part for part in parts.values()) for old, _ in texts)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            for old, new in paths:
                name = name.replace(old, new)
            for old, new in texts:
                part = part.replace(old, new)
            archive.writestr(name, recode(part))
    return content.getvalue()


def renamed(old, new):
    return changed([(old, new)], [(old, new)])


@pytest.mark.parametrize(
    "make",
    [
        lambda: changed([("/", "\\")]),
        lambda: changed([("xl/", "/XL/"), ("sheet1", "Sheet1")]),
        lambda: renamed("workbook.xml", "workbook2.xml"),
        lambda: renamed("xl/", "book/"),
        lambda: renamed("sharedStrings.xml", "texts.xml"),
        lambda: changed([("sheet1.xml", "my sheet.xml")], [("sheet1.xml", "my%20sheet.xml")]),
        lambda: changed([("_rels/.rels", "gone"), ("[Content_Types]", "types")]),
        lambda: changed(texts=[("</styleSheet>", "")]),
        lambda: changed(texts=[("</sheets>", '<sheet name="Module1" sheetId="7"/></sheets>')]),
        lambda: changed(
            texts=[
                ("</sheets>", '<sheet xmlns:r="r" name="Macro1" sheetId="7" r:id="m"/></sheets>'),
                ("</Relationships>", f"{LINK}</Relationships>"),
            ]
        ),
        lambda: changed(recode=lambda part: part.encode("utf-16")),
        lambda: changed(recode=lambda part: f"\n{part}"),
        lambda: b"\xef\xbb\xbf\r\n" + changed() + b"<html>Done</html>",
    ],
)
def test_odd_packages(make):
    assert areas(load([("book.xlsx", make())]).dataset.problem()) == AREAS


def test_a_workbook_that_lacks_one_of_its_sheets_is_damaged():
    assert "damaged" in faults([("book.xlsx", changed([("sheet2.xml", "gone.xml")]))])[0].message


def test_xls_records_with_no_container():
    def record(kind, body):
        return struct.pack("<2H", kind, len(body)) + body

    def cell(row, column, value):
        place = struct.pack("<3H", row, column, 0)
        if isinstance(value, str):
            return record(0x204, place + struct.pack("<H", len(value)) + value.encode("cp1252"))
        return record(0x203, place + struct.pack("<d", value))

    rows = [("Room", "Area"), ("Café", 10.5)]
    cells = b"".join(cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    book = record(0x809, struct.pack("<4H", 0, 0x10, 0, 0)) + cells + record(0x0A, b"")
    assert areas(load([("rooms.xls", book), ("staff.csv", ENTITIES.encode())]).dataset.problem()) == {
        "Café": 10.5
    }


def test_xlsb():
    """SheetJS saved this, with a merged floor, numbers shown as 000, an error, and a hidden row and sheet."""
    reading = load_paths([INPUTS.with_name("saved") / "errors.xlsb"], all_rows=True).dataset.reading
    assert [(r.id, r.floor, r.area) for r in reading.rooms] == [
        ("010", "First", 10),
        ("020", "First", 20.5),
        ("030", "Second", 30),
    ]
    (fault,) = reading.faults
    assert (fault.row, fault.column, "#DIV/0!" in fault.message) == (3, "Seats", True)
    notes = " ".join(load_paths([INPUTS.with_name("saved") / "errors.xlsb"]).notes)
    assert "row 4: Left out as hidden in the sheet" in notes
    assert "The sheet is hidden" in notes


def test_a_folders_litter_is_passed_over(tmp_path):
    litter = [
        "Thumbs.db",
        "desktop.ini",
        "~$rooms.xlsx",
        ".~lock.rooms.csv#",
        "._rooms.csv",
        "plan.dwl",
        "A1B2.tmp",
    ]
    given = {"rooms.csv": ROOMS.encode(), "staff.csv": ENTITIES.encode()} | dict.fromkeys(litter, b"\0\1")
    for name, content in given.items():
        (tmp_path / name).write_bytes(content)
    for loaded in (load_paths([tmp_path]), load([*given.items(), ("Icon\r", b"")])):
        assert (areas(loaded.dataset.problem()), loaded.notes) == (AREAS, ())
    assert "neither a spreadsheet nor text" in faults([("Thumbs.db", b"\0\1")])[0].message
