"""Number formats, code pages, nested tables and what is hidden, in every format. All is made up."""

import io
import struct
import zipfile

import pytest
import xlsxwriter
from file_makers import ENTITIES, areas, faults, read, workbook
from openpyxl.worksheet.table import Table

from osa.files import load
from osa.files.formats.delimited import decode
from osa.files.formats.detecting import read_file
from osa.model import Unit

STAFF = ("staff.csv", ENTITIES.encode())
ROWS = [("Room", "Area", "Net area"), ("A1", 10, 91), ("A2", 20, 92), ("A3", 30, 93)]


def xlsx_cell(value, code):
    return workbook({"S": [[value]]}, lambda book: setattr(book["S"]["A1"], "number_format", code))


def record(kind, body=b""):
    return struct.pack("<2H", kind, len(body)) + body


def xls(cells, code="General", before=b""):
    """Excel 95's records, with one style."""
    sheet = record(0x809, struct.pack("<4H", 0x500, 0x10, 0, 0)) + before
    for (row, column), value in cells.items():
        place = struct.pack("<3H", row, column, 0)
        if isinstance(value, str):
            sheet += record(0x204, place + struct.pack("<H", len(value)) + value.encode())
        else:
            sheet += record(0x203, place + struct.pack("<d", value))
    head = record(0x809, struct.pack("<4H", 0x500, 5, 0, 0))
    head += record(0x41E, struct.pack("<HB", 164, len(code)) + code.encode("cp1252"))
    head += record(0xE0, struct.pack("<3H10x", 0, 164, 0xFFF4))
    listed = record(0x85, struct.pack("<IHB", len(head) + 16, 0, 1) + b"S")
    return head + listed + record(0x0A) + sheet + record(0x0A)


def ods(table):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    body = f'<office:spreadsheet><table:table table:name="S">{table}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body>{body}</office:body></office:document-content>",
        )
    return content.getvalue()


def ods_cell(value, seen=None):
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return f"<table:table-cell office:value-type={kind}><text:p>{seen or value}</text:p></table:table-cell>"


def xml(table, styles="", after=""):
    return (
        '<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">'
        f'<Styles>{styles}</Styles><Worksheet ss:Name="S"><Table>{table}</Table>{after}</Worksheet>'
        "</Workbook>"
    ).encode()


def xml_cell(value):
    return f'<Cell><Data ss:Type="{"String" if isinstance(value, str) else "Number"}">{value}</Data></Cell>'


@pytest.mark.parametrize(
    ("value", "code", "seen", "read_as"),
    [
        (7, '"B-"000', "B-007", "B-007"),
        (7, "\\R00;;", "R07", "R07"),
        (1234, '[Blue]"HQ "00', "HQ 1234", "HQ 1234"),
        (204, "0\\-00", "2-04", "2-04"),
        (4, '0"."00', "0.04", "0.04"),
        (1.1, '"N"0.00', "N1.10", "N1.10"),
        (5, '"B2."00', "B2.05", "B2.05"),
        (12, '0"a"', "12a", "12a"),
        (7, "0000", "0007", "0007"),
        (7.5, "000", "008", 7.5),
        (1200, "#,##0", "1.200", 1200),
        (90, '"CHF "0', "CHF 90", 90),
        (3, '0" desks"', "3 desks", 3),
        (200, '0" sq ft"', "200 sq ft", f"200 {Unit.SQUARE_FEET}"),
    ],
)
def test_number_formats_are_read_alike_in_every_format(value, code, seen, read_as):
    styles = f"<Style ss:ID='a'><NumberFormat ss:Format='{code}'/></Style><Style ss:ID='b' ss:Parent='a'/>"
    books = (
        xlsx_cell(value, code),
        xls({(0, 0): value}, code),
        ods(f"<table:table-row>{ods_cell(value, seen)}</table:table-row>"),
        xml(f'<Column ss:StyleID="b"/><Row>{xml_cell(value)}</Row>', styles),
    )
    assert [read_file("book", book)[0].rows[0][0] for book in books] == [read_as] * 4


def hiding(form, how):
    """ROWS with its third row hidden 'by hand', by a 'filter' or in a 'group', and its last column hidden."""
    if form == "xlsx":
        with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for index, row in enumerate(ROWS):
                sheet.write_row(index, 0, row)
            sheet.set_row(2, options={"hidden": True, "level": int(how == "group")})
            sheet.set_column(2, 2, options={"hidden": True})
            sheet.autofilter(0, 0, 3, 2)
            if how == "filter":
                sheet.filter_column(1, "x != 20")
        return content.getvalue()
    if form == "xls":
        before = record(0x7D, struct.pack("<6H", 2, 2, 9, 0, 1, 0))
        before += record(0x208, struct.pack("<6HI", 2, 0, 3, 255, 0, 0, 0x20 + (how == "group")))
        return xls({(r, c): v for r, row in enumerate(ROWS) for c, v in enumerate(row)}, before=before)
    if form == "ods":
        mark = f' table:visibility="{"filter" if how == "filter" else "collapse"}"'
        rows = [
            f"<table:table-row{mark if row[0] == 'A2' else ''}>"
            f"{''.join(map(ods_cell, row))}</table:table-row>"
            for row in ROWS
        ]
        if how == "group":
            rows[2] = f"<table:table-row-group>{rows[2]}</table:table-row-group>"
        columns = '<table:table-column table:number-columns-repeated="2"/>'
        columns += '<table:table-column table:visibility="collapse"/>'
        return ods(columns + "".join(rows))
    if form == "xml":
        rows = [f'<Row ss:Hidden="{row[0] == "A2":d}">{"".join(map(xml_cell, row))}</Row>' for row in ROWS]
        after = "<AutoFilter><AutoFilterColumn/></AutoFilter>" if how == "filter" else ""
        return xml('<Column ss:Index="3" ss:Hidden="1"/>' + "".join(rows), after=after)
    rows = [
        f"<tr {'hidden' if a == 'A2' else ''}><td>{a}<td>{b}<td style='display: none'>{c}" for a, b, c in ROWS
    ]
    return f"<table>{''.join(rows)}</table>".encode()


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods", "xml", "html"])
def test_what_is_hidden_by_hand_is_left_out_and_can_be_brought_back(form):
    given = [("rooms", hiding(form, "by hand")), STAFF]
    loaded = load(given)
    assert areas(loaded.dataset.problem()) == {"A1": 10, "A3": 30}
    assert "row 3: Left out as hidden in the sheet" in " ".join(loaded.notes)
    assert "Hidden columns are not read, unless you choose them: C (Net area)" in " ".join(loaded.notes)
    chosen = load(given, all_rows=True, columns={"area": "Net area"})
    assert areas(chosen.dataset.problem()) == {"A1": 91, "A2": 92, "A3": 93}


