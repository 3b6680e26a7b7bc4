"""DXF, as text or binary. No file that it refers to is opened."""

import io
import logging
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from ezdxf import path as paths
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.text import fast_plain_mtext

from osa.files.drawings import limits
from osa.files.drawings.formats.sketch import Budget, Sketch, clean, curve
from osa.files.drawings.sheet import Origin, Sheet
from osa.files.faults import Unreadable
from osa.wording.words import listing

_METRES = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}
"""By the code of $INSUNITS."""
_AREA_TAG = re.compile(r"area|fl(ä|ae|a)che|surf|sq_?(ft|m)", re.IGNORECASE)
_LETTER_WIDTH = 0.7
_LINE_HEIGHT = 1.6

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


class _Path(NamedTuple):
    layer: str
    parts: list[Any]
    filled: bool = False


class _Text(NamedTuple):
    layer: str
    text: str
    at: Any
    height: float
    tag: str = ""


def read(data: bytes) -> list[Sheet]:
    if b"EOF" not in data[-2000:]:
        raise limits.damaged("DXF file")
    try:
        document = _open(data)
        reader = _Reader(document)
        layouts = sorted(document.layouts, key=len)
        reader.add(document.modelspace() if len(document.modelspace()) else layouts[-1])
        metres = _METRES.get(document.units, 0) if b"$INSUNITS" in data else 0  # ezdxf would say metres
    except Unreadable:
        raise
    except Exception as error:  # ezdxf meets damage with errors of every kind
        raise limits.damaged("DXF file") from error
    references = listing([f"'{clean(name)}'" for name in reader.references])
    notes = [f"It refers to other files, which are not opened: {references}. Bind them to include them."]
    sheets = reader.sketch.sheets(metres, notes if references else ())
    if not any(sheet.shapes or sheet.lines or sheet.labels for sheet in sheets):
        raise Unreadable(" ".join(["Nothing is drawn in it.", *sheets[0].notes]))
    return sheets


def _open(data: bytes) -> Any:
    if data.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(data))
    try:
        encoding = dxf_stream_info(io.TextIOWrapper(io.BytesIO(data), "utf-8-sig", "ignore")).encoding
        return Document.read(io.TextIOWrapper(io.BytesIO(data), encoding))
    except Exception:  # Recovering takes twice as long, so it comes second.
        return recover.read(io.BytesIO(data))[0]


class _Reader:
    def __init__(self, document: Any) -> None:
        self.sketch = Sketch(Origin.CAD)
        self.hidden = {layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen()}
        self.references: dict[str, None] = {}
        self.blocks: dict[str, list[_Path | _Text]] = {}
        self.placed = Budget()

    def add(self, entities: Iterable[Any]) -> None:
        """Hidden layers are searched for rooms too: their outlines are often not meant to be printed."""
        for thing in self._things(entities, ()):
            if isinstance(thing, _Path):
                layer = f"{thing.layer} (hatches)" if thing.filled else thing.layer
                self.sketch.path(thing.parts, layer, thing.filled, seen=thing.layer not in self.hidden)
            else:
                layer = f"{thing.layer}: {thing.tag}" if thing.tag else thing.layer
                self.sketch.label(decode_dxf_unicode(thing.text), thing.at, thing.height, layer)

    def _things(self, entities: Iterable[Any], within: tuple[str, ...]) -> Iterator[_Path | _Text]:
        for entity in entities:
            kind = entity.dxftype()
            if kind == "INSERT":
                yield from self._inserted(entity, within)
                continue
            try:
                thing = _text(entity) if kind in _TEXTS else _path(entity) if kind in _PATHS else None
            except (ArithmeticError, ValueError, TypeError, IndexError):
                continue  # Real files have arcs of no radius and splines of no points.
            if thing:
                yield thing

    def _inserted(self, insert: Any, within: tuple[str, ...]) -> Iterator[_Path | _Text]:
        name, layer, block = insert.dxf.name, insert.dxf.layer, insert.block()
        for text in filter(None, map(_text, insert.attribs)):
            yield text._replace(layer=layer) if text.layer == "0" else text
        if block is None or name in within:
            return
        if block.block.is_xref:
            self.references[name] = None
        limits.check(len(within) + 1, limits.NESTING, "blocks within blocks")
        if name not in self.blocks:
            self.blocks[name] = list(self._things(block, (*within, name)))
        things = self.blocks[name]
        points = sum(len(part) for thing in things if isinstance(thing, _Path) for part in thing.parts)
        self.placed.spend(insert.mcount * max(len(things), 1), insert.mcount * points)
        for each in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(each.matrix44().rows()))
            turn, shift = matrix[:2, :2], matrix[3, :2]
            for thing in things:
                own = layer if thing.layer == "0" else thing.layer
                if isinstance(thing, _Path):
                    yield _Path(own, [part @ turn + shift for part in thing.parts], thing.filled)
                else:
                    height = thing.height * math.hypot(*turn[1])
                    yield thing._replace(layer=own, at=thing.at @ turn + shift, height=height)


