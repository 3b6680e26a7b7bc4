"""The text of an IFC file: what the geometry library does not tell, and mending what it cannot draw."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

_TEXT = rb"'(?:[^']|'')*+'"
_BODY = rb"\s*\(((?:%s|[^';])*+);" % _TEXT
_RECORD = re.compile(rb"#(\d{1,18})\s*=\s*(\w+)" + _BODY)
_RELATION = re.compile(rb"=\s*IFCREL(AGGREGATES|CONTAINEDINSPATIALSTRUCTURE)" + _BODY, re.IGNORECASE)
_TYPING = re.compile(rb"=\s*IFCRELDEFINESBYTYPE" + _BODY, re.IGNORECASE)
_SPACE_TYPE = re.compile(rb"#(\d{1,18})\s*=\s*IFCSPACETYPE" + _BODY, re.IGNORECASE)
_NUMBER = rb"\s*([-+]?\d+\.?\d*(?:[eE][-+]?\d+)?)\s*"
_POINT = re.compile(rb"\(%s,%s(?=[,)])" % (_NUMBER, _NUMBER))
_CURVES = (b"IFCPOLYLINE", b"IFCINDEXEDPOLYCURVE", b"IFCCOMPOSITECURVE", b"IFCCIRCLE", b"IFCELLIPSE")
_SETS = (b"IFCGEOMETRICCURVESET", b"IFCGEOMETRICSET")
_FAR = 10_000
"""Metres from the origin, beyond which the library's short numbers lose millimetres."""


def parents(data: bytes) -> Iterator[tuple[int, int]]:
    """Each part, and what it is part of."""
    for kind, arguments in _RELATION.findall(data):
        if ids := _related(arguments):
            whole, *parts = ids if kind.upper() == b"AGGREGATES" else reversed(ids)
            yield from ((part, whole) for part in parts)


def predefined_types(data: bytes) -> Iterator[tuple[int, str]]:
    """Each space that has a predefined type by way of its IfcSpaceType."""
    types = {int(id): re.findall(rb"\.([A-Z]+)\.", _bare(body)) for id, body in _SPACE_TYPE.findall(data)}
    for arguments in _TYPING.findall(data) if types else ():
        if (ids := _related(arguments)) and (said := types.get(ids[-1])):
            yield from ((space, said[0].decode()) for space in ids[:-1])


def near_the_origin(data: bytes, metres: float) -> bytes:
    """With the points that are given in map coordinates all moved by the same amount."""
    far = _FAR / metres
    large = rb"(?=[^;]*?(?:[(,\s-]\d{%d}|[eE]\+?\d))" % len(str(int(far)))
    records = re.compile(rb"IFCCARTESIANPOINT(?:LIST[23]D)?%s[^;]*" % large, re.IGNORECASE)
    points = np.array([p for each in records.findall(data) for p in _POINT.findall(each)], float)
    points = points.reshape(-1, 2)[abs(points.reshape(-1, 2)).max(axis=1) > far]
    if not len(points):
        return data
    left, bottom = np.percentile(points, 50, axis=0, method="nearest").round().tolist()

    def moved(point: re.Match[bytes]) -> bytes:
        x, y = float(point[1]) - left, float(point[2]) - bottom
        return b"(%.9f,%.9f" % (x, y) if max(abs(x), abs(y)) < far / 2 else point[0]

    return records.sub(lambda record: _POINT.sub(moved, record[0]), data)


class Footprints:
    """Turns the curves of flat spaces into solids, so that the library places them and follows their arcs."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._records = {int(found[1]): found for found in _RECORD.finditer(data)}
        self._added: list[bytes] = []

    def extruded(self, spaces: Collection[int]) -> tuple[bytes, dict[int, list[int]]]:
        """The file with a new space for each curve, and the ids of those by the space that they outline."""
        up = self._add(b"IFCDIRECTION((0.,0.,1.))")
        axes = self._add(b"IFCAXIS2PLACEMENT3D(#%d,$,$)" % self._add(b"IFCCARTESIANPOINT((0.,0.,0.))"))
        rings: dict[int, list[int]] = {space: [] for space in spaces}
        for space in spaces:
            for placement, context, curve in self._curves(space):
                profile = self._add(b"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#%d)" % curve)
                solid = self._add(b"IFCEXTRUDEDAREASOLID(#%d,#%d,#%d,100.)" % (profile, axes, up))
                body = self._add(b"IFCSHAPEREPRESENTATION(#%d,'Body','SweptSolid',(#%d))" % (context, solid))
                shape = self._add(b"IFCPRODUCTDEFINITIONSHAPE($,$,(#%d))" % body)
                ring = b"IFCSPACE('%022d',$,$,$,$,%s,#%d,$,.ELEMENT.,$,$)" % (shape, placement, shape)
                rings[space].append(self._add(ring))
        end = self._data.rindex(b"ENDSEC")
        return b"\n".join((self._data[:end], *self._added, self._data[end:])), rings

    def _curves(self, space: int) -> Iterator[tuple[bytes, int, int]]:
        """Each with the placement of the space, and the context that it is drawn in."""
        placement = b"".join(b"#%d" % id for id in self._linked(space, b"IFCLOCALPLACEMENT")[:1]) or b"$"
        for shape in self._linked(space, b"IFCPRODUCTDEFINITIONSHAPE"):
            for drawn in self._linked(shape, b"IFCSHAPEREPRESENTATION"):
                if b"'annotation'" not in self._records[drawn][3].lower():
                    holders = (drawn, *self._linked(drawn, *_SETS))
                    context = _ids(self._records[drawn][3])[:1]
                    curves = (curve for holder in holders for curve in self._linked(holder, *_CURVES))
                    yield from ((placement, context[0], curve) for curve in curves)

    def _linked(self, id: int, *kinds: bytes) -> list[int]:
        linked = _ids(self._records[id][3]) if id in self._records else []
        return [each for each in linked if each in self._records and self._records[each][2].upper() in kinds]

    @cached_property
    def _last(self) -> int:
        return max(self._records)

    def _add(self, record: bytes) -> int:
        id = self._last + len(self._added) + 1
        self._added.append(b"#%d=%s;" % (id, record))
        return id


def _bare(arguments: bytes) -> bytes:
    return re.sub(_TEXT, b"", arguments)


def _ids(arguments: bytes) -> list[int]:
    return list(map(int, re.findall(rb"#(\d{1,18})", _bare(arguments))))


def _related(arguments: bytes) -> list[int]:
    """The ids in a relation, without that of its owner."""
    return _ids(_bare(arguments).partition(b",")[2].partition(b",")[2])
