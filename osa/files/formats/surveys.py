"""A look through a workbook before calamine reads it.

Calamine returns errors and uncalculated formulas as blanks, ignores number formats, and allocates a
sheet's whole rectangle at once. A survey finds those cells, and refuses a rectangle that is too large.
"""

import io
import posixpath
import re
from dataclasses import dataclass, field
from html import unescape
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from osa.domain.model import Unit
from osa.files.faults import Unreadable
from osa.files.formats import limits
from osa.files.values import UNSAVED, text, unit_in

PROTECTED = "The workbook is protected by a password. Save a copy without one."
DAMAGED = "The workbook is damaged or cut short. Download or save it again."


@dataclass
class Survey:
    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    """What a cell shows, where calamine would say something else."""
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    hides_rows: bool = False

    def show(self, place: tuple[int, int], value: float, code: str) -> None:
        """Keep a number as its format shows it, unless that would round it."""
        if unit := _unit_of(code):
            # A fourth decimal stops 1.234 from looking like a thousand.
            self.cells[place] = re.sub(r"(\.\d{3})$", r"\g<1>0", text(value)) + f" {unit}"
        elif float(shown := f"{value:0{len(code)}.{len(code.partition('.')[2])}f}") == value:
            self.cells[place] = shown


_TAG = rb"<(?:\w+:)?"
_PLACE = re.compile(rb"""\sr=["']([A-Z]+)(\d+)["']""")
_FILLED = rb"[^>]*(?<!/)>(?!</)"
_FILLED_COLUMNS = re.compile(rb"""\sr=["']([A-Z]+)\d+["']""" + _FILLED)
_FAR_ROWS = re.compile(rb"""\sr=["'][A-Z]+(\d{4,})["']""" + _FILLED)
_VALUE = re.compile(_TAG + rb"v(?:\s[^>]*)?>([^<]+)<")
_FORMULA = re.compile(_TAG + rb"f[\s>/]")


def survey_xlsx(archive: ZipFile) -> dict[str, Survey]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])) for link in links
    }
    members = {f"/{name}".replace("\\", "/").lower(): name for name in archive.namelist()}
    uncalculated = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    formats = _telling_formats(archive)
    surveys, cells = {}, 0
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if link in paths:
            name, xml = sheet.attrib["name"], archive.read(members[paths[link].lower()])
            limits.check_cells(cells := cells + _xlsx_extent(name, xml))
            surveys[name] = _xlsx_sheet(xml, formats, uncalculated)
    return surveys


