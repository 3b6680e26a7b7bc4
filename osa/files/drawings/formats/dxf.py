"""DXF, as text or binary. No file that it refers to is opened."""

import io
import logging
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf import path as paths
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import OCS, Vec3
from ezdxf.tools.text import plain_mtext, plain_text
from ezdxf.xclip import XClip

from osa.files.drawings import limits
from osa.files.drawings.finding.layers import likelihood
from osa.files.drawings.formats.sketch import Budget, Sketch, clean, curve
from osa.files.drawings.formats.windows import Window, clipped, enclosed, narrowed, shows
from osa.files.drawings.sheet import Origin, Shape, Sheet
from osa.files.faults import Unreadable
from osa.wording.words import listing

_METRES = {
    1: 0.0254,
    2: 0.3048,
    4: 0.001,
    5: 0.01,
    6: 1.0,
    10: 0.9144,
    14: 0.1,
    21: 1200 / 3937,
    22: 100 / 3937,
}
"""By the code of $INSUNITS."""
_AREA_TAG = re.compile(r"area|fl(ä|ae|a)che|surf|sq_?(ft|m)", re.IGNORECASE)
_LETTER_WIDTH = 0.7
_LINE_HEIGHT = 1.6
_TEXT_BOX = 8
"""The flag of a hatch's island around a text."""

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


class _Path(NamedTuple):
    layer: str
    parts: list[Any]
    filled: bool = False
    block: str = ""
    """The innermost that it is in."""
    is_drawn: bool = True
    """False for the oblong around a block."""


class _Text(NamedTuple):
    layer: str
    text: str
    at: Any
    height: float
    tag: str = ""


def read(data: bytes) -> list[Sheet]:
    if b"EOF" not in data.rstrip(b"\0\x1a \r\n")[-2000:]:
        raise limits.damaged("DXF file")
    limits.check(data.count(b"\nLINE\n") + data.count(b"\nLINE\r"), limits.THINGS, "lines, shapes and labels")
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
    sheets = reader.sketch.sheets(metres, list(reader.notes()))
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
        self.frozen = {layer.dxf.name.casefold() for layer in document.layers if layer.is_frozen()}
        self.hidden = self.frozen | {layer.dxf.name.casefold() for layer in document.layers if layer.is_off()}
        self.left_out: dict[str, None] = {}
        """The hidden layers that hold something."""
        self.references: dict[str, None] = {}
        self.blocks: dict[str, list[_Path | _Text]] = {}
        self.placed = Budget()

    def add(self, entities: Iterable[Any]) -> None:
        for thing in self._things(entities, ()):
            if thing.layer.casefold() in self.hidden:
                self.left_out[thing.layer] = None
            elif isinstance(thing, _Path) and not thing.is_drawn:
                for ring in thing.parts:
                    self.sketch.piece(ring, Shape((), clean(thing.layer), name=clean(thing.block)))
            elif isinstance(thing, _Path):
                layer = f"{thing.layer} (hatches)" if thing.filled else thing.layer
                self.sketch.path(thing.parts, layer, thing.filled, block=thing.block)
            else:
                layer = f"{thing.layer}: {thing.tag}" if thing.tag else thing.layer
                self.sketch.label(thing.text, thing.at, thing.height, layer)

    def notes(self) -> Iterator[str]:
        if names := listing([f"'{clean(name)}'" for name in self.references]):
            yield f"It refers to other files, which are not opened: {names}. Bind them to include them."
        is_blank = not (self.sketch.shapes and self.sketch.labels)
        if names := listing([f"'{clean(n)}'" for n in self.left_out if is_blank or likelihood(n) > 1]):
            yield f"Layers that are off or frozen are not read: {names}. Switch them on to include them."

    def _things(self, entities: Iterable[Any], within: tuple[str, ...]) -> Iterator[_Path | _Text]:
        for entity in entities:
            kind = entity.dxftype()
            if kind not in ("INSERT", *_TEXTS, *_PATHS) or entity.dxf.invisible:
                continue
            if kind == "ATTDEF" and not (within and entity.is_const):
                continue  # Each block that is placed has a value of its own for it.
            if kind == "INSERT":
                yield from self._inserted(entity, within)
                continue
            try:
                thing = _text(entity) if kind in _TEXTS else _path(entity)
            except (ArithmeticError, ValueError, TypeError, IndexError):
                continue  # Real files have arcs of no radius and splines of no points.
            if thing:
                yield thing

    def _inserted(self, insert: Any, within: tuple[str, ...]) -> Iterator[_Path | _Text]:
        name, layer, block = insert.dxf.name, insert.dxf.layer, insert.block()
        # A frozen layer hides all of a block. One that is off hides only what takes its layer from it.
        if layer.casefold() in self.frozen and not (within and layer == "0"):
            self.left_out[layer] = None
            return
        for text in filter(None, map(_text, insert.attribs)):
            yield text._replace(layer=layer) if text.layer == "0" else text
        if block is None or name in within:
            return
        if block.block.is_xref:
            self.references[name] = None
        limits.check(len(within) + 1, limits.NESTING, "blocks within blocks")
        if name not in self.blocks:
            self.blocks[name] = _as_block(name, list(self._things(block, (*within, name))))
        things = self.blocks[name]
        if (window := _window(insert)) is not None:
            things = list(_shown(things, window))
        points = sum(len(part) for thing in things if isinstance(thing, _Path) for part in thing.parts)
        self.placed.spend(insert.mcount * max(len(things), 1), insert.mcount * points)
        for each in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(each.matrix44().rows()))
            turn, shift = matrix[:2, :2], matrix[3, :2]
            for thing in things:
                own = layer if thing.layer == "0" else thing.layer
                if isinstance(thing, _Path):
                    yield thing._replace(layer=own, parts=[part @ turn + shift for part in thing.parts])
                else:
                    height = thing.height * math.hypot(*turn[1])
                    yield thing._replace(layer=own, at=thing.at @ turn + shift, height=height)


