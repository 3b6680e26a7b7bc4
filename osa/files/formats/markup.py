"""Tables in a web page or in Excel 2003 XML. Report servers send both under the name .xls."""

import re
from dataclasses import dataclass, field
from html import escape
from html.parser import HTMLParser
from typing import TypeAlias

from osa.files.faults import Unreadable
from osa.files.formats import limits
from osa.files.formats.spreadsheets import table_of
from osa.files.formats.surveys import Survey
from osa.files.table import Table
from osa.files.values import Cell, text

_MOST_TAGS = 1_000_000
_DEEPEST = 64
_UNSEEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.IGNORECASE)

_Place: TypeAlias = tuple[int, int]


def is_markup(content: str) -> bool:
    starts = r"\?xml|!doctype|html|table|head|meta|style|div|body|(ss:)?workbook|h[1-4]|p|br|center|form|link"
    return bool(re.match(rf"\s*<(!--|({starts})\b)", content[:2000], re.IGNORECASE))


def read_markup(file: str, content: str) -> list[Table]:
    if content.count("<") > _MOST_TAGS:
        raise Unreadable("This is a very large web page or XML file. Open it in Excel and save it as xlsx.")
    parser = _Workbook() if re.search(r"<(\w+:)?Workbook[\s>]", content[:5000]) else _Page()
    first, *others = content.split("<![CDATA[")
    quoted = (each.partition("]]>") for each in others)
    parser.feed(first + "".join(escape(inside) + after for inside, _, after in quoted))
    if parser.open:
        raise Unreadable("The file is cut short, in the middle of a table. Download or save it again.")
    if not parser.grids:
        raise Unreadable("This is a web page or XML file with no table in it, not a spreadsheet.")
    tables, size = [], 0
    for number, grid in enumerate((each for each in parser.grids if not each.is_in_a_cell), 1):
        name, (height, width) = grid.name or f"Table {number}", grid.extent
        limits.check_extent(height, width, name)
        limits.check_cells(size := size + height * width)
        rows = [[grid.cells.get((row, column), "") for column in range(width)] for row in range(height)]
        tables.append(table_of(file, name, rows, grid.survey))
    return tables


@dataclass
class _Grid:
    name: str = ""
    cells: dict[_Place, Cell] = field(default_factory=dict)
    survey: Survey = field(default_factory=Survey)
    row: int = -1
    column: int = 0
    span: _Place | None = None
    """The rows and columns of the cell that is open."""
    pieces: list[str] = field(default_factory=list)
    inner: list[tuple[_Place, "_Grid"]] = field(default_factory=list)
    unseen: set[_Place] = field(default_factory=set)
    is_in_a_cell: bool = False

    @property
    def extent(self) -> _Place:
        height, width = (max((place[axis] + 1 for place in self.cells), default=0) for axis in (0, 1))
        return height, width

    @property
    def words(self) -> str:
        rows: dict[int, list[str]] = {}
        for (row, _), cell in sorted(self.cells.items()):
            if cell != "" and row not in self.survey.hidden_rows:
                rows.setdefault(row, []).append(text(cell))
        return "; ".join(map(" ".join, rows.values()))

    def absorb_inner(self) -> None:
        """A table within a cell is that cell's text, unless the outer one only lays out the page."""
        filled = {row for (row, _), cell in self.cells.items() if cell != ""}
        is_a_list = len(filled) > 1 and self.extent[1] > 1
        for place, inner in self.inner:
            is_beside_data = is_a_list and place[0] in filled and len(inner.cells) < len(self.cells)
            if min(inner.extent) < 2 or is_beside_data:
                inner.is_in_a_cell = True
                self.cells[place] = f"{text(self.cells[place])} {inner.words}".strip()


class _Parser(HTMLParser):
    """What the two formats share. Neither is parsed strictly, since neither is written so."""

    def __init__(self) -> None:
        super().__init__()
        self.grids: list[_Grid] = []
        self.open: list[_Grid] = []
        self.unread = ""
        """The tag within which text is not a cell's."""
        self._spanned = 0

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].span and not self.unread:
            self.open[-1].pieces.append(data)

    def start_table(self, name: str = "") -> _Grid:
        if len(self.open) >= _DEEPEST:
            raise Unreadable(f"Its tables lie within each other more than {_DEEPEST} deep.")
        grid = _Grid(name)
        if self.open and (outer := self.open[-1]).span:
            outer.inner.append(((outer.row, outer.column), grid))
        self.grids.append(grid)
        self.open.append(grid)
        return grid

    def end_table(self) -> None:
        self.end_cell()
        self.open.pop().absorb_inner()

    def start_row(self, index: int = 0) -> None:
        self.end_cell()
        grid = self.open[-1]
        grid.row, grid.column = max(grid.row + 1, index), 0

    def start_cell(self, span: _Place, index: int = 0) -> _Place:
        self.end_cell()
        grid = self.open[-1]
        grid.row, grid.column, grid.span = max(grid.row, 0), max(grid.column, index), span
        while (grid.row, grid.column) in grid.cells:
            grid.column += 1
        return grid.row, grid.column

    def end_cell(self) -> None:
        grid, self.unread = self.open[-1], ""
        if grid.span:
            (height, width), cell = grid.span, self.value(" ".join("".join(grid.pieces).split()))
            self._spanned += height * width
            limits.check_cells(self._spanned)
            for row in range(grid.row, grid.row + height):
                grid.cells |= {(row, grid.column + offset): "" for offset in range(1, width)}
                grid.cells[row, grid.column] = cell
            grid.column += width
        grid.span, grid.pieces = None, []

    def value(self, said: str) -> Cell:
        return said


