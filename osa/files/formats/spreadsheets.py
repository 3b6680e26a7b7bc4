"""Workbooks. Calamine reads the values; a survey of each format finds what it passes over."""

import datetime
import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from osa.files.faults import Unreadable
from osa.files.formats import limits
from osa.files.formats.ods import survey_ods
from osa.files.formats.packages import Package
from osa.files.formats.surveys import DAMAGED, PROTECTED, Survey
from osa.files.formats.xls import read_xls
from osa.files.formats.xlsb import survey_xlsb
from osa.files.formats.xlsx import NOT_A_WORKBOOK, survey_xlsx
from osa.files.table import Layout, Table, column_letter
from osa.files.values import Cell, text
from osa.wording.words import listing

HIDDEN = "The sheet is hidden."
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A web application may print a line break before the workbook, or write xls records with no container.
_START = re.compile(
    rb"(?:\xef\xbb\xbf|\s){0,200}?(?=%s|%s|\x09[\0\x02\x04\x08][\x04-\x14]\0..[\x05\x10]\0)" % (_ZIP, _OLE),
    re.DOTALL,
)
_STREAMS = ("Workbook", "Book", "EncryptedPackage", "WordDocument", "PowerPoint Document")

_Sheets: TypeAlias = Mapping[str, tuple[Sequence[Sequence[object]], Survey]]


def is_workbook(data: bytes) -> bool:
    return bool(_START.match(data))


def read_workbook(file: str, data: bytes) -> list[Table]:
    data = data[start.end() :] if (start := _START.match(data)) else data
    try:
        sheets = _zipped(data) if data.startswith(_ZIP) else _binary(data)
        return [table_of(file, name, values, survey) for name, (values, survey) in sheets.items()]
    except PasswordError:
        raise Unreadable(PROTECTED) from None
    except NotImplementedError:
        raise Unreadable(
            "The workbook is packed in a rare way. Open it in Excel and save it again."
        ) from None
    except (
        CalamineError, zipfile.BadZipFile, zlib.error, ParseError, ExpatError, struct.error,
        LookupError, ValueError, EOFError, OSError, OverflowError,
    ):  # fmt: skip
        raise Unreadable(DAMAGED) from None
    except BaseException as error:
        # A panic in calamine's Rust arrives as a class that cannot be imported.
        if type(error).__name__ == "PanicException":
            raise Unreadable(DAMAGED) from None
        raise


def _binary(data: bytes) -> _Sheets:
    streams = {name for name in _STREAMS if f"{name}\0".encode("utf-16-le") in data}
    if "EncryptedPackage" in streams:
        raise Unreadable(PROTECTED)
    if streams and streams.isdisjoint(("Workbook", "Book")):
        raise Unreadable(NOT_A_WORKBOOK)
    return read_xls(data)


def _zipped(data: bytes) -> _Sheets:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise Unreadable(PROTECTED)
        package = Package(archive)
        if package.main:
            return dict(
                _with_values(*(survey_xlsb if package.main.endswith(".bin") else survey_xlsx)(package))
            )
        if "mimetype" in package and b"spreadsheet" in package.read("mimetype"):
            manifest = "meta-inf/manifest.xml"
            if manifest in package and b"encryption-data" in package.read(manifest):
                raise Unreadable(PROTECTED)
            # The sizes above are only claims. This holds each member to its own, before calamine unpacks it.
            if archive.testzip():
                raise Unreadable(DAMAGED)
            return dict(_with_values(survey_ods(archive), data))
    if "[content_types].xml" in package or "mimetype" in package:
        raise Unreadable(NOT_A_WORKBOOK)
    raise Unreadable("This is a zip archive, not a workbook. Unpack it, and use the files inside.")


def _with_values(
    surveys: Mapping[str, Survey], data: bytes
) -> Iterator[tuple[str, tuple[Sequence[Sequence[object]], Survey]]]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for listed in book.sheets_metadata:
            if listed.name in surveys:
                sheet, survey = book.get_sheet_by_name(listed.name), surveys[listed.name]
                is_hidden = survey.is_hidden or listed.visible != SheetVisibleEnum.Visible
                survey = replace(
                    survey, merged=sheet.merged_cell_ranges or survey.merged, is_hidden=is_hidden
                )
                yield listed.name, (sheet.to_python(skip_empty_area=False), survey)


def table_of(file: str, name: str, values: Sequence[Sequence[object]], survey: Survey) -> Table:
    rows = [[_cell(value) for value in row] for row in values]
    width = max([0, *map(len, rows), *(column + 1 for _, column in survey.cells)])
    rows += [[] for _ in range(max((row + 1 for row, _ in survey.cells), default=0) - len(rows))]
    for cells in rows:
        cells += [""] * (width - len(cells))
    for (row, column), said in survey.cells.items():
        rows[row][column] = said
    # A merge down the rows stands for each of them. One across the columns is a title or a heading.
    banners = tuple(sorted({top for (top, left), (_, right) in survey.merged if right > left}))
    for (top, left), (bottom, _) in survey.merged:
        if left < width:
            for cells in rows[top + 1 : bottom + 1]:
                cells[left] = rows[top][left]
    hidden = {row for row in survey.hidden_rows if row < len(rows) and any(cell != "" for cell in rows[row])}
    # A filter or a folded group is a way of looking at a list. Hiding a row by hand puts it away.
    folded = hidden if survey.is_filtered else hidden & survey.grouped_rows
    columns = sorted(c for c in survey.hidden_columns if c < width and any(row[c] != "" for row in rows))
    notes = [HIDDEN] if survey.is_hidden else []
    if folded:
        numbers = listing([str(row + 1) for row in sorted(folded)], most=8)
        notes.append(f"Rows that a filter or a folded group hides are read too: {numbers}.")
    if columns:
        named = (f"{column_letter(c)} ({text(next(r[c] for r in rows if r[c] != ''))[:40]})" for c in columns)
        notes.append(f"Hidden columns are not read, unless you choose them: {listing(list(named), most=8)}.")
    return Table(
        file,
        name,
        tuple(map(tuple, rows)),
        Layout(notes=tuple(notes)),
        banners,
        frozenset(survey.struck),
        hidden_rows=frozenset(hidden - folded),
        hidden_columns=frozenset(columns),
    )


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip().strip("\ufeff\u200b")
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return float(value)
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else str(value)
