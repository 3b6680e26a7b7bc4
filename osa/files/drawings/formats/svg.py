"""SVG. Only its geometry and words are taken: no script is run, and no link is followed."""

import base64
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
import svgelements

from osa.files.drawings import limits
from osa.files.drawings.finding.floors import floor_in_layer
from osa.files.drawings.finding.labels import number_in_id
from osa.files.drawings.formats.picture import pages, png_of
from osa.files.drawings.formats.sketch import Sketch
from osa.files.drawings.formats.svg_elements import Element, parse
from osa.files.drawings.formats.windows import Window, clipped, enclosed, is_sound, narrowed, shows
from osa.files.drawings.sheet import Origin, Sheet
from osa.files.faults import Unreadable
from osa.model.drawing import Picture, Point

_SHAPES = ("path", "rect", "polygon", "polyline", "line", "circle", "ellipse")
_GROUPS = ("svg", "g", "a", "switch")
_LETTER_WIDTH = 0.55


@dataclass(frozen=True)
class _Context:
    """What an element takes from those around it."""

    matrix: Any
    layer: str = ""
    id: str = ""
    fill: str = ""
    stroke: str = "none"
    size: float = 16
    anchor: str = "start"
    depth: int = 0
    is_visible: bool = True
    window: Window = None
    viewport: Point = (math.inf, math.inf)
    """Its width and height, which percentages are of. Endless where the file leaves them to the browser."""

    def place(self, points: Any) -> Any:
        m = self.matrix
        with np.errstate(all="ignore"):  # What is out of range is left out later.
            return np.array(points, float).reshape(-1, 2) @ ((m.a, m.b), (m.c, m.d)) + (m.e, m.f)


def read(data: bytes) -> list[Sheet]:
    root, by_id = parse(data)
    reader = _Reader(by_id)
    reader.visit(root, _Context(svgelements.Matrix("scale(1, -1)")))
    sheets = reader.sketch.sheets()
    if not any(sheet.shapes or sheet.lines or sheet.picture for sheet in sheets):
        raise Unreadable("Nothing is drawn in this SVG. Pictures that it links to are not fetched.")
    return sheets


