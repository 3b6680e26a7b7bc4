"""PDF: the paths and text of each page, and a picture of any page that is a scan."""

import math
from collections.abc import Callable, Iterator
from ctypes import c_float, c_int, c_uint, c_ushort, c_void_p, cast
from functools import partial
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
import pypdfium2 as pdfium
import shapely
from pypdfium2 import raw

from osa.files.drawings import limits
from osa.files.drawings.formats.paper import stated_scale
from osa.files.drawings.formats.pdf_objects import HIDDEN, Objects
from osa.files.drawings.formats.picture import LONGEST_SIDE, png_of
from osa.files.drawings.formats.sketch import Budget, Sketch, curve
from osa.files.drawings.formats.windows import Window, clipped, enclosed, is_closed, narrowed, shows
from osa.files.drawings.geometry import polygon_of
from osa.files.drawings.sheet import Origin, Sheet
from osa.files.faults import Unreadable
from osa.model.drawing import Picture, Point

_POINT = 0.0254 / 72
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_UNSHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


class _Place(NamedTuple):
    matrix: Any
    window: Window


class _Run(NamedTuple):
    text: str
    box: tuple[float, ...]
    height: float
    source: int | None = None
    """The address of its piece of text."""


def read(data: bytes) -> list[Sheet]:
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            raise Unreadable("The PDF has a password. Save a copy without one.") from None
        raise limits.damaged("PDF file") from error
    limits.check(len(document), limits.SHEETS, "pages")
    objects, budget = Objects(document), Budget()
    if objects.has_layers:
        document = pdfium.PdfDocument(objects.with_hidden_marked())
    pages = zip(document, chain(objects.units(), repeat(1.0)), strict=False)
    every = (_sheet(page, unit, budget) for page, unit in pages)
    sheets = [sheet for sheet in every if sheet.shapes or sheet.lines or sheet.picture]
    if not sheets:
        raise Unreadable(
            "Nothing is drawn in this PDF. If it holds a table, use the workbook that it came from."
        )
    return sheets


def _sheet(page: Any, unit: float, budget: Budget) -> Sheet:
    """`unit`: the points to one unit of the page."""
    sketch, upright = Sketch(Origin.PAGE, budget), _upright(page)
    width, height = page.get_size()
    whole = _Place(upright, narrowed(None, shapely.box(0, 0, width, height).buffer(1, join_style="mitre")))
    pictured, hatching = 0.0, _Hatching(sketch, width * height)
    texts: dict[int | None, Window] = {}
    unpainted = []
    for thing, own, outer in _Walk(budget).things(
        page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, whole
    ):
        kind = raw.FPDFPageObj_GetType(thing)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            count, get = raw.FPDFPath_CountSegments(thing), partial(raw.FPDFPath_GetPathSegment, thing)
            parts, (layer, filled) = _parts(count, get, own.matrix), _style(thing)
            if not hatching.takes(thing, parts, outer):
                sketch.path(clipped(parts, filled, own.window), layer, filled)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            pictured += abs(np.linalg.det(own.matrix))
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            texts[_address(thing)] = own.window
            if not _is_painted(thing):
                unpainted.append(thing)
    is_scan = pictured > 0.2 * width * height
    # Over a scan, or where all letters are drawn as lines, unpainted text gives the words that are seen.
    if not is_scan and len(unpainted) < len(texts):
        for thing in unpainted:
            raw.FPDFPageObj_SetIsActive(thing, False)
    for text, (left, bottom, right, top), size, source in (*_runs(page), *_comments(page)):
        middle = np.array(((left + right) / 2, (bottom + top) / 2, 1)) @ upright
        if shows(texts.get(source, whole.window), middle):
            sketch.label(text, middle[:2], size, f"Text of {size * unit:.0f} pt")
    if is_scan:
        image = page.render(scale=LONGEST_SIDE / max(width, height)).to_pil()
        sketch.picture = Picture(png_of(image), 0, 0, width, height)
    scale, notes = stated_scale(" ".join(label.text for label in sketch.labels), width * unit, height * unit)
    return sketch.sheet(scale * unit * _POINT, notes=notes)


def _address(thing: Any) -> int | None:
    return cast(thing, c_void_p).value