def _as_block(name: str, things: list[_Path | _Text]) -> list[_Path | _Text]:
    """With its name, and an oblong around its lines, since furniture is often drawn with no outline."""
    own = [thing for thing in things if isinstance(thing, _Path) and not thing.block and thing.parts]
    named = [t._replace(block=t.block or name) if isinstance(t, _Path) else t for t in things]
    if not own:
        return named
    points = np.concatenate([part for thing in own for part in thing.parts])
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    oblong = np.array([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
    return [*named, _Path(own[0].layer, [oblong], block=name, is_drawn=False)]


def _window(insert: Any) -> Window:
    """What XCLIP leaves of a block, in the block's own coordinates."""
    clip = XClip(insert)
    if not (clip.has_clipping_path and clip.is_clipping_enabled):
        return None
    boundary = clip.get_block_clipping_path()
    area = enclosed([np.array([tuple(corner) for corner in boundary.inner_polygon()])])
    if boundary.is_inverted_clip:
        area = shapely.Point(0, 0).buffer(limits.COORDINATE).envelope.difference(area)
    return narrowed(None, area)


def _shown(things: Iterable[_Path | _Text], window: Window) -> Iterator[_Path | _Text]:
    for thing in things:
        if isinstance(thing, _Path):
            yield thing._replace(parts=clipped(thing.parts, thing.filled, window))
        elif shows(window, thing.at):
            yield thing


_TEXTS = ("TEXT", "MTEXT", "MULTILEADER", "ATTDEF")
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
    if filled:
        entity.paths.paths = [path for path in entity.paths if not path.path_type_flags & _TEXT_BOX]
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
    is_attribute = kind in ("ATTRIB", "ATTDEF")
    if dxf.invisible or (is_attribute and entity.is_invisible):
        return None
    if is_attribute and entity.has_embedded_mtext_entity:
        entity = entity.virtual_mtext_entity()
    text, middle, height = _paragraph(entity) if entity.dxftype() == "MTEXT" else _line(entity)
    tag = dxf.tag if is_attribute else ""
    if not text or (_AREA_TAG.search(tag) and re.fullmatch(r"\d+[.,]\d+", text)):
        return None  # With no unit an area gives no scale, and could be taken for a room's number.
    return _Text(dxf.layer, text, np.array(middle.xyz[:2]), height, tag)


def _paragraph(entity: Any) -> tuple[str, Vec3, float]:
    """Its words, its middle and the height of its letters."""
    dxf, text = entity.dxf, _plain_paragraph(entity.text)
    width, height = _size(text, dxf.char_height)
    row, column = divmod(dxf.attachment_point - 1, 3)
    turned = OCS(dxf.extrusion).to_wcs(Vec3.from_deg_angle(dxf.rotation))
    along = Vec3(dxf.get("text_direction") or turned).normalize()
    up = Vec3(dxf.extrusion).cross(along).normalize()
    offset = along * (1 - column) * min(width, dxf.get("width") or width) + up * (row - 1) * height
    return text, dxf.insert + offset / 2, dxf.char_height


def _line(entity: Any) -> tuple[str, Vec3, float]:
    """An attribute of several lines may be stored as one, with the codes of a paragraph."""
    dxf = entity.dxf
    is_paragraph = entity.dxftype() != "TEXT" and "\\P" in dxf.text
    text = _plain_paragraph(dxf.text) if is_paragraph else plain_text(_decoded(dxf.text)).strip()
    width, height = _size(text, dxf.height)
    alignment, anchor, other = entity.get_placement()
    across = 0.5 if "LEFT" in alignment.name else -0.5 if "RIGHT" in alignment.name else 0
    up = -0.5 if "TOP" in alignment.name else 0 if "MIDDLE" in alignment.name else 0.5
    offset = Vec3(
        (-across if entity.is_backward else across) * width * dxf.width,
        (-up if entity.is_upside_down else up) * height,
    )
    middle = (anchor.lerp(other) if other else anchor) + offset.rotate_deg(dxf.rotation)
    return text, entity.ocs().to_wcs(middle), dxf.height


def _size(text: str, height: float) -> tuple[float, float]:
    lines = text.split("\n")
    return _LETTER_WIDTH * height * max(map(len, lines)), height * (1 + _LINE_HEIGHT * (len(lines) - 1))


def _decoded(text: str) -> str:
    """With the letters that are written as codes, and without the codes that switch lines on and off."""
    text = re.sub(r"%%(\d{3})", lambda code: chr(int(code[1])), re.sub(r"%%[uokUOK]", "", text))
    return decode_mif_to_unicode(decode_dxf_unicode(text))


def _plain_paragraph(text: str) -> str:
    return str(plain_mtext(_decoded(text))).strip()


def _leader(entity: Any) -> _Text | None:
    """A label with an arrow belongs where the arrow points."""
    context = entity.context
    tips = [line.vertices[0] for leader in context.leaders for line in leader.lines if line.vertices]
    if not context.mtext or not tips:
        return None
    text = _plain_paragraph(context.mtext.default_content)
    return _Text(entity.dxf.layer, text, np.array(tips[0].xyz[:2]), context.char_height)
