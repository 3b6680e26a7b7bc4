"""Bytes to drawings. A file's type is told by its content, as that of a table is."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from osa.files.drawings import limits
from osa.files.drawings.drawing import Drawing
from osa.files.drawings.formats.apart import read_apart
from osa.files.drawings.sheet import pack
from osa.files.faults import Fault, InputError, Unreadable

_STARTS = {
    "dwg": rb"AC10\d\d[\x00-\x1f]",
    "pdf": rb"\s*%PDF-",
    "picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00\x00\x00\x00",
    "dxf": rb"AutoCAD Binary DXF|(\s*999\r?\n[^\n]*\n)*\s*0\r?\n\s*SECTION\s",
    "ifc": rb"\s*ISO-10303-21\s*;",
    "svg": rb"(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(\[.*?\])?\s*>)*+<(\w+:)?svg[\s>/]",
    "geojson": rb'\s*\{.*"(Feature(Collection)?"|esriGeometry|features"\s*:\s*\[)',
}
_IN_NATIVE_CODE = ("pdf", "ifc")
_IN_ARCHIVES = re.compile(
    r"\.(ifc|dxf|dwg|svg|pdf|geojson)$|(^|/)(unit|level|building|fixture)s?\.json$", re.I
)
_DWG = "OSA cannot read DWG. In your CAD program or a free DWG viewer, save it as DXF, and upload that."


def is_drawing(name: str, data: bytes) -> bool:
    return bool(_format(data) or _members(data))


def read_drawings(files: Sequence[tuple[str, bytes]], onto: Sequence[Drawing] = ()) -> tuple[Drawing, ...]:
    """Those of `onto` and the new. A file replaces the drawing of its name, and keeps its corrections."""
    drawings = {drawing.file: drawing for drawing in onto}
    faults = []
    opened: list[tuple[str, bytes]] = []
    for data, name in {data: name for name, data in files}.items():
        try:
            limits.check_file(len(data))
            opened += [(name, data)] if _format(data) else _unzipped(name, data)
        except Unreadable as error:
            faults.append(Fault(str(error), name))
    # The units of IMDF name their floors in other files.
    places = [data for name, data in opened if _format(data) == "geojson"]
    for name, data in opened:
        try:
            if content := _content(data, [other for other in places if other is not data]):
                drawings[name] = replace(drawings.get(name) or Drawing(name, ""), content=content)
        except Unreadable as error:
            faults.append(Fault(str(error), name))
    if faults:
        raise InputError(faults)
    return tuple(drawings.values())


def _format(data: bytes) -> str:
    start = data[:20_000].removeprefix(b"\xef\xbb\xbf")
    return next((name for name, pattern in _STARTS.items() if re.match(pattern, start, re.DOTALL)), "")


def _content(data: bytes, places: Sequence[bytes]) -> str:
    """Nothing for a file that only serves another."""
    match kind := _format(data):
        case "dwg":
            raise Unreadable(_DWG)
        case "":
            raise Unreadable("This is no drawing that OSA can read, or it is damaged.")
        case _ if kind in _IN_NATIVE_CODE:
            return read_apart(kind, data)
    reader = import_module(f"{__package__}.{kind}")
    sheets = reader.read(data, places) if kind == "geojson" else reader.read(data)
    return pack(sheets) if sheets else ""


def _members(data: bytes) -> list[str]:
    """The drawings in an archive. A workbook is an archive too, and may hold pictures."""
    if not data.startswith(b"PK\x03\x04"):
        return []
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        first = data[30 : 30 + int.from_bytes(data[26:28], "little")].decode(errors="replace")
        names = [first] if not first.startswith("xl/") else []
    if {"[content_types].xml", "mimetype"} & set(map(str.casefold, names)):
        return []
    return [
        name for name in names if _IN_ARCHIVES.search(name) and not re.search(r"(^|/)(\.|__MACOSX)", name)
    ]


def _unzipped(name: str, data: bytes) -> list[tuple[str, bytes]]:
    """A drawing that is alone in its archive takes the archive's name, as does IMDF."""
    members = _members(data)
    if units := [member for member in members if re.search(r"(^|/)units?\.(geo)?json$", member, re.I)]:
        members = [m for m in members if re.search(r"(^|/)(unit|level|building|fixture)s?\.\w+$", m, re.I)]
    limits.check(len(members), limits.SHEETS, "files in an archive")
    main = units or members
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.check_unpacked(sum(archive.getinfo(member).file_size for member in members))
            contents = [archive.open(m).read(archive.getinfo(m).file_size + 1) for m in members]
    except RuntimeError:
        raise Unreadable("The archive has a password, or is packed in a rare way. Unpack it first.") from None
    except (zipfile.BadZipFile, zlib.error, ValueError, EOFError, OSError):
        raise limits.damaged("archive") from None
    names = (name if [member] == main else f"{name}/{member}" for member in members)
    return list(zip(names, contents, strict=True))
