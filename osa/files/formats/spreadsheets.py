"""Workbooks. Calamine reads the values; `surveys` finds what it passes over."""

import datetime
import io
import zipfile
import zlib
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from osa.files.faults import Unreadable
from osa.files.formats import limits
from osa.files.formats.surveys import DAMAGED, PROTECTED, Survey, survey_ods, survey_xls, survey_xlsx
from osa.files.table import Layout, Table
from osa.files.values import Cell

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
HIDDEN = "The sheet is hidden."
_STREAMS = ("Workbook", "EncryptedPackage", "WordDocument", "PowerPoint Document")
_NOT_A_WORKBOOK = "This is a document of another type, not a workbook. Use xlsx, xls, ods or CSV."


def read_workbook(file: str, data: bytes) -> list[Table]:
    try:
        surveys = _survey(data)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            return [
                _table(file, book, sheet.name, sheet.visible == SheetVisibleEnum.Visible, surveys)
                for sheet in book.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet
            ]
    except PasswordError:
        raise Unreadable(PROTECTED) from None
    except (
        CalamineError, zipfile.BadZipFile, zlib.error, ParseError, ExpatError,
        LookupError, ValueError, EOFError, OSError, OverflowError, NotImplementedError,
    ):  # fmt: skip
        raise Unreadable(DAMAGED) from None
    except BaseException as error:
        # A panic in calamine's Rust arrives as a class that cannot be imported.
        if type(error).__name__ == "PanicException":
            raise Unreadable(DAMAGED) from None
        raise


def _survey(data: bytes) -> dict[str, Survey]:
    if data.startswith(OLE):
        streams = {name for name in _STREAMS if name.encode("utf-16-le") in data}
        if "EncryptedPackage" in streams:
            raise Unreadable(PROTECTED)
        if streams and "Workbook" not in streams:
            raise Unreadable(_NOT_A_WORKBOOK)
        return survey_xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        names = archive.namelist()
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise Unreadable(PROTECTED)
        # The sizes above are only claims. This holds each member to its own, before calamine unpacks it.
        if archive.testzip():
            raise Unreadable(DAMAGED)
        if "xl/workbook.xml" in names:
            return survey_xlsx(archive)
        if "mimetype" in names and b"spreadsheet" in archive.read("mimetype"):
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise Unreadable(PROTECTED)
            return survey_ods(archive)
    if "xl/workbook.bin" in names:
        raise Unreadable("Binary workbooks (xlsb) are not read. Save it as xlsx.")
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise Unreadable(_NOT_A_WORKBOOK)
    raise Unreadable("This is a zip archive, not a workbook. Unpack it, and use the files inside.")


def _table(file: str, book: CalamineWorkbook, name: str, visible: bool, surveys: dict[str, Survey]) -> Table:
    sheet, survey = book.get_sheet_by_name(name), surveys.get(name, Survey())
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    width = max(len(rows[0]) if rows else 0, *(column + 1 for _, column in survey.cells), 0)
    rows += [[] for _ in range(max((row + 1 for row, _ in survey.cells), default=0) - len(rows))]
    for cells in rows:
        cells += [""] * (width - len(cells))
    for (row, column), shown in survey.cells.items():
        rows[row][column] = shown
    # A merge down the rows stands for each of them. One across the columns is a title or a heading.
    merged = sheet.merged_cell_ranges or survey.merged
    banners = tuple(sorted({top for (top, left), (_, right) in merged if right > left}))
    for (top, left), (bottom, _) in merged:
        for cells in rows[top + 1 : bottom + 1] if left < width else ():
            cells[left] = rows[top][left]
    notes = [] if visible else [HIDDEN]
    if survey.hides_rows:
        notes.append("Rows that are hidden or filtered out in the sheet are read too.")
    return Table(file, name, tuple(map(tuple, rows)), Layout(notes=tuple(notes)), banners)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip().strip("\ufeff\u200b")
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return float(value)
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else str(value)
