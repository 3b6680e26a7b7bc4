"""The zip behind an xlsx or xlsb workbook.

Excel follows a package's own links, whatever its parts are called. Calamine expects the usual names, and
stops at a sheet that is a macro. So the parts are found as Excel finds them, and packed again plainly.
"""

import codecs
import io
import posixpath
import re
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr
from zipfile import ZipFile

_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Link(NamedTuple):
    kind: str
    """'worksheet', 'styles', 'sharedstrings'…"""
    path: str


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {_plain_path(name): name for name in archive.namelist()}
        linked = (link.path for link in self._links_of("").values() if link.kind == "officedocument")
        paths = (*linked, "xl/workbook.xml", "xl/workbook.bin")
        self.main = next((path for path in paths if path in self._members), "")
        """The path of the document, or nothing in an archive that has none."""
        self.links = self._links_of(self.main) if self.main else {}

    def __contains__(self, path: str) -> bool:
        return path in self._members

    def read(self, path: str) -> bytes:
        """Reading holds a part to the size and the checksum that it claims."""
        content = self._archive.read(self._members[path])
        if path.endswith(".bin"):
            return content
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return re.sub(r"^<\?xml.*?\?>", "", content.decode("utf-16")).encode()
        return content.removeprefix(codecs.BOM_UTF8).lstrip()

    def part(self, kind: str) -> bytes:
        """The workbook's styles or shared strings, or nothing where it has none."""
        usual = f"xl/{kind}{posixpath.splitext(self.main)[1]}"
        paths = (*(link.path for link in self.links.values() if link.kind == kind), usual)
        return next((self.read(path) for path in paths if path in self), b"")

    def tables_of(self, sheet: str) -> list[bytes]:
        """The parts that define the sheet's ranges that are formatted as tables."""
        links = self._links_of(sheet).values()
        return [self.read(link.path) for link in links if link.kind == "table" and link.path in self]

    def _links_of(self, path: str) -> dict[str, Link]:
        folder, name = posixpath.split(path)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        if listed not in self:
            return {}
        return {
            link.get("Id", ""): Link(
                link.get("Type", "").rpartition("/")[2].lower(), _plain_path(link.get("Target", ""), folder)
            )
            for link in ElementTree.fromstring(self.read(listed))
        }


def repacked(suffix: str, book: bytes, sheets: Mapping[str, bytes], styles: bytes, strings: bytes) -> bytes:
    """A package with the usual names. `sheets` go by the id that `book` has for their link."""
    targets = {id: f"worksheets/sheet{number}.{suffix}" for number, id in enumerate(sheets, 1)}
    parts = {
        "_rels/.rels": _links({"book": f"xl/workbook.{suffix}"}, "officeDocument"),
        f"xl/workbook.{suffix}": book,
        f"xl/_rels/workbook.{suffix}.rels": _links(targets, "worksheet"),
        f"xl/styles.{suffix}": styles,
        f"xl/sharedStrings.{suffix}": strings,
    } | {f"xl/{targets[id]}": content for id, content in sheets.items()}
    with ZipFile(packed := io.BytesIO(), "w") as archive:
        for path, content in parts.items():
            if content:
                archive.writestr(path, content)
    return packed.getvalue()


def _links(targets: Mapping[str, str], kind: str) -> bytes:
    links = "".join(
        f'<Relationship Id={quoteattr(id)} Type="{_RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for id, target in targets.items()
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{links}</Relationships>'.encode()


def _plain_path(path: str, folder: str = "") -> str:
    """From the root of the package, in lower case and with forward slashes."""
    return (
        posixpath.normpath(posixpath.join("/", folder, unquote(path).replace("\\", "/"))).lstrip("/").lower()
    )
