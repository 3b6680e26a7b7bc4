"""The survey of an OpenDocument workbook."""

from xml.parsers import expat
from zipfile import ZipFile

from osa.files.formats import limits
from osa.files.formats.number_formats import code_behind
from osa.files.formats.surveys import Survey
from osa.files.values import UNSAVED


class _Surveyor:
    """Follows the rows and cells of content.xml, any of which may stand for many repeats."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.extents: dict[str, tuple[int, int]] = {}
        self.name = ""
        self.row = self.next_row = self.column = self.repeats = self.groups = 0
        self.open: tuple[tuple[int, int], str | None] | None = None
        """The cell whose text comes next, if that matters: a number with its value, or an error."""
        self.style, self.visibility = "", "visible"
        self.struck_styles: set[str] = set()
        self.column_styles: list[str] = []
        self.row_style = ""
        """A cell that names no style has its row's, or else its column's."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self.cell(attributes)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(attributes.get("table:number-rows-repeated", 1))
            self.row_style = attributes.get("table:default-cell-style-name", "")
            self.visibility = attributes.get("table:visibility", "visible")
        elif tag == "table:table-row-group":
            self.groups += 1
        elif tag == "office:annotation":
            self.open = None
        elif tag == "table:table":
            self.name, self.next_row = attributes["table:name"], 0
            self.surveys[self.name], self.extents[self.name] = Survey(), (0, 0)
            self.column_styles = []
        elif tag == "table:table-column":
            repeats = min(int(attributes.get("table:number-columns-repeated", 1)), limits.COLUMNS)
            if attributes.get("table:visibility", "visible") != "visible":
                first = len(self.column_styles)
                self.surveys[self.name].hidden_columns.update(range(first, first + repeats))
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * repeats
            del self.column_styles[limits.COLUMNS :]
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self.struck_styles.add(self.style)

    def end(self, tag: str) -> None:
        if tag == "table:table-row-group":
            self.groups -= 1

    def hide_rows(self) -> None:
        survey, rows = self.surveys[self.name], range(self.row, self.next_row)
        survey.hidden_rows.update(rows)
        if self.groups or self.visibility == "filter":
            survey.grouped_rows.update(rows)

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
        if self.visibility != "visible" and self.row not in survey.hidden_rows:
            self.hide_rows()
        if self.struck_styles:
            for column in range(place[1], self.column):
                inherited = self.row_style or "".join(self.column_styles[column : column + 1])
                if attributes.get("table:style-name", inherited) in self.struck_styles:
                    survey.struck.add((self.row, column))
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
        if shown != value:
            for place in [(row, column + step) for step in range(self.repeats)]:
                if is_error:
                    survey.cells[place] = shown
                elif value:
                    # The text is the number as it is shown, which gives its format away.
                    survey.show(place, float(value), code_behind(float(value), shown))


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    xml, surveyor, parser = archive.read("content.xml"), _Surveyor(), expat.ParserCreate()
    limits.check_extent(xml.count(b"</table:table-row>") // max(1, xml.count(b"</table:table>")), 0)
    parser.StartElementHandler, parser.CharacterDataHandler = surveyor.start, surveyor.text
    parser.EndElementHandler = surveyor.end if b"table-row-group" in xml else None
    parser.buffer_text = True
    parser.Parse(xml, True)
    limits.check_cells(sum(rows * columns for rows, columns in surveyor.extents.values()))
    return surveyor.surveys
