"""Collects what a reader finds, within the limits, and keeps what could matter to a floor plan."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from osa.files.drawings import limits
from osa.files.drawings.finding.floors import floor_in_layer
from osa.files.drawings.finding.layers import likelihood
from osa.files.drawings.formats import walls
from osa.files.drawings.formats.furniture import enclosed_by, furniture
from osa.files.drawings.formats.windows import is_closed, is_sound
from osa.files.drawings.geometry import line_of, nested, polygon_of, polygons_in, rings_of
from osa.files.drawings.sheet import Label, Origin, Shape, Sheet
from osa.model.drawing import Picture, Point

_LINE_POINTS = 60_000
_LOOSE_POINTS = 20_000
_UNLABELLED = 500
"""Outlines that are kept though nothing marks them as rooms, for the planner to click in."""
_LONGEST_TEXT = 200


def clean(text: object) -> str:
    """Text that can be stored and shown: short, and with no control codes but line breaks."""
    return re.sub(
        r"[\x00-\x09\x0b-\x1f\x7f\xa0\u202f\ud800-\udfff\ufffe\uffff]", " ", str(text)[:_LONGEST_TEXT]
    ).strip()


def curve(controls: Sequence[Point]) -> list[Point]:
    """A cubic Bézier curve as points, without its first."""
    a, b, c, d = (complex(*point) for point in controls)
    steps = (step / 6 for step in range(1, 7))
    points = ((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in steps)
    return [(point.real, point.imag) for point in points]


class Budget:
    """For a whole file."""

    def __init__(self) -> None:
        self.things = self.points = 0

    def spend(self, things: int = 1, points: int = 0) -> None:
        self.things += things
        self.points += points
        limits.check(self.things, limits.THINGS, "lines, shapes and labels")
        limits.check(self.points, limits.POINTS, "points")


class Sketch:
    def __init__(self, origin: Origin, budget: Budget | None = None) -> None:
        self.origin, self.budget = origin, budget or Budget()
        self.shapes: list[tuple[list[Any], Shape]] = []
        self.labels: list[Label] = []
        self.lines: list[tuple[Any, str]] = []
        """Each with its layer."""
        self.pieces: list[tuple[Any, Shape]] = []
        """The rings that may be furniture: every outline, and those around blocks."""
        self.picture: Picture | None = None

    def path(
        self, parts: Sequence[Any], layer: str, filled: bool = False, id: str = "", block: str = ""
    ) -> None:
        """Runs of points. One that ends where it starts is an outline, as is any that is filled."""
        rings = []
        for part in parts:
            self.budget.spend(points=len(part))
            if len(part) > 2 and (filled or is_closed(part)):
                rings.append(part)
            elif len(part) > 1:
                self.lines.append((part, layer))
        rings = [ring for ring in map(np.asarray, rings) if is_sound(ring)]
        areas = map(rings_of, nested(rings)) if filled and 1 < len(rings) < 500 else ([r] for r in rings)
        details = Shape((), clean(layer), clean(id))
        for index, each in enumerate(areas):
            self.shapes.append((each, details._replace(number="") if index else details))
            self.pieces.append((each[0], self.shapes[-1][1]._replace(name=clean(block))))

    def piece(self, ring: Any, details: Shape) -> None:
        """Something that is no room, though it may be a desk."""
        self.budget.spend(points=len(ring))
        if is_sound(ring):
            self.pieces.append((ring, details))

    def room(self, rings: Sequence[Any], details: Shape) -> None:
        self.budget.spend(points=sum(map(len, rings)))
        if all(map(is_sound, rings)):
            self.shapes.append((list(rings), details))

    def label(self, text: str, at: Sequence[float], height: float, layer: str) -> None:
        self.budget.spend()
        if (text := clean(text)) and is_sound(np.array([*at, height])):
            self.labels.append(Label(text, (float(at[0]), float(at[1])), abs(float(height)), clean(layer)))
            limits.check(len(self.labels), limits.LABELS, "labels on a sheet")

    def sheets(self, metres: float = 0, notes: Sequence[str] = ()) -> list[Sheet]:
        """One, unless floors lie on top of each other, on layers that are named for them."""
        self._enclose()
        layers = {shape.layer for _, shape in self.shapes} | {label.layer for label in self.labels}
        floor_of = {layer: floor_in_layer(layer) for layer in layers | {layer for _, layer in self.lines}}
        outlines = Counter(floor_of[shape.layer] for _, shape in self.shapes)
        floors = sorted(floor for floor, count in outlines.items() if floor and count > 2)
        numbered = [label.layer for label in self.labels] + [s.layer for _, s in self.shapes if s.number]
        if len(floors) < 2 or sum(floor_of[layer] in floors for layer in numbered) < len(numbered) / 2:
            return [self.sheet(metres, notes=notes)]
        limits.check(len(floors), limits.SHEETS, "floors")
        sheets = []
        for floor in floors:
            part = Sketch(self.origin, self.budget)
            part.shapes = [each for each in self.shapes if floor_of[each[1].layer] in (floor, "")]
            part.labels = [label for label in self.labels if floor_of[label.layer] in (floor, "")]
            part.lines = [each for each in self.lines if floor_of[each[1]] in (floor, "")]
            part.pieces = [each for each in self.pieces if floor_in_layer(each[1].layer) in (floor, "")]
            self.budget.spend(len(part.shapes) + len(part.lines))
            sheets.append(part.sheet(metres, floor, notes=notes))
        return sheets

    def sheet(
        self, metres: float = 0, floor: str = "", building: str = "", notes: Sequence[str] = ()
    ) -> Sheet:
        if self.origin is Origin.MODEL:
            return self._sheet(metres, floor, building, notes)
        self._fill_text_islands()
        sheet = self._sheet(metres, floor, building, notes)
        rings = [(np.vstack((ring, ring[:1])), shape.layer) for each, shape in self.shapes for ring in each]
        rooms = walls.traced_rooms(sheet, [*self.lines, *rings])
        if not rooms:
            return sheet
        traced = (Shape(tuple(map(line_of, rings_of(room))), walls.LAYER) for room in rooms)
        return replace(sheet, shapes=(*sheet.shapes, *traced), notes=(*notes, walls.NOTE))

    def _sheet(self, metres: float, floor: str, building: str, notes: Sequence[str]) -> Sheet:
        rings = [np.asarray(shape[0][0], float) for shape in self.shapes]
        lines = _linestrings([line for line, _ in self.lines])
        size = _size(shapely.get_coordinates(lines), *rings)
        digits = 6 - math.ceil(math.log10(size))
        shapes = []
        others: list[Any] = []
        for (each, details), could_be_room in zip(
            self.shapes, self._could_be_rooms(rings, size), strict=True
        ):
            if could_be_room:
                shapes.append(details._replace(rings=tuple(line_of(np.round(r, digits)) for r in each)))
            else:
                others += (np.vstack((ring, ring[:1])) for ring in each)
        limits.check(len(shapes), limits.OUTLINES, "outlines on a sheet")
        _check_overlaps(shapes, self.labels)
        labels = (
            Label(text, (round(x, digits), round(y, digits)), round(height, digits), layer)
            for text, (x, y), height, layer in self.labels
        )
        kept = _thinned(np.concatenate((lines, _linestrings(others))), size, digits)
        enclosed = ((ring, Shape((), clean(layer))) for ring, layer in enclosed_by(self.lines, digits - 1))
        return Sheet(
            self.origin,
            tuple(shapes),
            tuple(labels),
            tuple(line_of(shapely.get_coordinates(line).round(digits)) for line in kept),
            self.picture,
            metres,
            clean(floor),
            clean(building),
            tuple(notes),
            furniture=furniture([*self.pieces, *enclosed], size, digits),
        )

    def _enclose(self) -> None:
        """On a layer for rooms, their outlines may be loose lines, or lack their last side."""
        loose: dict[str, list[Any]] = defaultdict(list)
        for line, layer in self.lines:
            if likelihood(layer) > 1:
                loose[layer].append(line)
        for layer, lines in loose.items():
            if sum(map(len, lines)) > _LOOSE_POINTS:
                continue
            whole = _linestrings(lines)
            grid = _size(shapely.get_coordinates(whole)) / 20_000
            tree = shapely.STRtree(whole)
            if any(len(tree.query(line, "crosses")) > 20 for line in whole):
                continue  # It is hatching, whose crossings are countless.
            faces = polygons_in(shapely.polygonize([shapely.union_all(whole, grid_size=grid)]))
            if len(faces) < sum(len(line) > 3 for line in lines) / 2:
                faces = [polygon_of([line.coords]) for line in whole if len(line.coords) > 3]
            for face in filter(None, faces):
                self.room(rings_of(face), Shape((), clean(layer)))

    def _fill_text_islands(self) -> None:
        """A hatch leaves a hole around its room's label."""
        labels = shapely.STRtree([shapely.Point(label.at) for label in self.labels])

        def is_for_text(hole: Any) -> bool:
            island = shapely.Polygon(hole)
            inside = [self.labels[index] for index in labels.query(island, "contains")]
            return bool(island.area < sum(6 * each.height**2 * (len(each.text) + 2) for each in inside))

        for rings, _ in self.shapes:
            rings[1:] = [hole for hole in rings[1:] if not is_for_text(hole)]

    def _could_be_rooms(self, rings: Sequence[Any], size: float) -> list[bool]:
        """Those that are not tiny. Of very many: the largest, those with a label or an id, and their like."""
        if self.origin is Origin.MODEL or not rings:
            return [True] * len(rings)
        boxes = np.array([(*ring.min(axis=0), *ring.max(axis=0)) for ring in rings])
        widths = (boxes[:, 2:] - boxes[:, :2]).min(axis=1)
        is_large = widths > size / 2000
        points = shapely.points(np.array([label.at for label in self.labels]).reshape(-1, 2))
        holding = set(
            shapely.STRtree(points).query_nearest(shapely.box(*boxes.T), 1e-9, all_matches=False)[0]
        )
        layers: dict[str, list[int]] = defaultdict(list)
        for index in np.flatnonzero(is_large).tolist():
            layers[self.shapes[index][1].layer].append(index)
        kept = holding | set(np.argsort(-widths)[:_UNLABELLED].tolist())
        for inside in layers.values():
            if len(inside) <= 2 or len(holding.intersection(inside)) > len(inside) / 10:
                kept.update(inside)
        return [bool(is_large[i] and (i in kept or self.shapes[i][1].number)) for i in range(len(rings))]


