"""The survey of a binary workbook, whose parts are runs of numbered records."""

import struct
from collections.abc import Iterator

from osa.files.formats import limits
from osa.files.formats.packages import Package, repacked
from osa.files.formats.surveys import ERRORS, Styles, Survey

_ROW, _RK, _ERROR, _REAL, _FORMULA_NUMBER, _FORMULA_ERROR = 0, 2, 3, 5, 9, 11
_BLANK, _RICH_TEXT = 1, 62
_CELLS = {*range(_BLANK, _FORMULA_ERROR + 1), _RICH_TEXT}
_SHORT_CELLS = range(12, 19)
"""The kinds 1 to 7 again, for a cell that follows the last and so need not name its column."""
_FONT, _FORMAT, _STYLE, _SHEET, _MERGE, _CELL_STYLES = 43, 44, 47, 156, 176, 617
_COLUMNS, _FILTER = 60, 163
_STRUCK_OUT, _HIDDEN_ROW, _OUTLINE_LEVEL, _HIDDEN_COLUMN = 0x08, 0x10, 0x07, 0x01


def survey_xlsb(package: Package) -> tuple[dict[str, Survey], bytes]:
    """The worksheets' surveys, and a package that calamine can read."""
    book, styles_part = package.read(package.main), package.part("styles")
    styles, surveys, sheets, cells = _styles(styles_part), {}, {}, 0
    for kind, record in _records(book):
        if kind == _SHEET:
            id, end = _string(record, 8)
            name, link = _string(record, end)[0], package.links.get(id)
            sheets[id] = b""
            if link and link.kind == "worksheet":
                sheets[id] = package.read(link.path)
                surveys[name], extent = _sheet(name, sheets[id], styles)
                surveys[name].is_hidden = record[0] != 0
                tables = map(_records, package.tables_of(link.path))
                surveys[name].is_filtered |= any(each == _FILTER for table in tables for each, _ in table)
                limits.check_cells(cells := cells + extent)
    return surveys, repacked("bin", book, sheets, styles_part, package.part("sharedstrings"))


def _sheet(name: str, part: bytes, styles: Styles) -> tuple[Survey, int]:
    survey, row, column, rows, columns = Survey(), 0, -1, 0, 0
    for kind, record in _records(part):
        if kind in _SHORT_CELLS:
            kind, record = kind - _FORMULA_ERROR, struct.pack("<I", column + 1) + record
        if kind in _CELLS:
            column, style = struct.unpack_from("<IH", record)
            if kind != _BLANK and (row >= rows or column >= columns):
                rows, columns = max(rows, row + 1), max(columns, column + 1)
                limits.check_extent(rows, columns, name)
            if style in styles.struck:
                survey.struck.add((row, column))
            if kind in (_ERROR, _FORMULA_ERROR):
                survey.cells[row, column] = ERRORS.get(record[8], "#VALUE!")
            elif kind in (_RK, _REAL, _FORMULA_NUMBER) and style in styles.formats:
                value = _rk(record) if kind == _RK else struct.unpack_from("<d", record, 8)[0]
                survey.show((row, column), value, styles.formats[style])
        elif kind == _ROW:
            row, column = struct.unpack_from("<I", record)[0], -1
            if record[11] & _HIDDEN_ROW:
                survey.hidden_rows.add(row)
            if record[11] & _OUTLINE_LEVEL:
                survey.grouped_rows.add(row)
        elif kind == _COLUMNS and record[16] & _HIDDEN_COLUMN:
            first, last = struct.unpack_from("<2I", record)
            survey.hidden_columns.update(range(first, min(last + 1, limits.COLUMNS)))
        elif kind == _FILTER:
            survey.is_filtered = True
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", record)
            survey.merged.append(((top, left), (bottom, right)))
    return survey, rows * columns


def _styles(part: bytes) -> Styles:
    codes: dict[int, str] = {2: "0.00"}
    fonts: list[bool] = []
    used: list[tuple[int, int]] = []
    for kind, record in _records(part):
        if kind == _FORMAT:
            codes[struct.unpack_from("<H", record)[0]] = _string(record, 2)[0]
        elif kind == _FONT:
            fonts.append(bool(record[2] & _STRUCK_OUT))
        elif kind == _CELL_STYLES:
            used.clear()  # Those before were the named styles.
        elif kind == _STYLE:
            used.append(struct.unpack_from("<HH", record, 2))
    return Styles.of([(codes.get(code, ""), font < len(fonts) and fonts[font]) for code, font in used])


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each starts with its kind and its length, written seven bits to a byte."""
    place = 0
    while place < len(part):
        kind, place = _varint(part, place)
        length, place = _varint(part, place)
        yield kind, part[place : place + length]
        place += length


def _varint(part: bytes, place: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        number |= (part[place] & 0x7F) << shift
        place += 1
        if part[place - 1] < 0x80:
            break
    return number, place


def _string(record: bytes, place: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<i", record, place)
    end = place + 4 + 2 * max(length, 0)
    return record[place + 4 : end].decode("utf-16-le"), end


def _rk(record: bytes) -> float:
    """Thirty bits of an integer or of a float, and two that say which, and whether it is in hundredths."""
    (bits,) = struct.unpack_from("<i", record, 8)
    number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return float(number / 100 if bits & 1 else number)
