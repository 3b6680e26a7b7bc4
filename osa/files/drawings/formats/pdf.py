"""PDF: the paths and text of each page, and a picture of any page that is a scan."""

import math
import re
from collections.abc import Callable, Iterator
from ctypes import c_float, c_int, c_uint, c_ushort, c_void_p, cast
from functools import partial
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import shapely
from pypdfium2 import raw

from osa.files.drawings import limits
from osa.files.drawings.formats.picture import LONGEST_SIDE, png_of
from osa.files.drawings.formats.sketch import Budget, Sketch, curve
from osa.files.drawings.geometry import polygon_of
from osa.files.drawings.sheet import Origin, Sheet
from osa.files.faults import Unreadable
from osa.model.drawing import Picture, Point

_POINT = 0.0254 / 72


def read(data: bytes) -> list[Sheet]:
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            raise Unreadable("The PDF has a password. Save a copy without one.") from None
        raise limits.damaged("PDF file") from error
    limits.check(len(document), limits.SHEETS, "pages")
    budget = Budget()
    sheets = [
        sheet for page in document if (sheet := _sheet(page, budget)).shapes or sheet.lines or sheet.picture
    ]
    if not sheets:
        raise Unreadable(
            "Nothing is drawn in this PDF. If it holds a table, use the workbook that it came from."
        )
    return sheets


def _sheet(page: Any, budget: Budget) -> Sheet:
    sketch, upright = Sketch(Origin.PAGE, budget), _upright(page)
    width, height = page.get_size()
    pictured, hatching = 0.0, _Hatching(sketch, width * height)
    for thing, matrix, outer in _things(
        page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, upright, budget
    ):
        kind = raw.FPDFPageObj_GetType(thing)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            count, get = raw.FPDFPath_CountSegments(thing), partial(raw.FPDFPath_GetPathSegment, thing)
            parts = _parts(count, get, matrix)
            if not hatching.takes(thing, parts, outer):
                sketch.path(parts, *_style(thing))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            pictured += abs(np.linalg.det(matrix))
    for text, (left, bottom, right, top), size in (*_runs(page), *_comments(page)):
        middle = np.array(((left + right) / 2, (bottom + top) / 2, 1)) @ upright
        sketch.label(text, middle[:2], size, f"Text of {size:.0f} pt")
    if pictured > 0.2 * width * height:
        image = page.render(scale=LONGEST_SIDE / max(width, height)).to_pil()
        sketch.picture = Picture(png_of(image), 0, 0, width, height)
    return sketch.sheet(_stated_scale(" ".join(label.text for label in sketch.labels)) * _POINT)


def _stated_scale(text: str) -> float:
    """100 for '1:100', and 96 for '1/8" = 1'-0"', where the page states just one."""
    scales = {float(ratio) for ratio in re.findall(r"(?<![\d:.])1 ?: ?(\d{1,3}[05])(?![\d:])", text)}
    scales |= {12 * int(b) / int(a) for a, b in re.findall(r"\b([13])/(\d\d?)[\"”] ?= ?1['’]", text)}
    return scales.pop() if len(scales) == 1 else 0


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


def _things(
    parent: Any, count: Any, get: Any, outer: Any, budget: Budget, depth: int = 0
) -> Iterator[tuple[Any, Any, Any]]:
    """Each with its own matrix, and that of its group."""
    limits.check(depth, limits.NESTING, "groups within groups")
    m = raw.FS_MATRIX()
    for index in range(count(parent)):
        thing = get(parent, index)
        raw.FPDFPageObj_GetMatrix(thing, m)
        matrix = np.array(((m.a, m.b, 0), (m.c, m.d, 0), (m.e, m.f, 1))) @ outer
        if raw.FPDFPageObj_GetType(thing) == raw.FPDF_PAGEOBJ_FORM:
            budget.spend()
            yield from _things(
                thing, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, matrix, budget, depth + 1
            )
        else:
            yield thing, matrix, outer


class _Hatching:
    """A room is hatched with long lines, clipped to it. The clip is an outline, and the lines noise."""

    def __init__(self, sketch: Sketch, page_area: float) -> None:
        self.sketch, self.page_area = sketch, page_area
        self.clips: dict[tuple[float, ...], Any] = {}

    def takes(self, path: Any, parts: list[Any], matrix: Any) -> bool:
        clip = raw.FPDFPageObj_GetClipPath(path)
        indexes = range(raw.FPDFClipPath_CountPaths(clip) if clip else 0)
        if not indexes or not parts:
            return False
        # Of several clips, the room's has most corners. The others are boxes around it.
        count, index = max((raw.FPDFClipPath_CountPathSegments(clip, each), each) for each in indexes)
        get = partial(raw.FPDFClipPath_GetPathSegment, clip, index)
        key = (count, *_point(get(0)), *_point(get(count // 2)), *matrix[2]) if count > 2 else ()
        if key and key not in self.clips:
            rings = [ring for ring in _parts(count, get, matrix) if len(ring) > 2]
            outside = max((polygon_of([ring]) for ring in rings), key=shapely.area, default=None)
            self.clips[key] = None
            if outside and outside.area < self.page_area / 4:
                self.clips[key] = outside.buffer(1)
                self.sketch.path(rings, "Clipped hatching", filled=True)
        room = self.clips.get(key)
        return room is not None and not shapely.contains_xy(room, np.concatenate(parts)).all()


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


def _runs(page: Any) -> Iterator[tuple[str, tuple[float, ...], float]]:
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
        source = cast(raw.FPDFText_GetTextObject(letters, index), c_void_p).value
        # Some programs write each letter by itself. Otherwise, a new piece of text is a new label.
        if boxes and ((source != last_source and from_source > 1) or _is_apart(boxes[-1], box)):
            yield _run(text, boxes)
            text, boxes = "", []
        text, from_source, last_source = (
            text + letter,
            from_source + 1 if source == last_source else 1,
            source,
        )
        boxes.append(box)
    if boxes:
        yield _run(text, boxes)


def _is_apart(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    size = max(one[2] - one[0], one[3] - one[1])
    return (
        math.dist(one[:2], other[:2]) > 1.3 * size or min(abs(one[i] - other[i]) for i in (0, 1)) > 0.7 * size
    )


def _run(text: str, boxes: list[tuple[float, ...]]) -> tuple[str, tuple[float, ...], float]:
    every = np.array(boxes)
    height = float(np.median((every[:, 2:] - every[:, :2]).max(axis=1)))
    return " ".join(text.split()), (*every[:, :2].min(axis=0), *every[:, 2:].max(axis=0)), 0.7 * height


def _comments(page: Any) -> Iterator[tuple[str, tuple[float, ...], float]]:
    """AutoCAD draws its own fonts as lines, and gives their words in a comment over each."""
    buffer, box = (c_ushort * 256)(), raw.FS_RECTF()
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        comment = raw.FPDFPage_GetAnnot(page, index)
        length = raw.FPDFAnnot_GetStringValue(comment, b"Contents", buffer, 512)
        if 2 < length <= 512 and raw.FPDFAnnot_GetRect(comment, box):
            height = min(abs(box.top - box.bottom), abs(box.right - box.left))
            text = bytes(buffer)[: length - 2].decode("utf-16-le", "replace")
            yield text, (box.left, box.bottom, box.right, box.top), 0.7 * height
        raw.FPDFPage_CloseAnnot(comment)