def _check_overlaps(shapes: Sequence[Shape], labels: Sequence[Label]) -> None:
    """Finding the rooms takes time for each."""
    outlines = [shapely.LineString(shape.rings[0]) for shape in shapes]
    tree, count = shapely.STRtree([*outlines, *(shapely.Point(label.at) for label in labels)]), 0
    for outline in outlines:
        limits.check(count := count + len(tree.query(outline)), limits.OVERLAPS, "overlaps between outlines")


def _linestrings(lines: Sequence[Any]) -> Any:
    if not lines:
        return np.array([], object)
    points = np.concatenate([np.asarray(line, float) for line in lines])
    owner = np.repeat(np.arange(len(lines)), list(map(len, lines)))
    unsound: Any = ~(abs(points) < limits.COORDINATE).all(axis=1)
    every = shapely.linestrings(np.where(unsound[:, None], 0, points), indices=owner)
    return np.delete(every, owner[unsound])


def _size(*points: Any) -> float:
    """Across the drawing, but for strays far outside it."""
    every = np.concatenate(points)
    low, high = np.percentile(every, (5, 95), axis=0) if len(every) else np.zeros((2, 2))
    return size if (size := float((high - low).max())) > 1e-6 else 1.0


def _thinned(lines: Any, size: float, digits: int) -> Any:
    """Joined end to end, and then those that show most for their points."""
    if not len(lines):
        return lines
    lines = shapely.transform(lines, lambda points: points.round(digits))
    once = np.array(list(dict(zip(shapely.to_wkb(shapely.normalize(lines)), lines, strict=True)).values()))
    lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(once)))
    lines = shapely.simplify(
        lines[shapely.length(lines) > size / 1000], size / 10_000, preserve_topology=False
    )
    counts = shapely.get_num_coordinates(lines)
    order = np.argsort(-shapely.length(lines) / np.maximum(counts, 1), kind="stable")
    return lines[order[(np.cumsum(counts[order]) <= _LINE_POINTS) & (counts[order] > 1)]]
