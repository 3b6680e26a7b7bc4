"""SVG. Only its geometry and words are taken: no script is run, and no link is followed."""

import base64
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any
from xml.parsers import expat

import numpy as np
import svgelements

from osa.files.drawings import limits
from osa.files.drawings.finding.floors import floor_in_layer
from osa.files.drawings.finding.labels import number_in_id
from osa.files.drawings.formats.picture import opened, png_of
from osa.files.drawings.formats.sketch import Sketch
from osa.files.drawings.sheet import Origin, Sheet
from osa.files.faults import Unreadable
from osa.model.drawing import Picture, Point

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_SHAPES = ("path", "rect", "polygon", "polyline", "line", "circle", "ellipse")
_GROUPS = ("svg", "g", "a", "switch")
_IDS = ("data-room", "data-room-id", "data-number", "data-name", "data-id", "label", "id")
_LETTER_WIDTH = 0.55


@dataclass
class _Element:
    tag: str
    said: dict[str, str]
    """Its attributes, and the properties in its style."""
    children: list["_Element | str"] = field(default_factory=list)

    def length(self, name: str, default: float = 0) -> float:
        found = _NUMBER.search(self.said.get(name, ""))
        return float(found[0]) if found else default

    @property
    def elements(self) -> list["_Element"]:
        return [child for child in self.children if isinstance(child, _Element)]

    @property
    def text(self) -> str:
        """A span that is moved down starts a line."""
        own = "".join(re.sub(r"\s+", " ", c) if isinstance(c, str) else c.text for c in self.children)
        is_line = self.tag == "tspan" and ("y" in self.said or self.length("dy"))
        return "" if self.tag in ("title", "desc") else f"\n{own}" if is_line else own

    @property
    def id(self) -> str:
        titles = (
            "".join(c for c in e.children if isinstance(c, str)) for e in self.elements if e.tag == "title"
        )
        names = [name for name in (*map(self.said.get, _IDS), *titles) if name]
        return next(filter(number_in_id, names), names[0] if names else "")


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

    def place(self, points: Any) -> Any:
        m = self.matrix
        with np.errstate(all="ignore"):  # What is out of range is left out later.
            return np.array(points, float).reshape(-1, 2) @ ((m.a, m.b), (m.c, m.d)) + (m.e, m.f)


def read(data: bytes) -> list[Sheet]:
    root, by_id = _parse(data)
    reader = _Reader(by_id)
    reader.visit(root, _Context(svgelements.Matrix("scale(1, -1)")))
    sheets = reader.sketch.sheets()
    if not any(sheet.shapes or sheet.lines or sheet.picture for sheet in sheets):
        raise Unreadable("Nothing is drawn in this SVG. Pictures that it links to are not fetched.")
    return sheets