_TEXTS = ("TEXT", "MTEXT", "MULTILEADER")
_PATHS = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "HATCH", "MPOLYGON")


def _path(entity: Any) -> _Path:
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return _Path(dxf.layer, [np.array((dxf.start.xyz[:2], dxf.end.xyz[:2]))])
    if kind == "ARC":
        sweep = (dxf.end_angle - dxf.start_angle) % 360
        points = entity.vertices(entity.angles(2 + int(sweep // 20)))
        return _Path(dxf.layer, [np.array([point.xyz[:2] for point in points])])
    filled = kind in ("HATCH", "MPOLYGON")
    found = paths.from_hatch(entity) if filled else [paths.make_path(entity)]
    return _Path(dxf.layer, [_points(part) for path in found for part in path.sub_paths()], filled)


def _points(path: Any) -> Any:
    points = [path.start.xyz[:2]]
    for command in path.commands():
        controls = [point.xyz[:2] for point in command[1:]]
        end = command.end.xyz[:2]
        points += curve([points[-1], controls[0], controls[-1], end]) if controls else [end]
    return np.array(points)


def _text(entity: Any) -> _Text | None:
    """Its middle is estimated, since the corner that it is placed by often lies outside its room."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "MULTILEADER":
        return _leader(entity)
    if kind == "MTEXT":
        text, height, anchor = entity.plain_text(), dxf.char_height, dxf.insert
        row, column = divmod(dxf.attachment_point - 1, 3)
        across, up, angle = (1 - column) / 2, (row - 1) / 2, entity.get_rotation()
    else:
        text, height = entity.plain_text(), dxf.height
        alignment, anchor, other = entity.get_placement()
        anchor = entity.ocs().to_wcs(anchor.lerp(other) if other else anchor)
        across = 0.5 if "LEFT" in alignment.name else -0.5 if "RIGHT" in alignment.name else 0
        up = -0.5 if "TOP" in alignment.name else 0 if "MIDDLE" in alignment.name else 0.5
        angle = dxf.rotation
    if not text.strip():
        return None
    lines = text.strip().splitlines()
    width = _LETTER_WIDTH * height * max(map(len, lines))
    if kind == "MTEXT" and dxf.get("width"):
        width = min(width, dxf.width)
    offset = complex(across * width, up * height * (1 + _LINE_HEIGHT * (len(lines) - 1)))
    middle = complex(anchor.x, anchor.y) + offset * np.exp(1j * math.radians(angle))
    tag = dxf.tag if kind == "ATTRIB" else ""
    if _AREA_TAG.search(tag) and re.fullmatch(r"\d+[.,]\d+", text.strip()):
        return None  # With no unit it gives no scale, and could be taken for a room's number.
    return _Text(dxf.layer, text, np.array((middle.real, middle.imag)), height, tag)


def _leader(entity: Any) -> _Text | None:
    """A label with an arrow belongs where the arrow points."""
    context = entity.context
    tips = [line.vertices[0] for leader in context.leaders for line in leader.lines if line.vertices]
    if not context.mtext or not tips:
        return None
    text = str(fast_plain_mtext(context.mtext.default_content))
    return _Text(entity.dxf.layer, text, np.array(tips[0].xyz[:2]), context.char_height)
