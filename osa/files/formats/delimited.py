"""Delimited text: its encoding, its separator and its cells."""

import codecs
import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from osa.files.faults import Unreadable
from osa.files.formats import code_pages, limits
from osa.files.table import Row
from osa.files.vocabulary import KNOWN_HEADERS, header_keys

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE = 100_000


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its code page if that had to be guessed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError as error:
        if error.end == len(data) and (encoding or not data[: error.start].isascii()):
            raise Unreadable("The file is cut short, in the middle of a character. Save it again.") from None
        if encoding:
            raise Unreadable("The file mixes text encodings. Save it again as CSV UTF-8.") from None
    page, name = _declared(data) or code_pages.guess(data)
    return data.decode(page, "replace"), name


def _declared(data: bytes) -> tuple[str, str] | None:
    """The code page that a web page or XML names. Western ones are often claimed by default, and wrongly."""
    found = re.match(rb"""\s*<.*?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", data[:2000], re.I | re.DOTALL)
    with suppress(LookupError, ValueError):
        if found and b"<a>".decode(page := codecs.lookup(found[1].decode()).name, "replace") == "<a>":
            return None if page in ("utf-8", "ascii", "iso8859-1", "cp1252") else (page, found[1].decode())
    return None


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 with no byte-order mark gives itself away by its zero bytes."""
    start = data[:2000]
    for zeros, others, name in (
        (start[1::2], start[::2], "utf-16-le"),
        (start[::2], start[1::2], "utf-16-be"),
    ):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) <= len(others) / 10:
            return name
    return None


def read_rows(content: str) -> tuple[Row, ...]:
    content = content.rstrip("\x1a")
    lines = max(content.count("\n"), content.count("\r"))
    limits.check_extent(lines, 1)
    declared = re.match(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', content)
    if declared:
        content = content[declared.end() :]
    separator = declared[1] if declared else max(",;\t|", key=lambda s: _fitness(content[:_SAMPLE], s))
    limits.check_cells(content.count(separator))
    rows: list[Row] = []
    reader = csv.reader(io.StringIO(content, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            limits.check_extent(0, len(row))
            if any(cell.count("\n") > 1 and cell.count(separator) >= 2 * len(rows[-1]) - 2 > 0
                   for cell in row if rows and "\n" in cell):  # fmt: skip
                raise csv.Error
            rows.append(tuple(map(_plain, row)))
        if content.count('"') % 2 and rows[-1] and re.search(rf'(^|[{separator}\n]) *"[^"]*\Z', content):
            rows.pop()
            raise csv.Error
    except csv.Error as error:
        if "field limit" in str(error) and content.count('"') % 2 == 0:
            raise Unreadable(
                f"Row {len(rows) + 1} has a cell of more than {csv.field_size_limit():,} characters, "
                "which is the limit. Shorten it, or delete its column."
            ) from None
        raise Unreadable(
            f"Row {len(rows) + 1} opens a quotation mark that is not closed, or the file is cut short there."
        ) from None
    limits.check_extent(len(rows), max(map(len, rows), default=0))
    *others, last = [row for row in rows if row] or [()]
    full = {len(row) for row in others}
    if not content.endswith(("\n", "\r")) and len(others) > 2 and len(full) == 1 and len(last) < min(full):
        raise Unreadable(
            f"The file seems cut short: it stops in the middle of row {len(rows)}. "
            "Export it again or, if it is whole, end that row with a line break."
        )
    return tuple(rows)


def _fitness(sample: str, separator: str) -> tuple[int, int, int]:
    """The right separator uncovers known headers, and gives rows of one width."""
    reader = csv.reader(io.StringIO(sample, newline=None), delimiter=separator, skipinitialspace=True)
    rows = [row for row in islice(reader, 60) if len(row) > 1]
    if not rows:
        return 0, 0, 0
    known = max(sum(not KNOWN_HEADERS.isdisjoint(header_keys(cell)) for cell in row[:50]) for row in rows)
    width, count = Counter(map(len, rows)).most_common(1)[0]
    return (known if known > 1 else 0), count, width


def _plain(cell: str) -> str:
    """Systems write ="001" to stop Excel from dropping the zeros."""
    cell = cell.strip().strip("\ufeff\u200b")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2 else cell
