"""Workbooks of Excel 2003 and before, and the near misses that web applications write."""

import io
from contextlib import suppress
from typing import TYPE_CHECKING

from osa.files.faults import Unreadable
from osa.files.formats import limits
from osa.files.formats.surveys import DAMAGED, ERRORS, PROTECTED, Styles, Survey

if TYPE_CHECKING:
    from xlrd import Book
    from xlrd.sheet import Sheet


def read_xls(data: bytes) -> dict[str, tuple[list[list[object]], Survey]]:
    """The values and the survey of each sheet."""
    import xlrd  # Slow to import, and seldom needed.

    for with_formats in (True, False):
        try:
            book = xlrd.open_workbook(
                file_contents=data,
                logfile=io.StringIO(),
                on_demand=True,
                ragged_rows=True,
                formatting_info=with_formats,
                ignore_workbook_corruption=True,  # PHPExcel lets its streams share sectors.
            )
            return _sheets(book)
        except Unreadable:
            raise
        except Exception as error:  # On a damaged file xlrd raises whatever it trips over.
            if "encrypted" in str(error):
                raise Unreadable(PROTECTED) from None
    raise Unreadable(DAMAGED)


def _sheets(book: "Book") -> dict[str, tuple[list[list[object]], Survey]]:
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    struck = {font.font_index for font in book.font_list if font.struck_out}
    styles = Styles.of([(codes.get(xf.format_key, ""), xf.font_index in struck) for xf in book.xf_list])
    sheets, cells = {}, 0
    for sheet in book:
        limits.check_cells(cells := cells + sheet.nrows * sheet.ncols)
        sheets[sheet.name] = _sheet(sheet, styles, book.datemode)
    return sheets


def _sheet(sheet: "Sheet", styles: Styles, datemode: int) -> tuple[list[list[object]], Survey]:
    import xlrd

    survey = Survey(
        hidden_rows={index for index, row in sheet.rowinfo_map.items() if row.hidden},
        grouped_rows={index for index, row in sheet.rowinfo_map.items() if row.outline_level},
        hidden_columns={index for index, column in sheet.colinfo_map.items() if column.hidden},
        # xlrd tells only that a sheet has a filter, not whether it is in use.
        is_filtered=("_filterdatabase", sheet.number) in sheet.book.name_and_scope_map,
    )
    survey.is_hidden = bool(sheet.visibility)
    survey.merged = [
        ((top, left), (below - 1, beyond - 1)) for top, below, left, beyond in sheet.merged_cells
    ]
    rows: list[list[object]] = [list(sheet.row_values(row)) for row in range(sheet.nrows)]
    for row, values in enumerate(rows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.xf_index in styles.struck:
                survey.struck.add((row, column))
            if cell.ctype == xlrd.XL_CELL_ERROR:
                survey.cells[row, column] = ERRORS.get(int(cell.value), "#VALUE!")
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                values[column] = bool(cell.value)
            elif cell.ctype == xlrd.XL_CELL_DATE:
                with suppress(OverflowError, ValueError):
                    values[column] = xlrd.xldate_as_datetime(float(cell.value), datemode)
            elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in styles.formats:
                survey.show((row, column), float(cell.value), styles.formats[cell.xf_index])
    return rows, survey
