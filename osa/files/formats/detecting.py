"""Bytes to tables of cells. A file's type is told by its content, since systems misname their exports."""

import re

from osa.files.faults import Fault, InputError, Unreadable
from osa.files.formats import limits
from osa.files.formats.benchmark import is_benchmark, read_benchmark
from osa.files.formats.delimited import decode, read_rows
from osa.files.formats.markup import is_markup, read_markup
from osa.files.formats.spreadsheets import is_workbook, read_workbook
from osa.files.table import Layout, Table

_USE = "Use a workbook (xlsx, xlsm, xlsb, xls or ods) or a CSV file."
_OTHER_TYPES = {
    rb"\x1f\x8b|7z\xbc|Rar!": "a compressed archive",
    rb"\{\\rtf": "a text document",
    rb'\s*(\{\s*"|\[\s*[{\[])': "JSON",
}


def read_file(file: str, data: bytes) -> list[Table]:
    """The tables that hold anything. Only those of benchmark text have a role yet."""
    try:
        tables = [table for table in _tables(file, data) if any(c != "" for row in table.rows for c in row)]
        if not tables:
            raise Unreadable("The file is empty.")
    except Unreadable as error:
        raise InputError([Fault(str(error), file)]) from None
    return tables


def _tables(file: str, data: bytes) -> list[Table]:
    limits.check_file(len(data))
    if is_workbook(data):
        return read_workbook(file, data)
    for start, what in _OTHER_TYPES.items():
        if re.match(start, data[:200]):
            raise Unreadable(f"This is {what}, not a spreadsheet. {_USE}")
    content, code_page = decode(data)
    if re.search(r"[\x00-\x08\x0e-\x19]", content[:100_000]):
        raise Unreadable(f"This is neither a spreadsheet nor text. {_USE}")
    if is_markup(content):
        return read_markup(file, content)
    if is_benchmark(content):
        limits.check_extent(content.count("\n"), 1)
        return read_benchmark(file, content)
    guessed = f"The text is not UTF-8, and is read as {code_page}. Check names with accents."
    notes = (guessed,) if code_page else ()
    return [Table(file, "", read_rows(content), Layout(notes=notes))]
