"""Tables in a web page or in Excel 2003 XML. Report servers send both under the name .xls."""

import re
from html.parser import HTMLParser

from osa.files.faults import Unreadable
from osa.files.formats import limits
from osa.files.table import Table
from osa.files.values import Cell

_MOST_TAGS = 1_000_000


def is_markup(content: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!doctype|html|table|head|meta|style|div|body)\b", content[:200], re.I))


def read_markup(file: str, content: str) -> list[Table]:
    if content.count("<") > _MOST_TAGS:
        raise Unreadable("This is a very large web page or XML file. Open it in Excel and save it as xlsx.")
    parser = _Parser()
    parser.feed(content)
    if not parser.sheets:
        raise Unreadable("This is a web page or XML file with no table in it, not a spreadsheet.")
    if parser.open_tables:
        raise Unreadable("The file is cut short, in the middle of a table. Download or save it again.")
    tables, size = [], 0
    for name, cells in parser.sheets.items():
        height, width = (max((place[axis] + 1 for place in cells), default=0) for axis in (0, 1))
        limits.check_extent(height, width, name)
        limits.check_cells(size := size + height * width)
        rows = (tuple(cells.get((row, column), "") for column in range(width)) for row in range(height))
        tables.append(Table(file, name, tuple(rows)))
    return tables


class _Parser(HTMLParser):
    """The two formats differ only in their names for rows, cells and spans."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: dict[str, dict[tuple[int, int], Cell]] = {}
        self.open_tables = 0
        self.cells: dict[tuple[int, int], Cell] = {}
        self.name = ""
        self.row = self.column = self.spanned = 0
        self.span: tuple[int, int] | None = None
        """The rows and columns of the cell that is open."""
        self.pieces: list[str] = []
        self.is_number = self.in_comment = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {name.removeprefix("ss:"): value or "" for name, value in attrs}

        def count(name: str) -> int:
            return int(said[name]) if re.fullmatch(r"[0-9]{1,9}", said.get(name, "")) else 0

        match tag.removeprefix("ss:"):
            case "worksheet":
                self.name = said.get("name", "")
            case "table":
                self._close_cell()
                self.cells = self.sheets[self.name or f"Table {len(self.sheets) + 1}"] = {}
                self.name, self.row, self.open_tables = "", -1, self.open_tables + 1
            case "tr" | "row":
                self._close_cell()
                self.row, self.column = max(self.row + 1, count("index") - 1), 0
            case "td" | "th" | "cell":
                self._close_cell()
                self.column = max(self.column, count("index") - 1)
                while (self.row, self.column) in self.cells:
                    self.column += 1
                self.span = (
                    count("rowspan") or count("mergedown") + 1,
                    count("colspan") or count("mergeacross") + 1,
                )
            case "data" if not self.in_comment:
                self.is_number = said.get("type") == "Number"
            case "comment":
                self.in_comment = True
            case "br":
                self.pieces.append(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        self.in_comment &= tag != "comment"
        self.open_tables -= tag == "table" and self.open_tables > 0
        if tag in ("td", "th", "cell", "tr", "row", "table"):
            self._close_cell()

    def handle_data(self, data: str) -> None:
        if self.span and not self.in_comment:
            self.pieces.append(data)

    def _close_cell(self) -> None:
        if self.span:
            (height, width), said = self.span, " ".join("".join(self.pieces).split())
            self.spanned += height * width
            limits.check_cells(self.spanned)
            is_number = self.is_number and re.fullmatch(r"-?\d{1,15}(\.\d+)?([eE]-\d+)?", said)
            for row in range(self.row, self.row + height):
                self.cells |= {(row, self.column + offset): "" for offset in range(1, width)}
                self.cells[row, self.column] = float(said) if is_number else said
            self.column += width
        self.span, self.pieces, self.is_number = None, [], False