def _is_painted(text: Any) -> bool:
    mode, colour = raw.FPDFTextObj_GetTextRenderMode(text), [c_uint(255) for _ in "rgba"]
    raw.FPDFPageObj_GetFillColor(text, *colour)
    return mode not in _UNPAINTED and (mode != raw.FPDF_TEXTRENDERMODE_FILL or colour[3].value > 0)


def _is_switched_off(thing: Any) -> bool:
    marks = (raw.FPDFPageObj_GetMark(thing, index) for index in range(raw.FPDFPageObj_CountMarks(thing)))
    return any(raw.FPDFPageObjMark_GetParamIntValue(mark, HIDDEN, c_int()) for mark in marks)


def _upright(page: Any) -> Any:
    """From the page's own space to the page as it is shown."""
    left, bottom, right, top = page.get_bbox()
    rows = {
        0: ((1, 0), (0, 1), (-left, -bottom)),
        90: ((0, -1), (1, 0), (-bottom, right)),
        180: ((-1, 0), (0, -1), (right, top)),
        270: ((0, 1), (-1, 0), (top, -left)),
    }[page.get_rotation()]
    return np.column_stack((rows, (0, 0, 1)))


class _Clip(NamedTuple):
    corners: int
    get: Callable[[int], Any]
    key: tuple[float, ...]
    """Tells it from others, without reading all of a long one."""


