"""The survey of an xlsx workbook. Its sheets are searched as bytes, since parsing them twice is slow."""

import re
from collections.abc import Iterator
from html import unescape
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

from osa.files.faults import Unreadable
from osa.files.formats import limits
from osa.files.formats.packages import Package, repacked
from osa.files.formats.surveys import Styles, Survey
from osa.files.values import UNSAVED

NOT_A_WORKBOOK = "This is a document of another type, not a workbook. Use xlsx, xls, ods or CSV."
_BOOK = (
    '<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" '
    'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">'
    '<workbookPr date1904="{:d}"/><sheets>{}</sheets></workbook>'
)
_TRUE = ("1", "true")
_TAG = rb"<(?:\w+:)?"
_PLACE = re.compile(rb"""\sr=["']([A-Z]+)(\d+)["']""")
_FILLED = rb"[^>]*(?<!/)>(?!</)"
_FILLED_COLUMNS = re.compile(rb"""\sr=["']([A-Z]+)\d+["']""" + _FILLED)
_FAR_ROWS = re.compile(rb"""\sr=["'][A-Z]+(\d{4,})["']""" + _FILLED)
_VALUE = re.compile(_TAG + rb"v(?:\s[^>]*)?>([^<]+)<")
_FORMULA = re.compile(_TAG + rb"f[\s>/]")
_FILTER = re.compile(rb"""filter(?:Mode=["'](?:1|true)|Column\s[^>]*(?<!/)>)""")
_UNSEEN = re.compile(rb"""(row|col)\s(?=[^>]*\b(?:hidden=["'](?:1|true)|(?:ht|width)=["']0["']))([^>]*)""")


def survey_xlsx(package: Package) -> tuple[dict[str, Survey], bytes]:
    """The worksheets' surveys, and a package of just those sheets, which calamine can read."""
    book = ElementTree.fromstring(package.read(package.main) or b"<none/>")
    if not book.tag.endswith("workbook"):
        raise Unreadable(NOT_A_WORKBOOK)
    uncalculated = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    styles, styles_part = _styles(package.part("styles"))
    surveys, sheets, listed, cells = {}, {}, "", 0
    for number, sheet in enumerate(book.iterfind("{*}sheets/{*}sheet"), 1):
        link = package.links.get(next((id for key, id in sheet.items() if key.endswith("}id")), ""))
        if link and link.kind == "worksheet":
            name, xml = sheet.get("name") or f"Sheet{number}", package.read(link.path)
            limits.check_cells(cells := cells + _extent(name, xml))
            surveys[name] = _sheet(xml, styles, uncalculated)
            surveys[name].is_hidden = sheet.get("state", "visible") != "visible"
            surveys[name].is_filtered = any(map(_FILTER.search, (xml, *package.tables_of(link.path))))
            sheets[f"rId{number}"] = xml
            listed += f'<sheet name={quoteattr(name)} sheetId="{number}" r:id="rId{number}"/>'
    from_1904 = any(each.get("date1904") in _TRUE for each in book.iterfind("{*}workbookPr"))
    plain = _BOOK.format(from_1904, listed).encode()
    return surveys, repacked("xml", plain, sheets, styles_part, package.part("sharedstrings"))


def _extent(name: str, xml: bytes) -> int:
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


def _sheet(xml: bytes, styles: Styles, uncalculated: bool) -> Survey:
    formats = {b"%d" % style: code for style, code in styles.formats.items()}
    styled = rb'|[^>]*\ss="(?:%s)"' % b"|".join(formats) if formats else b""
    wanted = rb'(?=[^>]*\st="e"|[^>]*>\s*%sf[\s>/]%s)' % (_TAG, styled)
    survey = _what_is_hidden(xml)
    survey.struck = set(_struck(xml, styles))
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


def _what_is_hidden(xml: bytes) -> Survey:
    survey = Survey()
    for kind, attributes in _UNSEEN.findall(xml):
        said = {name: int(number) for name, number in re.findall(rb"""(\w+)=["'](\d+)["']""", attributes)}
        if kind == b"col":
            survey.hidden_columns.update(
                range(said.get(b"min", 1) - 1, min(said.get(b"max", 0), limits.COLUMNS))
            )
        elif b"r" in said:
            survey.hidden_rows.add(said[b"r"] - 1)
            if said.get(b"outlineLevel"):
                survey.grouped_rows.add(said[b"r"] - 1)
    return survey


def _struck(xml: bytes, styles: Styles) -> Iterator[tuple[int, int]]:
    if not styles.struck:
        return
    numbers = b"|".join(b"%d" % style for style in styles.struck)
    for tag in re.findall(_TAG + rb"""c(?=[^>]*\ss=["'](?:%s)["'])(\s[^>]*)""" % numbers, xml):
        if found := _PLACE.search(tag):
            yield int(found[2]) - 1, _column_index(found[1])


def _styles(part: bytes) -> tuple[Styles, bytes]:
    """Also the part for calamine, which is nothing if it is broken: the values can do without it."""
    try:
        styles = ElementTree.fromstring(part)
    except ElementTree.ParseError:
        return Styles.of([]), b""
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes.setdefault("2", "0.00")
    struck = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in _TRUE for strike in font.iterfind("{*}strike"))
    }
    used = styles.iterfind("{*}cellXfs/{*}xf")
    return Styles.of([(codes.get(xf.get("numFmtId"), ""), xf.get("fontId") in struck) for xf in used]), part


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1