def _xlsx_extent(name: str, xml: bytes) -> int:
    # Counting is quick, and refuses most of what is too large before the slower search for stray cells.
    limits.check_extent(xml.count(b"</c></row>"), 0, name)
    limits.check_cells(xml.count(b"</c>"))
    rows = max(map(int, set(_FAR_ROWS.findall(xml))), default=min(999, xml.count(b"row>")))
    limits.check_extent(rows, 0, name)
    columns = max(map(_column_index, set(_FILLED_COLUMNS.findall(xml))), default=-1) + 1
    if not columns:  # Cells need not say where they are: they then follow each other.
        widths = [row.count(b"c>") for row in xml.split(b"row>", limits.ROWS + 1)]
        numbered = max(map(int, re.findall(rb'row r="(\d+)"' + _FILLED, xml)), default=0)
        rows, columns = max(len(widths) // (1 + (b"<row>" in xml)), numbered), max(widths) // 2
    limits.check_extent(rows, columns, name)
    return rows * columns


def _xlsx_sheet(xml: bytes, formats: dict[bytes, str], uncalculated: bool) -> Survey:
    styled = rb'|[^>]*\ss="(?:%s)"' % b"|".join(formats) if formats else b""
    wanted = rb'(?=[^>]*\st="e"|[^>]*>\s*%sf[\s>/]%s)' % (_TAG, styled)
    survey = Survey(hides_rows=bool(re.search(rb'row [^>]*hidden="(1|true)"', xml)))
    cells = survey.cells
    formulas: dict[tuple[int, int], bytes] = {}
    for tag, body in re.findall(_TAG + rb"c%s(\s[^>]*)(?<!/)>(.*?)</(?:\w+:)?c>" % wanted, xml, re.DOTALL):
        if not (found := _PLACE.search(tag)):
            continue
        place = int(found[2]) - 1, _column_index(found[1])
        value = saved[1] if (saved := _VALUE.search(body)) else b""
        code = formats.get(style[1]) if (style := re.search(rb'\ss="(\d+)"', tag)) else None
        is_number = not re.search(rb'\st="[^n]', tag)
        if is_formula := _FORMULA.search(body):
            formulas[place] = value
        if b't="e"' in tag:
            cells[place] = unescape(value.decode()) or "#VALUE!"
        elif is_formula and not value and b't="str"' not in tag:
            cells[place] = UNSAVED
        elif code and value and is_number:
            survey.show(place, float(value), code)
    # Programs that cannot calculate save 0 for every formula, and ask Excel to do it on opening.
    if uncalculated and set(formulas.values()) <= {b"0", b""}:
        cells |= {place: UNSAVED for place, value in formulas.items() if value}
    return survey


def _telling_formats(archive: ZipFile) -> dict[bytes, str]:
    """By the number of their style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes.setdefault("2", "0.00")
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index).encode(): code for index, code in enumerate(used) if _is_telling(code)}


def _is_telling(code: str) -> bool:
    """Number formats that change what a cell says: 000 and 0.00 for ids, and those that add a unit."""
    return bool(re.fullmatch(r"00+|0+\.00", code) or _unit_of(code))


def _unit_of(code: str) -> Unit | None:
    return unit_in(re.sub(r'[\\"]', "", code))


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1


class _OdsSurveyor:
    """Follows the rows and cells of content.xml, any of which may stand for many repeats."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.extents: dict[str, tuple[int, int]] = {}
        self.name = ""
        self.row = self.next_row = self.column = self.repeats = 0
        self.open: tuple[tuple[int, int], str | None] | None = None
        """The cell whose text comes next, if that matters: a number with its value, or an error."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self.cell(attributes)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(attributes.get("table:number-rows-repeated", 1))
            self.surveys[self.name].hides_rows |= "table:visibility" in attributes
        elif tag == "office:annotation":
            self.open = None
        elif tag == "table:table":
            self.name, self.next_row = attributes["table:name"], 0
            self.surveys[self.name], self.extents[self.name] = Survey(), (0, 0)

    def cell(self, attributes: dict[str, str]) -> None:
        survey, place = self.surveys[self.name], (self.row, self.column)
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        matters = "office:value" in attributes or attributes.get("calcext:value-type") == "error"
        self.open = (place, attributes.get("office:value")) if matters else None
        self.repeats = self.column - place[1]
        if "office:value-type" not in attributes and "table:formula" not in attributes:
            return
        extent = self.next_row, max(self.column, self.extents[self.name][1])
        if extent != self.extents[self.name]:
            self.extents[self.name] = extent
            limits.check_extent(*extent, self.name)
        down, across = (
            int(attributes.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns")
        )
        if down or across:
            survey.merged.append((place, (place[0] + down, place[1] + across)))
        if "office:value-type" not in attributes and "table:style-name" not in attributes:
            survey.cells[place] = UNSAVED

    def text(self, content: str) -> None:
        if self.open is None or not content.strip():
            return
        ((row, column), value), shown, self.open = self.open, content.strip(), None
        survey = self.surveys[self.name]
        is_error = value is None or shown.startswith(("#", "Err:"))
        # The text is the number as it is shown, which gives its format away.
        code = (
            re.sub(r"\d", "0", shown) if re.fullmatch(r"0\d+|\d+\.\d0", shown) else shown.lstrip("0123456789")
        )
        for place in [(row, column + step) for step in range(self.repeats)] if shown != value else ():
            if is_error:
                survey.cells[place] = shown
            elif value and _is_telling(code):
                survey.show(place, float(value), code)


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    xml, surveyor, parser = archive.read("content.xml"), _OdsSurveyor(), expat.ParserCreate()
    limits.check_extent(xml.count(b"</table:table-row>") // max(1, xml.count(b"</table:table>")), 0)
    parser.StartElementHandler, parser.CharacterDataHandler = surveyor.start, surveyor.text
    parser.buffer_text = True
    parser.Parse(xml, True)
    limits.check_cells(sum(rows * columns for rows, columns in surveyor.extents.values()))
    return surveyor.surveys


def survey_xls(data: bytes) -> dict[str, Survey]:
    import xlrd  # Slow to import, and seldom needed.

    surveys, cells = {}, 0
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True, formatting_info=True
        )
        formats = {key: each.format_str for key, each in book.format_map.items()}
        codes = [formats.get(style.format_key) or "" for style in book.xf_list]
        telling = {index: code for index, code in enumerate(codes) if _is_telling(code)}
        for sheet in book:
            survey = surveys[sheet.name] = Survey(
                hides_rows=any(r.hidden for r in sheet.rowinfo_map.values())
            )
            limits.check_cells(cells := cells + sheet.nrows * sheet.ncols)
            for row in range(sheet.nrows):
                for column, cell in enumerate(sheet.row(row)):
                    if cell.ctype == xlrd.XL_CELL_ERROR:
                        survey.cells[row, column] = xlrd.error_text_from_code[cell.value]
                    elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in telling:
                        survey.show((row, column), cell.value, telling[cell.xf_index])
    except Unreadable:
        raise
    except Exception as error:  # On a damaged file xlrd raises whatever it trips over.
        raise Unreadable(PROTECTED if "encrypted" in str(error) else DAMAGED) from None
    return surveys
