"""Formatted sheets, in which text always stays text."""

import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from osa.files.export import long_cells
from osa.files.table import cell_at
from osa.files.values import Cell, text

AMOUNT, SHARE = "#,##0.00", "0%"
_INK, _RULE = "#1F3A5F", "#D9DEE5"
_WIDEST, _LINE = 80, 15
# The wider indent keeps a header clear of its filter button.
ALIGNED = {"left": {"align": "left", "indent": 1}, "right": {"align": "right", "indent": 2}}


class Book:
    def __init__(self, title: str) -> None:
        import xlsxwriter  # Slow to import, and only needed here.

        self._bytes = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._bytes, {"in_memory": True})
        self._book.set_properties({"title": title})
        self._styles: dict[frozenset[tuple[str, object]], Any] = {}
        self._overflow = long_cells.Overflow()

    def style(self, **properties: object) -> Any:
        key = frozenset(properties.items())
        if key not in self._styles:
            self._styles[key] = self._book.add_format({"valign": "top", **properties})
        return self._styles[key]

    def sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def table(
        self,
        name: str,
        headers: Sequence[str],
        rows: Iterable[Sequence[Cell]],
        formats: Mapping[int, str] = {},
        if_empty: str = "",
        hidden: str = "",
    ) -> Any:
        """A sheet with one table, whose header stays in view and is on every printed page.

        `hidden` is the header of a column that is only there to be read back.
        """
        sheet, rows = self.sheet(name), list(rows)
        widths = []
        for column in range(max(len(headers), *map(len, rows), 0)):
            header = headers[column] if column < len(headers) else ""
            sample = [row[column] for row in rows[:500] if column < len(row) and row[column] != ""]
            is_hidden = bool(hidden) and header == hidden
            longest = (
                0
                if is_hidden
                else max((len(cell) if isinstance(cell, str) else 8 for cell in sample), default=0)
            )
            widths.append(min(_WIDEST, max(1.2 * len(header) + 5, 1.1 * longest + 3)))
            numeric = bool(sample) and not any(isinstance(cell, str) for cell in sample)
            sheet.set_column(column, column, widths[-1], None, {"hidden": is_hidden})
            align = "right" if numeric else "left"
            self.heading(sheet, 0, column, header, align)
            style = self.style(
                bottom=1,
                bottom_color=_RULE,
                num_format=formats.get(column, "General"),
                text_wrap=widths[-1] == _WIDEST,
                **ALIGNED[align],
            )
            for index, row in enumerate(rows, 1):
                self.write(sheet, index, column, cell_at(row, column), style)
        wrapped = [column for column, width in enumerate(widths) if width == _WIDEST]
        if wrapped:
            for index, row in enumerate(rows, 1):
                lines = 1 + max(len(text(cell_at(row, column))) for column in wrapped) // _WIDEST
                self.make_room(sheet, index, lines)
        sheet.set_row(0, _LINE + 3)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        if sum(widths) > 90:
            sheet.set_landscape()
        if rows:
            sheet.autofilter(0, 0, len(rows), len(widths) - 1)
        elif if_empty:
            self.write(sheet, 1, 0, if_empty, self.style(italic=True))
        return sheet

    def heading(self, sheet: Any, row: int, column: int, words: str, align: str = "left") -> None:
        self.write(
            sheet,
            row,
            column,
            words,
            self.style(bold=True, font_color="white", bg_color=_INK, **ALIGNED[align]),
        )

    def title(self, sheet: Any, words: str) -> None:
        sheet.set_row(0, 2 * _LINE)
        self.write(sheet, 0, 0, words, self.style(bold=True, font_size=18, font_color=_INK))

    def make_room(self, sheet: Any, row: int, lines: int) -> None:
        """Not every spreadsheet program makes room for wrapped text by itself."""
        sheet.set_row(row, min(_LINE * lines, 400))

    def write(self, sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
        if cell == "":
            sheet.write_blank(row, column, None, style)
        elif isinstance(cell, str):
            cell = self._overflow.fitted(cell)
            # XlsxWriter takes <r>…</r> for its own markup. The space is trimmed again on reading.
            sheet.write_string(row, column, f"{cell} " if cell.endswith("</r>") else cell, style)
        else:
            sheet.write_number(row, column, cell, style)

    def close(self) -> bytes:
        if self._overflow.rows:
            self.table(long_cells.SHEET, long_cells.HEADERS, self._overflow.rows)
        self._book.close()
        return self._bytes.getvalue()