def _clips(thing: Any, matrix: Any) -> Iterator[_Clip]:
    clip = raw.FPDFPageObj_GetClipPath(thing)
    for index in range(raw.FPDFClipPath_CountPaths(clip) if clip else 0):
        count = raw.FPDFClipPath_CountPathSegments(clip, index)
        get = partial(raw.FPDFClipPath_GetPathSegment, clip, index)
        if count > 2:
            some = (*_point(get(0)), *_point(get(count // 2)), *_point(get(count - 2)))
            yield _Clip(count, get, (count, *some, *matrix.flat))


class _Walk:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.windows: dict[tuple[Window, tuple[float, ...]], Window] = {}

    def things(
        self, parent: Any, count: Any, get: Any, outer: _Place, depth: int = 0
    ) -> Iterator[tuple[Any, _Place, _Place]]:
        """Those that are switched on, each with its own place and that of its group."""
        limits.check(depth, limits.NESTING, "groups within groups")
        m = raw.FS_MATRIX()
        for thing in map(partial(get, parent), range(count(parent))):
            if _is_switched_off(thing):
                raw.FPDFPageObj_SetIsActive(thing, False)  # So that its letters are left out too.
                continue
            raw.FPDFPageObj_GetMatrix(thing, m)
            matrix = np.array(((m.a, m.b, 0), (m.c, m.d, 0), (m.e, m.f, 1))) @ outer.matrix
            own = _Place(matrix, self._window(thing, outer))
            if raw.FPDFPageObj_GetType(thing) == raw.FPDF_PAGEOBJ_FORM:
                self.budget.spend()
                yield from self.things(
                    thing, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, own, depth + 1
                )
            else:
                yield thing, own, outer

    def _window(self, thing: Any, outer: _Place) -> Window:
        window = outer.window
        for corners, get, key in _clips(thing, outer.matrix):
            if (window, key) not in self.windows:
                self.windows[window, key] = narrowed(window, enclosed(_parts(corners, get, outer.matrix)))
            window = self.windows[window, key]
        return window


class _Hatching:
    """A room is hatched with long lines, clipped to it. The clip is an outline, and the lines noise."""

    def __init__(self, sketch: Sketch, page_area: float) -> None:
        self.sketch, self.page_area = sketch, page_area
        self.clips: dict[tuple[float, ...], Any] = {}

    def takes(self, path: Any, parts: list[Any], outer: _Place) -> bool:
        # Of several clips, the room's has most corners. The others are boxes around it.
        clips = sorted(_clips(path, outer.matrix), key=lambda clip: clip.corners)
        if not clips or not parts:
            return False
        corners, get, key = clips[-1]
        if key not in self.clips:
            rings = [ring for ring in _parts(corners, get, outer.matrix) if len(ring) > 2]
            outside = max((polygon_of([ring]) for ring in rings), key=shapely.area, default=None)
            self.clips[key] = None
            if outside and outside.area < self.page_area / 4:
                self.clips[key] = outside.buffer(1)
                self.sketch.path(clipped(rings, True, outer.window), "Clipped hatching", filled=True)
        room = self.clips.get(key)
        is_hatching = room is not None and not any(map(is_closed, parts))
        return is_hatching and not shapely.contains_xy(room, np.concatenate(parts)).all()


def _point(segment: Any) -> Point:
    x, y = c_float(), c_float()
    raw.FPDFPathSegment_GetPoint(segment, x, y)
    return x.value, y.value


def _parts(count: int, get: Callable[[int], Any], matrix: Any) -> list[Any]:
    parts: list[list[Point]] = []
    controls: list[Point] = []
    for segment in map(get, range(count)):
        kind, point = raw.FPDFPathSegment_GetType(segment), _point(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not parts:
            parts.append([point])
        elif kind == raw.FPDF_SEGMENT_LINETO:
            parts[-1].append(point)
        elif len(controls := [*controls, point]) == 3:
            parts[-1] += curve([parts[-1][-1], *controls])
            controls = []
        if raw.FPDFPathSegment_GetClose(segment) and parts[-1][-1] != parts[-1][0]:
            parts[-1].append(parts[-1][0])
    return [np.array(part) @ matrix[:2, :2] + matrix[2, :2] for part in parts]


def _style(path: Any) -> tuple[str, bool]:
    """Its colour, which stands for a layer, and whether it is filled."""
    filled, stroked = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(path, filled, stroked)
    colour = [c_uint() for _ in "rgba"]
    (raw.FPDFPageObj_GetFillColor if filled.value else raw.FPDFPageObj_GetStrokeColor)(path, *colour)
    code = "".join(f"{part.value:02x}" for part in colour[:3])
    return f"{'Filled' if filled.value else 'Outlined'} in #{code}", bool(filled.value)


def _runs(page: Any) -> Iterator[_Run]:
    """Letters that follow each other closely, with their box and height. The library joins whole lines."""
    letters = page.get_textpage()
    limits.check(letters.count_chars(), limits.THINGS, "letters")
    text, last_source, from_source = "", None, 0
    boxes: list[tuple[float, ...]] = []
    for index in range(letters.count_chars()):
        letter = chr(min(raw.FPDFText_GetUnicode(letters, index), 0x10FFFF))
        if letter.isspace():
            text += " "
            continue
        box = letters.get_charbox(index, loose=True)
        source = _address(raw.FPDFText_GetTextObject(letters, index))
        # Some programs write each letter by itself. Otherwise, a new piece of text is a new label.
        if boxes and ((source != last_source and from_source > 1) or _is_apart(boxes[-1], box)):
            yield _run(text, boxes, last_source)
            text, boxes = "", []
        text, from_source, last_source = (
            text + letter,
            from_source + 1 if source == last_source else 1,
            source,
        )
        boxes.append(box)
    if boxes:
        yield _run(text, boxes, last_source)


def _is_apart(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    size = max(one[2] - one[0], one[3] - one[1])
    return (
        math.dist(one[:2], other[:2]) > 1.3 * size or min(abs(one[i] - other[i]) for i in (0, 1)) > 0.7 * size
    )


def _run(text: str, boxes: list[tuple[float, ...]], source: int | None) -> _Run:
    every = np.array(boxes)
    height = float(np.median((every[:, 2:] - every[:, :2]).max(axis=1)))
    box = (*every[:, :2].min(axis=0), *every[:, 2:].max(axis=0))
    return _Run(" ".join(text.split()), box, 0.7 * height, source)


def _comments(page: Any) -> Iterator[_Run]:
    """AutoCAD draws its own fonts as lines, and gives their words in a comment over each."""
    buffer, box = (c_ushort * 256)(), raw.FS_RECTF()
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        comment = raw.FPDFPage_GetAnnot(page, index)
        length = raw.FPDFAnnot_GetStringValue(comment, b"Contents", buffer, 512)
        is_shown = not raw.FPDFAnnot_GetFlags(comment) & _UNSHOWN
        if is_shown and 2 < length <= 512 and raw.FPDFAnnot_GetRect(comment, box):
            height = min(abs(box.top - box.bottom), abs(box.right - box.left))
            text = bytes(buffer)[: length - 2].decode("utf-16-le", "replace")
            yield _Run(text, (box.left, box.bottom, box.right, box.top), 0.7 * height)
        raw.FPDFPage_CloseAnnot(comment)