class _Reader:
    def __init__(self, by_id: dict[str, Element]) -> None:
        self.by_id, self.sketch = by_id, Sketch(Origin.PAGE)
        self.sizes: dict[int, int] = {}
        self.parts: dict[tuple[Element, Point], list[list[Point]]] = {}

    def visit(self, element: Element, outer: _Context) -> None:
        limits.check(outer.depth, limits.NESTING, "groups within groups")
        # A shape that is see-through by itself is how a clickable map marks a room.
        if not element.is_displayed or (element.tag not in _SHAPES and not element.length("opacity", 1)):
            return
        said, context = element.said, self._clipped(element, _within(element, outer))
        if element.tag == "svg":
            context = _in_viewport(element, context) if outer.depth else _on_page(element, context)
        if element.tag in _GROUPS:
            drawn = [child.tag for child in element.elements if child.tag in (*_SHAPES, *_GROUPS)]
            # A group that is named for a room holds its shape, and a larger one is a layer.
            is_room = len(drawn) <= 2 and "g" not in drawn and number_in_id(element.id)
            own = "" if is_room or not outer.depth else element.id
            layer = (
                f"{context.layer} {own}".strip() if floor_in_layer(context.layer) else own or context.layer
            )
            for child in _chosen(element) if element.tag == "switch" else element.elements:
                self.visit(child, replace(context, layer=layer, id=element.id if is_room else ""))
        elif element.tag == "use":
            if used := self._used(element):
                limits.check(self._size(used, context.depth), limits.THINGS, "lines, shapes and labels")
                self.sketch.budget.spend()
                shift = svgelements.Matrix.translate(element.length("x"), element.length("y"))
                shown = used
                if used.tag in ("symbol", "svg"):
                    size = {side: said[side] for side in ("width", "height") if side in said}
                    shown = replace(used, tag="svg", said=used.said | size)
                self.visit(shown, replace(context, matrix=shift * context.matrix, id=element.id))
        elif element.tag in _SHAPES and context.is_visible:
            # A stroked run of walls is seldom meant to be filled, though it says nothing against it.
            fill = context.fill or ("black" if context.stroke == "none" else "none")
            filled = fill not in ("none", "transparent")
            style = said.get("class") or (f"filled in {fill}" if filled else "outlines")
            parts = clipped(self._placed(element, context), filled, context.window)
            own = element.id if number_in_id(element.id) else outer.id or element.id
            self.sketch.path(parts, f"{context.layer} {style}".strip(), filled, id=own)
        elif element.tag == "text":
            self._label(element, context)
        elif element.tag == "image" and context.is_visible and self.sketch.picture is None:
            self._picture(element, context)

    def _placed(self, shape: Element, context: _Context) -> list[Any]:
        if (shape, context.viewport) not in self.parts:
            self.parts[shape, context.viewport] = _parts(shape, *context.viewport)
        return [context.place(part) for part in self.parts[shape, context.viewport]]

    def _clipped(self, element: Element, context: _Context) -> _Context:
        link = re.search(r"#([^\s'\")]+)", element.said.get("clip-path", ""))
        clip = self.by_id.get(link[1]) if link else None
        if clip is None or clip.tag != "clipPath":
            return context
        inner = context
        if clip.said.get("clipPathUnits") == "objectBoundingBox":
            own = replace(context, matrix=svgelements.Matrix())
            points = [part for parts in self._outlines(element, own) for part in parts if len(part)]
            if not points or not all(map(is_sound, points)):
                return context
            low, high = np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)
            inner = replace(context, matrix=_fitting(high - low, low) * context.matrix)
        area = shapely.union_all(list(map(enclosed, self._outlines(clip, _within(clip, inner)))))
        return replace(context, window=narrowed(context.window, area))

    def _outlines(self, element: Element, context: _Context) -> Iterator[list[Any]]:
        """The parts of each shape that it is or holds."""
        limits.check(context.depth, limits.NESTING, "groups within groups")
        self.sketch.budget.spend()
        children = element.elements
        if element.tag in _SHAPES:
            yield self._placed(element, context)
        elif element.tag == "use" and (used := self._used(element)):
            shift = svgelements.Matrix.translate(element.length("x"), element.length("y"))
            children, context = [used], replace(context, matrix=shift * context.matrix)
        for child in children:
            if child.is_displayed:
                yield from self._outlines(child, _within(child, context))

    def _used(self, use: Element) -> Element | None:
        link = use.said.get("href", "")
        return self.by_id.get(link[1:]) if link.startswith("#") and link[1:] else None

    def _size(self, element: Element, depth: int) -> int:
        """How many elements it stands for, found before any is drawn."""
        limits.check(depth, limits.NESTING, "groups within groups")
        if id(element) not in self.sizes:
            inside = filter(None, [self._used(element)]) if element.tag == "use" else element.elements
            self.sizes[id(element)] = 1 + sum(self._size(child, depth + 1) for child in inside)
        return self.sizes[id(element)]

    def _label(self, element: Element, context: _Context) -> None:
        first = next((span for span in element.elements if span.tag == "tspan"), element)
        text, (width, height) = element.text(context.is_visible), context.viewport
        context = context if first is element else _within(first, context)
        x = first.length("x", element.length("x", 0, width), width)
        y = first.length("y", element.length("y", 0, height), height)
        lines = [line.strip() for line in text.split("\n") if line.strip()]
        across = {"middle": 0, "end": -0.5}.get(context.anchor, 0.5)
        x += across * _LETTER_WIDTH * context.size * max(map(len, lines), default=0)
        y += context.size * (0.6 * (len(lines) - 1) - 0.35)
        middle, top = context.place([(x, y), (x, y - 0.7 * context.size)])
        height = math.dist(middle, top)
        if shows(context.window, middle):
            self.sketch.label(
                "\n".join(lines), middle, height, f"{context.layer} text of {height:.2g}".strip()
            )

    def _picture(self, element: Element, context: _Context) -> None:
        """Rooms are often traced over a scan, which the file then holds."""
        start, _, encoded = element.said.get("href", "").partition(",")
        if re.fullmatch(r"data:image/(png|jpe?g|gif|webp);base64", start):
            with suppress(ValueError):
                image = next(pages(base64.b64decode(encoded)))
                x, y = element.length("x"), element.length("y")
                width, height = element.length("width", image.width), element.length("height", image.height)
                (left, top), (right, bottom) = context.place([(x, y), (x + width, y + height)]).tolist()
                if left < right and bottom < top and max(map(abs, (left, top, right, bottom))) < 1e9:
                    self.sketch.picture = Picture(png_of(image), left, bottom, right, top)


def _within(element: Element, outer: _Context) -> _Context:
    said, matrix = element.said, outer.matrix
    if "transform" in said:
        with suppress(ValueError, IndexError, TypeError, ArithmeticError, AttributeError):
            own = svgelements.Matrix(said["transform"])
            matrix = svgelements.Matrix(*(float(getattr(own, name)) for name in "abcdef")) * matrix
    size = element.length("font-size", outer.size, outer.size)
    if said.get("font-size", "").endswith("em"):
        size *= outer.size
    fill, anchor = said.get("fill", outer.fill), said.get("text-anchor", outer.anchor)
    stroke = said.get("stroke", outer.stroke)
    return replace(
        outer,
        matrix=matrix,
        fill=fill,
        stroke=stroke,
        size=size,
        anchor=anchor,
        depth=outer.depth + 1,
        is_visible=element.is_visible(outer.is_visible),
    )