@pytest.mark.parametrize(
    ("form", "how"),
    [
        *((form, "filter") for form in ("xlsx", "ods", "xml")),
        *((form, "group") for form in ("xlsx", "xls", "ods")),
    ],
)
def test_rows_that_a_filter_or_a_group_hides_are_read_with_a_note(form, how):
    loaded = load([("rooms", hiding(form, how)), STAFF])
    assert areas(loaded.dataset.problem()) == {"A1": 10, "A2": 20, "A3": 30}
    assert "hides are read too: 3." in " ".join(loaded.notes)


def test_the_filter_of_a_range_that_is_formatted_as_a_table_counts():
    def filtered(book):
        book["S"].row_dimensions[3].hidden = True
        book["S"].add_table(table := Table(displayName="Rooms", ref="A1:B4"))
        table._initialise_columns()
        table.autoFilter.add_filter_column(0, ["A1", "A3"])

    loaded = load([("rooms", workbook({"S": [row[:2] for row in ROWS]}, filtered)), STAFF])
    assert list(areas(loaded.dataset.problem())) == ["A1", "A2", "A3"]


def test_excel_2003_xml_has_dates_quoted_text_and_hidden_sheets():
    cells = '<Cell><Data ss:Type="DateTime">2020-03-04T00:00:00.000</Data></Cell>' + xml_cell(
        "<![CDATA[R<D]]>"
    )
    hidden = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    (table,) = read_file("book", xml(f"<Row>{cells}</Row>", after=hidden))
    assert (table.rows, table.layout.notes) == ((("2020-03-04", "R<D"),), ("The sheet is hidden.",))


@pytest.mark.parametrize(
    "page",
    [
        "<table>{}</table>",
        "<table><tr><td>Estates</td><td>Menu</td></tr><tr><td>Home</td><td><table>{}</table></td></tr></table>",
        "<!-- report --><html><body><table>{}</body></html>",
    ],
)
def test_tables_within_tables(page):
    rows = (
        "<tr><th>Room<th>Area<th>Features</tr>"
        "<tr><td><table><tr><td><table><tr><td>A1</table></table><td>10<td><table><tr><td>sink<tr><td>safe</table>"
        "<tr><td>A2<span style='display:none'>0002</span><td>20<td></tr>"
    )
    assert [(r.id, r.area, r.features) for r in read(rooms=page.format(rows)).rooms] == [
        ("A1", 10, ("sink", "safe")),
        ("A2", 20, ()),
    ]


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1250", "Růžena Němcová"),
        ("cp1250", "Ondřej Kovář, Lucie Horáčková"),
        ("cp1250", "Ivan Kovačević"),
        ("cp1250", "Szabó Gergő, Erdős Pál"),
        ("cp1250", "Ştefan Bălan"),
        ("cp1250", "Łukasz Woźniak"),
        ("iso8859_2", "Tomáš Žák, Šárka Veselá"),
        ("cp852", "Jiří Šťastný"),
        ("cp1254", "Ayşe Yılmaz, Çağla Doğan"),
        ("cp1257", "Jānis Bērziņš, Līga Kalniņa"),
        ("cp1252", "Søren Kjær, Hélène Muñoz, João Gonçalves, Niccolò Müller"),
        ("cp1252", "Guðrún Þórsdóttir, Sigurður Jónsson"),
        ("cp1252", "Area m², Volume m³, £12, 1º andar, Nº 4"),
        ("cp1252", "Bjørn Høie, Michèle Lefèvre"),
        ("cp1252", "Pièce, Bibliothèque, 2ème, Geneviève, Lumière, où"),
        ("cp1251", "Иван Петров, Отдел"),
        ("cp850", "Jürgen Größe, Büro"),
        ("mac_roman", "Jürgen Größe, Büro"),
        ("cp1253", "Αλέξανδρος Παπαδόπουλος, Ελένη Γεωργίου"),
        ("cp932", "山田太郎,営業部,佐藤花子,総務部"),
    ],
)
def test_code_pages(page, words):
    assert decode(f"name\n{words}\n".encode(page))[0] == f"name\n{words}\n"


def test_a_page_is_read_in_the_code_page_that_it_declares():
    page = '<meta charset="koi8-r"><table><tr><td>Ян</td></tr></table>'.encode("koi8-r")
    assert read_file("page", page)[0].rows == (("Ян",),)


@pytest.mark.parametrize("quote", ["", '"'])
def test_a_very_long_cell_is_refused_for_its_length(quote):
    (fault,) = faults(entities=f"entity,size,notes\nAnn,9,{quote}{'x' * 240_000}{quote}\n")
    assert "Row 2 has a cell of more than 131,072 characters" in fault.message