def _parse(data: bytes) -> tuple[_Element, dict[str, _Element]]:
    """Without regard to namespaces, since real files use prefixes that they never declare."""
    open_elements, by_id = [_Element("g", {})], {}
    elements: list[_Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        limits.check(len(elements), limits.THINGS, "elements")
        limits.check(len(open_elements), limits.NESTING, "groups within groups")
        said = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        elements.append(element := _Element(tag.rpartition(":")[2], said))
        by_id[said.get("id", "")] = element
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def declare(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        # Illustrator declares its namespaces so. Anything more could name a file, or grow without end.
        if value is None or is_parameter or "&" in value or len(value) > 500:
            raise Unreadable("The SVG declares entities that OSA does not read. Save it as plain SVG.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda text: open_elements[-1].children.append(text)
    parser.EntityDeclHandler = declare
    try:
        parser.Parse(data.lstrip(), True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise limits.damaged("SVG file") from error
    _apply_styles(elements)
    return open_elements[0], by_id


def _apply_styles(elements: list[_Element]) -> None:
    """Of a style sheet, only the rules for a tag or a class, which are all that drawing programs write."""
    rules: dict[str, dict[str, str]] = defaultdict(dict)
    for sheet in (element.text for element in elements if element.tag == "style"):
        for selectors, _, body in (rule.partition("{") for rule in sheet.split("}")):
            properties = _properties(body)
            for selector in selectors.split(","):
                rules[selector.strip()] |= properties
    for element in elements:
        for selector in (element.tag, *(f".{name}" for name in element.said.get("class", "").split())):
            element.said |= rules.get(selector, {})
        element.said |= _properties(element.said.get("style", ""))


def _properties(style: str) -> dict[str, str]:
    said = {name.strip(): value.strip() for name, _, value in (p.partition(":") for p in style.split(";"))}
    return {name: said[name] for name in ("fill", "stroke", "font-size", "text-anchor") if name in said}


class _Reader:
    def __init__(self, by_id: dict[str, _Element]) -> None:
        self.by_id, self.sketch = by_id, Sketch(Origin.PAGE)
        self.sizes: dict[int, int] = {}
        self.parts: dict[int, list[list[Point]]] = {}

    def visit(self, element: _Element, outer: _Context) -> None:
        limits.check(outer.depth, limits.NESTING, "groups within groups")
        said, context = element.said, _within(element, outer)
        if element.tag in _GROUPS:
            drawn = [child.tag for child in element.elements if child.tag in (*_SHAPES, *_GROUPS)]
            # A group that is named for a room holds its shape, and a larger one is a layer.
            is_room = len(drawn) <= 2 and "g" not in drawn and number_in_id(element.id)
            own = "" if is_room or element.tag == "svg" else element.id
            layer = (
                f"{context.layer} {own}".strip() if floor_in_layer(context.layer) else own or context.layer
            )
            for child in element.elements:
                self.visit(child, replace(context, layer=layer, id=element.id if is_room else ""))
        elif element.tag == "use":
            if used := self._used(element):
                limits.check(self._size(used, context.depth), limits.THINGS, "lines, shapes and labels")
                self.sketch.budget.spend()
                shift = svgelements.Matrix.translate(element.length("x"), element.length("y"))
                shown = replace(used, tag="g") if used.tag == "symbol" else used
                self.visit(shown, replace(context, matrix=shift * context.matrix, id=element.id))
        elif element.tag in _SHAPES:
            if id(element) not in self.parts:
                self.parts[id(element)] = _parts(element)
            # A stroked run of walls is seldom meant to be filled, though it says nothing against it.
            fill = context.fill or ("black" if context.stroke == "none" else "none")
            filled = fill not in ("none", "transparent")
            style = said.get("class") or (f"filled in {fill}" if filled else "outlines")
            parts = [context.place(part) for part in self.parts[id(element)]]
            own = element.id if number_in_id(element.id) else outer.id or element.id
            self.sketch.path(parts, f"{context.layer} {style}".strip(), filled, id=own)
        elif element.tag == "text":
            self._label(element, context)
        elif element.tag == "image" and self.sketch.picture is None:
            self._picture(element, context)

    def _used(self, use: _Element) -> _Element | None:
        link = use.said.get("href", "")
        return self.by_id.get(link[1:]) if link.startswith("#") and link[1:] else None

    def _size(self, element: _Element, depth: int) -> int:
        """How many elements it stands for, found before any is drawn."""
        limits.check(depth, limits.NESTING, "groups within groups")
        if id(element) not in self.sizes:
            inside = filter(None, [self._used(element)]) if element.tag == "use" else element.elements
            self.sizes[id(element)] = 1 + sum(self._size(child, depth + 1) for child in inside)
        return self.sizes[id(element)]

    def _label(self, element: _Element, context: _Context) -> None:
        first = next((span for span in element.elements if span.tag == "tspan"), element)
        context = context if first is element else _within(first, context)
        x, y = (first.length(axis, element.length(axis)) for axis in "xy")
        lines = [line.strip() for line in element.text.split("\n") if line.strip()]
        across = {"middle": 0, "end": -0.5}.get(context.anchor, 0.5)
        x += across * _LETTER_WIDTH * context.size * max(map(len, lines), default=0)
        y += context.size * (0.6 * (len(lines) - 1) - 0.35)
        middle, top = context.place([(x, y), (x, y - 0.7 * context.size)])
        height = math.dist(middle, top)
        self.sketch.label("\n".join(lines), middle, height, f"{context.layer} text of {height:.2g}".strip())

    def _picture(self, element: _Element, context: _Context) -> None:
        """Rooms are often traced over a scan, which the file then holds."""
        start, _, encoded = element.said.get("href", "").partition(",")
        if re.fullmatch(r"data:image/(png|jpe?g|gif|webp);base64", start):
            with suppress(ValueError):
                image = opened(base64.b64decode(encoded))
                x, y = element.length("x"), element.length("y")
                width, height = element.length("width", image.width), element.length("height", image.height)
                (left, top), (right, bottom) = context.place([(x, y), (x + width, y + height)]).tolist()
                if left < right and bottom < top and max(map(abs, (left, top, right, bottom))) < 1e9:
                    self.sketch.picture = Picture(png_of(image), left, bottom, right, top)


def _within(element: _Element, outer: _Context) -> _Context:
    said, matrix = element.said, outer.matrix
    if "transform" in said:
        with suppress(ValueError, IndexError, TypeError, ArithmeticError, AttributeError):
            own = svgelements.Matrix(said["transform"])
            matrix = svgelements.Matrix(*(float(getattr(own, name)) for name in "abcdef")) * matrix
    size = element.length("font-size", outer.size)
    if unit := re.search(r"(em|%)$", said.get("font-size", "")):
        size *= outer.size / (100 if unit[0] == "%" else 1)
    fill, anchor = said.get("fill", outer.fill), said.get("text-anchor", outer.anchor)
    stroke = said.get("stroke", outer.stroke)
    return _Context(matrix, outer.layer, outer.id, fill, stroke, size, anchor, outer.depth + 1)


def _parts(element: _Element) -> list[list[Point]]:
    length = element.length
    match element.tag:
        case "rect":
            x, y, width, height = map(length, ("x", "y", "width", "height"))
            return [[(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]]
        case "line":
            return [[(length("x1"), length("y1")), (length("x2"), length("y2"))]]
        case "circle" | "ellipse":
            x, y, across, up = (
                length("cx"),
                length("cy"),
                length("rx", length("r")),
                length("ry", length("r")),
            )
            angles = (step % 32 * math.tau / 32 for step in range(33))
            return [[(x + across * math.cos(angle), y + up * math.sin(angle)) for angle in angles]]
        case "polygon" | "polyline":
            numbers = list(map(float, _NUMBER.findall(element.said.get("points", ""))))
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