def _chosen(switch: Element) -> list[Element]:
    """The first that asks for no extension, and for no language unless all do."""
    drawn = (*_SHAPES, *_GROUPS, "text", "use", "image")
    able = [each for each in switch.elements if each.tag in drawn and "requiredExtensions" not in each.said]
    return sorted(able, key=lambda each: "systemLanguage" in each.said)[:1]


def _view_box(svg: Element) -> list[float]:
    box = svg.numbers("viewBox")
    return box if len(box) == 4 and min(box[2:]) > 0 and is_sound(np.array(box)) else []


def _on_page(root: Element, context: _Context) -> _Context:
    """The outermost viewport only cuts off what lies beside the page. Its units are kept."""
    x, y, width, height = _view_box(root) or (0, 0, root.length("width", 0, 0), root.length("height", 0, 0))
    if min(width, height) <= 0:
        return context
    return replace(_framed(root, context, x, y, width, height), viewport=(width, height))


def _in_viewport(svg: Element, context: _Context) -> _Context:
    across, down = context.viewport
    x, y = svg.length("x", 0, across), svg.length("y", 0, down)
    size = np.array((svg.length("width", across, across), svg.length("height", down, down)))
    context = _framed(svg, context, x, y, *size)
    if not (box := _view_box(svg)) or not is_sound(size):
        return replace(context, matrix=_fitting((1, 1), (x, y)) * context.matrix, viewport=tuple(size))
    scale, fit = size / box[2:], svg.said.get("preserveAspectRatio", "")
    if "none" not in fit:
        scale[:] = scale.max() if "slice" in fit else scale.min()
    shares = [0 if f"{axis}Min" in fit else 1 if f"{axis}Max" in fit else 0.5 for axis in "xY"]
    shift = (x, y) - scale * box[:2] + (size - scale * box[2:]) * shares
    return replace(context, matrix=_fitting(scale, shift) * context.matrix, viewport=(box[2], box[3]))


def _framed(svg: Element, context: _Context, x: float, y: float, width: float, height: float) -> _Context:
    frame = context.place(_rectangle(x, y, width, height))
    if svg.said.get("overflow") in ("visible", "auto") or not is_sound(frame):
        return context
    return replace(context, window=narrowed(context.window, enclosed([frame])))


def _fitting(scale: Any, shift: Any) -> Any:
    return svgelements.Matrix(float(scale[0]), 0, 0, float(scale[1]), float(shift[0]), float(shift[1]))


def _rectangle(x: float, y: float, width: float, height: float) -> list[Point]:
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]


def _parts(element: Element, width: float, height: float) -> list[list[Point]]:
    """Percentages are of this width and height."""

    def length(name: str, default: float = 0) -> float:
        return element.length(name, default, height if "y" in name or name == "height" else width)

    match element.tag:
        case "rect":
            return [_rectangle(*map(length, ("x", "y", "width", "height")))]
        case "line":
            return [[(length("x1"), length("y1")), (length("x2"), length("y2"))]]
        case "circle" | "ellipse":
            x, y = length("cx"), length("cy")
            across, up = length("rx", length("r")), length("ry", length("r"))
            angles = (step % 32 * math.tau / 32 for step in range(33))
            return [[(x + across * math.cos(angle), y + up * math.sin(angle)) for angle in angles]]
        case "polygon" | "polyline":
            numbers = element.numbers("points")
            points = list(zip(numbers[::2], numbers[1::2], strict=False))
            return [points + points[:1] if element.tag == "polygon" else points]
    parts: list[list[Point]] = []
    # As in a browser, a path is drawn up to its first fault.
    with suppress(ValueError, IndexError, TypeError, ArithmeticError, AttributeError):
        for starts, point in _points(element.said.get("d", "")):
            if starts or not parts:
                parts.append([])
            parts[-1].append(point)
    return parts


def _points(commands: str) -> Iterator[tuple[bool, Point]]:
    for segment in svgelements.Path(commands):
        if isinstance(segment, svgelements.Curve):
            with np.errstate(all="ignore"):
                between = [segment.point(step / 8) for step in range(1, 8)]
            yield from ((False, (float(point.x), float(point.y))) for point in between)
        yield isinstance(segment, svgelements.Move), (float(segment.end.x), float(segment.end.y))