class _Page(_Parser):
    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {name: value or "" for name, value in attrs}
        is_unseen = "hidden" in said or bool(_UNSEEN.search(said.get("style", "")))
        if tag == "table":
            self.start_table().survey.is_hidden = is_unseen
        elif not self.open:
            return
        elif tag == "tr":
            self.start_row()
            if is_unseen:
                self.open[-1].survey.hidden_rows.add(self.open[-1].row)
        elif tag in ("td", "th"):
            place = self.start_cell((_count(said, "rowspan") or 1, _count(said, "colspan") or 1))
            if is_unseen:
                self.open[-1].unseen.add(place)
        elif tag in ("br", "p", "div", "li") and not is_unseen:
            self.handle_data(" ")
        elif tag in ("script", "style") or (is_unseen and tag in ("span", "div", "p", "a")):
            self.unread = self.unread or tag

    def handle_endtag(self, tag: str) -> None:
        if tag == self.unread:
            self.unread = ""
        elif self.open and tag in ("td", "th", "tr"):
            self.end_cell()
        elif self.open and tag == "table":
            self.end_table()
        while self.open and tag in ("body", "html"):
            self.end_table()

    def end_table(self) -> None:
        """A page hides a column cell by cell."""
        grid = self.open[-1]
        super().end_table()
        seen = {place[1] for place, cell in grid.cells.items() if cell != "" and place not in grid.unseen}
        grid.survey.hidden_columns = {column for _, column in grid.unseen} - seen


class _Workbook(_Parser):
    CDATA_CONTENT_ELEMENTS = ()  # type: ignore[misc]  # Here a <Style> holds tags.

    def __init__(self) -> None:
        super().__init__()
        self._formats: dict[str, str] = {}
        self._struck: set[str] = set()
        self._column_styles: dict[int, str] = {}
        self._name = self._style = self._row_style = self._type = ""
        self._columns = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        style, index, more = said.get("styleid", ""), _count(said, "index") - 1, _count(said, "span")
        match tag.rpartition(":")[2]:
            case "style":
                self._style = said.get("id", "")
                self._formats[self._style] = self._formats.get(said.get("parent", ""), "")
            case "numberformat":
                code = said.get("format", "")
                self._formats[self._style] = "0.00" if code == "Fixed" else code
            case "font" if said.get("strikethrough") == "1":
                self._struck.add(self._style)
            case "worksheet":
                self._name = said.get("name", "")
            case "table":
                self.start_table(self._name)
                self._name, self._column_styles, self._columns = "", {}, 0
            case "column" if self.open:
                first = max(self._columns, index)
                self._columns = first + more + 1
                columns = range(first, min(self._columns, limits.COLUMNS))
                self._column_styles |= dict.fromkeys(columns, style)
                if said.get("hidden") == "1":
                    self.open[-1].survey.hidden_columns.update(columns)
            case "row" if self.open:
                self.start_row(index)
                self._row_style = style
                if said.get("hidden") == "1":
                    self.open[-1].survey.hidden_rows.add(self.open[-1].row)
                self.open[-1].row += more  # Rows that are alike and empty
            case "cell" if self.open:
                place = self.start_cell(
                    (_count(said, "mergedown") + 1, _count(said, "mergeacross") + 1), index
                )
                self._style, self._type = (
                    style or self._row_style or self._column_styles.get(place[1], ""),
                    "",
                )
                if self._style in self._struck:
                    self.open[-1].survey.struck.add(place)
            case "data" if not self.unread:
                self._type = said.get("type", "")
            case "comment":
                self.unread = "comment"
            case "autofiltercolumn" | "filteron" if self.grids:
                self.grids[-1].survey.is_filtered = True

    def handle_data(self, data: str) -> None:
        super().handle_data(data)
        if self.grids and not self.open and data.strip() in ("SheetHidden", "SheetVeryHidden"):
            self.grids[-1].survey.is_hidden = True

    def handle_endtag(self, tag: str) -> None:
        match tag.rpartition(":")[2]:
            case "comment":
                self.unread = ""
            case "cell" | "row" if self.open:
                self.end_cell()
            case "table" if self.open:
                self.end_table()

    def value(self, said: str) -> Cell:
        if self._type == "Number" and re.fullmatch(r"-?\d{1,15}(\.\d+)?([eE]-\d+)?", said):
            grid = self.open[-1]
            grid.survey.show((grid.row, grid.column), float(said), self._formats.get(self._style, ""))
            return float(said)
        if self._type == "DateTime":
            return said.partition(".")[0].replace("T", " ").removesuffix(" 00:00:00")
        return {"0": "FALSE", "1": "TRUE"}.get(said, said) if self._type == "Boolean" else said


def _count(said: dict[str, str], name: str) -> int:
    return int(said[name]) if re.fullmatch(r"[0-9]{1,9}", said.get(name, "")) else 0
